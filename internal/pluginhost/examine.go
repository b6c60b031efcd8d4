package pluginhost

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	pluginv1 "github.com/costwright/costwright/plugins/proto/v1"
	"github.com/costwright/costwright/registry"
)

// Offer is what a binary would add to a catalog.
type Offer struct {
	Plugin *catalog.Plugin
	// Examples counts the worked examples that held.
	Examples int
}

// Entries lists the plugin's own entry, and then its methods as it gives them.
func (o *Offer) Entries() []catalog.Entry {
	entries := []catalog.Entry{o.Plugin.Entry()}
	for _, name := range slices.Sorted(maps.Keys(o.Plugin.Methods)) {
		entries = append(entries, catalog.Entry{Key: catalog.Key(catalog.Methods, name), Document: o.Plugin.Methods[name].File})
	}
	return entries
}

// Examine starts a binary of the folder, reads its methods, checks them as they would stand in a catalog, and runs their
// examples. The label names the plugin until it has named itself.
func (h *Host) Examine(ctx context.Context, label, digest string, in *catalog.Snapshot) (*Offer, error) {
	p, err := h.start(ctx, label, digest)
	if err != nil {
		return nil, asFault(err).about(ctx, label)
	}
	p.close()
	plugin, err := readDescription(p.description, label)
	if err != nil {
		return nil, err
	}
	plugin.SHA256 = digest
	offer := &Offer{Plugin: plugin}
	if err := offer.sign(in.With(offer.Entries()...)); err != nil {
		return nil, err
	}
	offered := registry.New(in.With(offer.Entries()...), yearProof{h})
	var problems problem.List
	for _, name := range slices.Sorted(maps.Keys(plugin.Methods)) {
		err := offered.Snapshot().Check(catalog.Key(catalog.Methods, name))
		if err == nil {
			err = offered.RunExamples(ctx, name)
		}
		if problems.Add(err); problem.Has(err, problem.Plugin) {
			break
		}
	}
	if err := problems.Err(); err != nil {
		return nil, err
	}
	return offer, nil
}

func readDescription(d *pluginv1.DescribeResponse, label string) (*catalog.Plugin, error) {
	plugin := &catalog.Plugin{Name: d.Name, Version: clip(d.Version), Methods: map[string]catalog.PluginMethod{}}
	// The catalog's reader has the rule for names.
	if _, err := catalog.ReadFile(label, new(document.Node).With(document.Text(d.Name), "plugin").JSON()); err != nil {
		named := problem.From(err)[0]
		return nil, named.At(problem.Place{File: label})
	}
	var problems problem.List
	if len(d.Methods) == 0 {
		problems.Add(problem.New(problem.Missing, "the plugin %s has no methods", d.Name).WithHint(tellAuthor))
	}
	for _, method := range d.Methods {
		entry, err := readMethod(d.Name, method)
		if _, repeated := plugin.Methods[method.Name]; repeated {
			err = problem.New(problem.Duplicate, "the plugin %s has two methods named %s", d.Name, clip(method.Name)).WithHint(tellAuthor)
		}
		problems.Add(err)
		plugin.Methods[method.Name] = catalog.PluginMethod{File: entry.Document}
	}
	return plugin, problems.Err()
}

// readMethod lets a plugin give nothing but a method of its own.
func readMethod(plugin string, method *pluginv1.Method) (catalog.Entry, error) {
	entries, err := catalog.ReadFile(clip(method.Name)+" in the plugin "+plugin, method.File)
	if err != nil {
		return catalog.Entry{}, err
	}
	if len(entries) != 1 || entries[0].Key != catalog.Key(catalog.Methods, method.Name) {
		return catalog.Entry{}, problem.New(problem.Invalid, "the plugin %s gives a file for %q that is not that method's", plugin, clip(method.Name)).
			WithHint("start the file with method: and that name")
	}
	if root := entries[0].Document; strings.TrimSpace(root.Get("plugin").String()) != plugin {
		return catalog.Entry{}, problem.New(problem.Invalid, "the file does not name its plugin").At(root.Locate(false, "plugin")).
			WithHint("write plugin: %s", plugin)
	}
	return entries[0], nil
}

// sign records each method's signature, and counts its examples.
func (o *Offer) sign(with *catalog.Snapshot) error {
	var problems problem.List
	for name, given := range o.Plugin.Methods {
		method, err := with.Method(name)
		if err == nil {
			given.Signature, err = method.Signature()
		}
		problems.Add(err)
		o.Plugin.Methods[name] = given
		if examples := given.File.Get("examples"); examples != nil {
			o.Examples += len(examples.Items)
		}
	}
	return problems.Err()
}
