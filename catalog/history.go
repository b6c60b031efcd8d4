package catalog

import (
	"slices"
	"strings"

	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
)

// Bearing lists the entries that bear on a value: its own, and those that it could inherit from. The function gives
// the text of what a version of one of them says about it. While none of those texts changes, neither does the value.
func (s *Snapshot) Bearing(key string) (entries []string, says func(*document.Node) string, err error) {
	at, err := s.follow(key)
	if err != nil {
		return nil, nil, err
	}
	variant, path := at.variant()
	entries = []string{at.entry}
	if kind, _ := SplitKey(at.entry); kind != Indices && kind != Prices {
		sheet, err := s.sheetOf(at.entry, variant)
		if err != nil {
			return nil, nil, err
		}
		for part := range sheet.parts {
			entries = append(entries, Key(Parts, part))
		}
		if entries = append(entries, sheet.bases...); path[0] == "prices" {
			entries = append(entries, Key(Prices, at.name()))
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(entries))), func(root *document.Node) string {
		var text strings.Builder
		layers := []*document.Node{root}
		for _, field := range root.Get("variants").Entries() {
			layers = append(layers, field.Value)
		}
		for _, layer := range layers {
			text.WriteString(figureOf(spelledOut(layer.Get(path...), at.itemKeys())))
			for _, key := range []string{"uses", "extends", "source"} {
				text.Write(layer.Get(key).JSON())
			}
		}
		return text.String()
	}, nil
}

// follow is locate for a value's history, which takes in a value that is stated where no variant reads it.
func (s *Snapshot) follow(key string) (slot, error) {
	for end := strings.LastIndexByte(key, '.'); end > 0; end = strings.LastIndexByte(key[:end], '.') {
		documents, err := documentsOf(key[:end], s)
		if err != nil {
			return slot{}, err
		}
		at := slot{key[:end], []string{"parameters", key[end+1:]}}
		if variant, name, ok := strings.Cut(key[end+1:], "."); ok {
			at.path = []string{"variants", variant, "parameters", name}
		}
		if spelledOut(documents[0].Get(at.path...), at.itemKeys()).Get("value") != nil {
			return at, nil
		}
	}
	return s.locate(key)
}

// DiffValue compares one value, which may be inherited, between s and another snapshot. It is nil if they agree.
func (s *Snapshot) DiffValue(key string, to *Snapshot) (*Difference, error) {
	var values [2]*Value
	for i, side := range []*Snapshot{s, to} {
		at, err := side.follow(key)
		if err == nil {
			values[i], err = side.valueIn(at)
		}
		if err != nil && !problem.IsRefusal(err) {
			return nil, err
		}
	}
	old, now := values[0], values[1]
	if old == nil && now == nil || old != nil && now != nil &&
		old.Value == now.Value && old.Source == now.Source && old.Provisional == now.Provisional && old.StatedAt == now.StatedAt {
		return nil, nil //nolint:nilnil // see above
	}
	return new(to.compareValues(old, now)), nil
}
