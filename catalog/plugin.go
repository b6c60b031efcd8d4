package catalog

import (
	"maps"
	"regexp"
	"slices"

	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
)

// Plugin is the entry that `engine plugin install` makes. It pins one binary.
type Plugin struct {
	Name, Version string
	// SHA256 is the binary's digest, in lower-case hexadecimal.
	SHA256   string
	Disabled bool
	Methods  map[string]PluginMethod
}

// PluginMethod is a method as its plugin gave it, whatever has been done to its entry since.
type PluginMethod struct {
	Signature []string
	File      *document.Node
}

var sha256Text = regexp.MustCompile(`^[0-9a-f]{64}$`)

// Plugin reads a plugin's entry.
func (s *Snapshot) Plugin(name string) (*Plugin, error) {
	entry, err := s.Entry(Key(Plugins, name))
	if err != nil {
		return nil, err
	}
	root := entry.Document
	const hint = "a plugin's entry is made by `engine plugin install`, and a method's file starts with method:"
	var r document.Reader
	r.Fields(root, "", "plugin", "version", "sha256", "disabled", "methods")
	p := &Plugin{
		Name: name, Version: r.Text(root.Get("version"), "version"), SHA256: r.Required(root, "sha256", hint),
		Disabled: r.Flag(root.Get("disabled"), "disabled"), Methods: map[string]PluginMethod{},
	}
	if p.SHA256 != "" && !sha256Text.MatchString(p.SHA256) {
		r.Refuse(root.Get("sha256"), "sha256", problem.New(problem.Invalid, "a SHA-256 is 64 digits from 0-9 and a-f").WithHint(hint))
	}
	for _, method := range r.Fields(root.Get("methods"), "methods") {
		field := "methods." + method.Key.Text
		r.Fields(method.Value, field, "signature", "file")
		file := method.Value.Get("file")
		if file.Get("method").String() != method.Key.Text {
			r.Refuse(method.Key, field, problem.New(problem.Missing, "the method's file is missing").WithHint(hint))
		}
		p.Methods[method.Key.Text] = PluginMethod{Signature: r.Texts(method.Value.Get("signature"), field), File: file}
	}
	if err := r.Problems.Err(); err != nil {
		return nil, err
	}
	return p, nil
}

// Entry writes the plugin's entry.
func (p *Plugin) Entry() Entry {
	var root *document.Node
	root = root.With(document.Text(p.Name), "plugin")
	if p.Version != "" {
		root = root.With(document.Text(p.Version), "version")
	}
	root = root.With(document.Text(p.SHA256), "sha256")
	if p.Disabled {
		root = root.With(document.Text("true"), "disabled")
	}
	for _, name := range slices.Sorted(maps.Keys(p.Methods)) {
		signature := &document.Node{Kind: document.Sequence}
		for _, line := range p.Methods[name].Signature {
			signature.Items = append(signature.Items, document.Text(line))
		}
		root = root.With(signature, "methods", name, "signature").With(p.Methods[name].File, "methods", name, "file")
	}
	return Entry{Key(Plugins, p.Name), root}
}

// checkPlugin holds each recorded signature to the file that it was taken from.
func checkPlugin(s *Snapshot, name string) error {
	p, err := s.Plugin(name)
	if err != nil {
		return err
	}
	var problems problem.List
	for methodName, given := range p.Methods {
		method, err := s.With(Entry{Key(Methods, methodName), given.File}).Method(methodName)
		if err == nil {
			err = method.CheckSignature(given.Signature)
		}
		problems.Add(err)
	}
	return problems.Err()
}

// Pin returns the plugin that calculates the method, unless the method's entry is not one that it was written for.
func (m *Method) Pin() (*Plugin, error) {
	at := m.entry.Document.Get("plugin").Place()
	if !m.snapshot.Has(Key(Plugins, m.Plugin)) {
		return nil, problem.New(problem.UnknownName, "%s needs the plugin %s, which is not installed", m.Name, problem.Shorten(m.Plugin)).At(at).
			WithHint("`engine plugin install PATH -m WHY` publishes a plugin with its methods")
	}
	p, err := m.snapshot.Plugin(m.Plugin)
	if err != nil {
		return nil, err
	}
	given, ok := p.Methods[m.Name]
	if !ok {
		return nil, problem.Unknown("method of the plugin "+p.Name, m.Name, slices.Collect(maps.Keys(p.Methods))).At(at)
	}
	if err := m.CheckSignature(given.Signature); err != nil {
		return nil, err
	}
	return p, nil
}

func (m *Method) checkPin() error {
	if m.Plugin == "" {
		return nil
	}
	_, err := m.Pin()
	return err
}
