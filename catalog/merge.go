package catalog

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine/document"
)

// Conflict is something that two sides changed in different ways. A text is empty where that side has nothing.
type Conflict struct {
	Key      string `json:"key"`
	Was      string `json:"was,omitempty"`
	Kept     string `json:"kept,omitempty"`
	Incoming string `json:"incoming,omitempty"`
}

// Merge works out the changes that bring into s whatever incoming changed since base, field by field.
// Where both changed one thing, s keeps its own and the conflict is listed.
func (s *Snapshot) Merge(base, incoming *Snapshot) ([]Entry, []Conflict, error) {
	var m merger
	var changes []Entry
	// examplesFrom holds, for each method, the side whose values its merged examples were worked out with.
	examplesFrom := map[string]*Snapshot{}
	for _, key := range differing(base, incoming) {
		documents, err := documentsOf(key, base, s, incoming)
		if err != nil {
			return nil, nil, err
		}
		was, ours, theirs := documents[0], documents[1], documents[2]
		if kind, _ := SplitKey(key); kind == Methods {
			examplesFrom[key] = s
			if takesTheirExamples(was, ours, theirs) {
				examplesFrom[key] = incoming
			}
		}
		if merged := m.merge(slot{entry: key}, was, ours, theirs); !same(merged, ours) {
			changes = append(changes, Entry{key, merged})
		}
	}
	for _, key := range s.mayFeel(changes) {
		if examplesFrom[key] == nil && s.manifest[key] != base.manifest[key] {
			examplesFrom[key] = s
		}
	}
	changes, err := s.pinAll(changes, examplesFrom)
	return changes, m.conflicts, err
}

// differing lists the keys whose entries differ, in order.
func differing(a, b *Snapshot) []string {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(a.manifest)), maps.Keys(b.manifest))
	keys = slices.DeleteFunc(keys, func(key string) bool { return a.manifest[key] == b.manifest[key] })
	slices.Sort(keys)
	return slices.Compact(keys)
}

// documentsOf gives each snapshot's document for a key, or nil where it has none.
func documentsOf(key string, snapshots ...*Snapshot) ([]*document.Node, error) {
	documents := make([]*document.Node, len(snapshots))
	for i, snapshot := range snapshots {
		if !snapshot.Has(key) {
			continue
		}
		entry, err := snapshot.Entry(key)
		if err != nil {
			return nil, err
		}
		documents[i] = entry.Document
	}
	return documents, nil
}

// same tells an absent field from a null one, which removes what a lower layer states.
func same(a, b *document.Node) bool {
	return (a == nil) == (b == nil) && bytes.Equal(a.JSON(), b.JSON())
}

// takesTheirExamples is true if they changed a method's examples, and we at most pinned values in them.
func takesTheirExamples(was, ours, theirs *document.Node) bool {
	was, ours, theirs = was.Get("examples"), ours.Get("examples"), theirs.Get("examples")
	return same(ours, was) || !same(theirs, was) && same(unpinned(ours), unpinned(was))
}

type merger struct{ conflicts []Conflict }

func (m *merger) merge(at slot, was, ours, theirs *document.Node) *document.Node {
	switch {
	case same(theirs, was), same(theirs, ours):
		return ours
	case same(ours, was):
		return theirs
	case slices.Equal(at.path, []string{"examples"}):
		// Pins are put back once all values are merged.
		if same(unpinned(ours), unpinned(was)) {
			return theirs
		}
		if same(unpinned(theirs), unpinned(was)) || same(unpinned(theirs), unpinned(ours)) {
			return ours
		}
	case at.itemKeys() != nil:
		if !ours.IsNull() && !theirs.IsNull() {
			return m.mergeItem(at, was, ours, theirs)
		}
	case at.mergesByField(was, ours, theirs):
		return m.mergeFields(at, was, ours, theirs, nil)
	}
	return m.conflict(at, was, ours, theirs)
}

// mergesByField is false for an entry or variant that both sides added, or that one removed. A section that comes or
// goes is only its fields.
func (at slot) mergesByField(versions ...*document.Node) bool {
	variant, within := at.variant()
	whole := len(within) == 0 && variant != BaseVariant
	kind, _ := SplitKey(at.entry)
	return kind != Plugins && !slices.ContainsFunc(versions, func(n *document.Node) bool {
		return whole && n == nil || !n.IsNull() && n.Kind != document.Mapping
	})
}

func (m *merger) conflict(at slot, was, ours, theirs *document.Node) *document.Node {
	m.conflicts = append(m.conflicts, Conflict{at.key(), at.describe(was), at.describe(ours), at.describe(theirs)})
	return ours
}

// mergeItem takes an item's figure from one side whole, and merges its limits and description.
func (m *merger) mergeItem(at slot, was, ours, theirs *document.Node) *document.Node {
	was, ours, theirs = spelledOut(was, at.itemKeys()), spelledOut(ours, at.itemKeys()), spelledOut(theirs, at.itemKeys())
	figure := ours
	if figureOf(ours) == figureOf(was) {
		figure = theirs
	} else if figureOf(theirs) != figureOf(was) && figureOf(theirs) != figureOf(ours) {
		m.conflict(at, was, ours, theirs)
	}
	return m.mergeFields(at, was, ours, theirs, figure)
}

// mergeFields keeps our order, and puts a field that they added after the one it follows on their side.
func (m *merger) mergeFields(at slot, was, ours, theirs, figure *document.Node) *document.Node {
	fields := slices.Clone(ours.Entries())
	next := 0
	for _, field := range theirs.Entries() {
		if i := slices.IndexFunc(fields, func(f document.Field) bool { return f.Key.Text == field.Key.Text }); i >= 0 {
			next = i + 1
			continue
		}
		// What we added at the same place landed first, and stays first.
		for next < len(fields) && was.Get(fields[next].Key.Text) == nil && theirs.Get(fields[next].Key.Text) == nil {
			next++
		}
		fields, next = slices.Insert(fields, next, field), next+1
	}
	merged := &document.Node{Kind: document.Mapping}
	for _, field := range fields {
		key := field.Key.Text
		if figure != nil && slices.Contains(figureKeys, key) {
			field.Value = figure.Get(key)
		} else {
			field.Value = m.merge(at.child(key), was.Get(key), ours.Get(key), theirs.Get(key))
		}
		if field.Value != nil {
			merged.Fields = append(merged.Fields, field)
		}
	}
	if len(merged.Fields) == 0 && (ours == nil || theirs == nil) {
		return nil
	}
	if slices.Equal(at.path, []string{"values"}) {
		sortYears(merged)
	}
	return merged
}

// sortYears puts an index's values, if there are any, in order. The mapping must be the caller's own.
func sortYears(values *document.Node) {
	slices.SortStableFunc(values.Entries(), func(a, b document.Field) int { return strings.Compare(a.Key.Text, b.Key.Text) })
}
