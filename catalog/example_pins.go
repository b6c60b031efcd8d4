package catalog

import (
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
)

// KeepExamples returns the changes with each old parameter value added to the worked examples that read it, so that
// they still hold. A change to a part may add methods to the changes.
func (s *Snapshot) KeepExamples(changes []Entry) ([]Entry, error) {
	sides := map[string]*Snapshot{}
	for _, key := range s.mayFeel(changes) {
		sides[key] = s
	}
	return s.pinAll(changes, sides)
}

// mayFeel lists the methods whose parameters the changes could touch.
func (s *Snapshot) mayFeel(changes []Entry) []string {
	var keys []string
	for _, change := range changes {
		switch kind, _ := SplitKey(change.Key); kind {
		case Methods:
			keys = append(keys, change.Key)
		case Parts:
			for _, name := range s.Names(Methods) {
				keys = append(keys, Key(Methods, name))
			}
		}
	}
	return keys
}

// pinAll pins the examples of each method in sides to the values of the snapshot that they were worked out in.
func (s *Snapshot) pinAll(changes []Entry, sides map[string]*Snapshot) ([]Entry, error) {
	after, changes := s.With(changes...), slices.Clone(changes)
	for _, name := range after.Names(Methods) {
		key := Key(Methods, name)
		if sides[key] == nil || !sides[key].Has(key) {
			continue
		}
		was, err := sides[key].Method(name)
		if was == nil {
			return nil, err
		}
		now, err := after.Method(name)
		if now == nil {
			return nil, err
		}
		pinned := Entry{key, now.pinnedTo(was)}
		if i := slices.IndexFunc(changes, func(e Entry) bool { return e.Key == key }); i >= 0 {
			changes[i] = pinned
		} else if pinned.Document != now.entry.Document {
			changes = append(changes, pinned)
		}
	}
	return changes, nil
}

// pinnedTo returns the method's file with its examples reading the values that was has. Mistakes are left to the check.
func (m *Method) pinnedTo(was *Method) *document.Node {
	root := m.entry.Document
	if root.Get("examples").IsNull() {
		return root
	}
	examples := slices.Clone(root.Get("examples").Items)
	for i, example := range examples {
		variant := strings.TrimSpace(example.Get("variant").String())
		before, err := was.Declare(variant)
		if err != nil {
			continue
		}
		after, err := m.Declare(variant)
		if err != nil {
			continue
		}
		for _, old := range before.Parameters {
			stated := example.Get("parameters", old.Name) != nil || old.Name == engine.ParallelUnits && example.Get(old.Name) != nil
			if !stated && slices.ContainsFunc(after.Parameters, func(p engine.Parameter) bool {
				return p.Name == old.Name && p.Value != old.Value && p.Value.Unit.Dimension == old.Value.Unit.Dimension
			}) {
				examples[i] = examples[i].With(document.Text(old.Value.String()), "parameters", old.Name)
			}
		}
	}
	if slices.Equal(examples, root.Get("examples").Items) {
		return root
	}
	return root.With(&document.Node{Kind: document.Sequence, Items: examples}, "examples")
}

// unpinned is a method's examples without their parameters, which tells new examples from newly pinned ones.
func unpinned(examples *document.Node) *document.Node {
	if examples == nil {
		return nil
	}
	bare := &document.Node{Kind: document.Sequence}
	for _, example := range examples.Items {
		bare.Items = append(bare.Items, example.With(nil, "parameters"))
	}
	return bare
}
