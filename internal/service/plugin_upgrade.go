package service

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/pluginhost"
)

const replaceHint = "install with --replace to take the plugin's methods as they are"

// pluginChanges works out what installing an offer changes. Unless told to replace them, it keeps whatever the
// organisation has done to the plugin's methods since the last install, and says so in its notes.
func pluginChanges(ctx context.Context, parent *Catalog, offer *pluginhost.Offer, replace bool) (changes []catalog.Entry, notes []string, err error) {
	ours, plugin := parent.Snapshot(), offer.Plugin
	last := &catalog.Plugin{}
	if ours.Has(catalog.Key(catalog.Plugins, plugin.Name)) {
		if last, err = ours.Plugin(plugin.Name); err != nil {
			return nil, nil, err
		}
	}
	// given is each method as the last install gave it, and offered as this one does. Either may have no document.
	var given, offered []catalog.Entry
	var problems problem.List
	names := slices.AppendSeq(slices.Collect(maps.Keys(last.Methods)), maps.Keys(plugin.Methods))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		key := catalog.Key(catalog.Methods, name)
		was, now := catalog.Entry{Key: key, Document: last.Methods[name].File}, catalog.Entry{Key: key, Document: plugin.Methods[name].File}
		if ours.Has(key) {
			entry, err := ours.Entry(key)
			if err != nil {
				return nil, nil, err
			}
			switch foreign := strings.TrimSpace(entry.Document.Get("plugin").String()) != plugin.Name; {
			case foreign && now.Document == nil:
				continue
			case foreign:
				problems.Add(problem.New(problem.Conflict, "%s is not the plugin's, and would be replaced", key).WithHint("rename one of them, or " + replaceHint))
			case now.Document == nil && entry.Digest() != digestOf(was):
				problems.Add(problem.New(problem.Conflict, "%s has been changed here, and this version of the plugin drops it", key).WithHint(replaceHint))
			}
		}
		given, offered = append(given, was), append(offered, now)
	}
	if replace {
		return append(offered, plugin.Entry()), nil, nil
	}
	if err := problems.Err(); err != nil {
		return nil, nil, err
	}
	return mergePlugin(ctx, parent, plugin.Entry(), given, offered)
}

func mergePlugin(ctx context.Context, parent *Catalog, pin catalog.Entry, given, offered []catalog.Entry) (changes []catalog.Entry, notes []string, err error) {
	ours := parent.Snapshot()
	base := ours.With(given...)
	changes, conflicts, err := ours.Merge(base, ours.With(offered...))
	if err != nil {
		return nil, nil, err
	}
	changes = append(changes, pin)
	edited := effective(ours, given)
	if len(edited) == 0 {
		return changes, nil, nil
	}
	// The plugin's own files have passed, so whatever fails now comes of the edits.
	after := ours.With(changes...)
	err = parent.CheckChanges(ctx, changes)
	for _, entry := range edited {
		err = cmp.Or(err, checkValuesKept(entry.Key, base, ours, after))
	}
	if problem.IsRefusal(err) {
		return nil, nil, append(problem.List{problem.New(problem.Conflict, "the changes made here to %s do not fit this version of the plugin",
			strings.Join(keysOf(edited), ", ")).WithHint("undo those that are named below, or " + replaceHint)}, problem.From(err)...)
	}
	if err != nil {
		return nil, nil, err
	}
	kept, err := base.Diff(ours)
	return changes, keptNotes(kept, conflicts), err
}

// checkValuesKept refuses a merge that keeps a changed value in the file but no longer uses it, as when the plugin
// gives a variant a value of its own.
func checkValuesKept(key string, base, ours, after *catalog.Snapshot) error {
	_, name := catalog.SplitKey(key)
	var values [3]map[[2]string]engine.Parameter
	for i, snapshot := range []*catalog.Snapshot{base, ours, after} {
		if !snapshot.Has(key) {
			return nil
		}
		var err error
		if values[i], err = parametersByVariant(snapshot, name); err != nil {
			return err
		}
	}
	var problems problem.List
	for at, own := range values[1] {
		if now, read := values[2][at]; read && own.Value != values[0][at].Value && now.Value != own.Value {
			problems.Add(problem.New(problem.Conflict, "%s is %s here, but %s would put %s in its place", own.Key, own.Value, now.Key, now.Value))
		}
	}
	return problems.Err()
}

// parametersByVariant holds each parameter under its variant and its name. The default variant's are also under "".
func parametersByVariant(snapshot *catalog.Snapshot, name string) (map[[2]string]engine.Parameter, error) {
	method, err := snapshot.Method(name)
	if err != nil {
		return nil, err
	}
	parameters := map[[2]string]engine.Parameter{}
	for _, variant := range method.Variants {
		declaration, err := method.Declare(variant)
		if err != nil {
			return nil, err
		}
		for _, parameter := range declaration.Parameters {
			if parameters[[2]string{variant, parameter.Name}] = parameter; variant == method.DefaultVariant {
				parameters[[2]string{"", parameter.Name}] = parameter
			}
		}
	}
	return parameters, nil
}

func keptNotes(kept []catalog.Difference, conflicts []catalog.Conflict) []string {
	var notes, others []string
	for _, c := range conflicts {
		notes = append(notes, fmt.Sprintf("%s stays as you have it, %s. The plugin went from %s to %s.",
			c.Key, cmp.Or(c.Kept, "removed"), cmp.Or(c.Was, "nothing"), cmp.Or(c.Incoming, "nothing")))
	}
	for _, difference := range kept {
		if !slices.ContainsFunc(conflicts, func(c catalog.Conflict) bool { return c.Key == difference.Key }) {
			others = append(others, difference.Key)
		}
	}
	if len(others) > 0 {
		notes = append(notes, "Your changes to these are kept: "+strings.Join(others, ", ")+".")
	}
	return notes
}
