package catalog

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/quantity"
)

// Difference is one thing that differs between two catalogs. Old is empty for what was added, and New for what was removed.
type Difference struct {
	Key string `json:"key"`
	Old string `json:"old,omitempty"`
	New string `json:"new,omitempty"`
	// Percent is the change in a number, where the two can be compared.
	Percent   *float64 `json:"percent,omitempty"`
	OldSource string   `json:"old_source,omitempty"`
	Source    string   `json:"source,omitempty"`
	// Note says what the figures do not: that a value is provisional, or that two dollar years were compared.
	Note string `json:"note,omitempty"`
}

// Diff lists what differs from s to another snapshot: values with their units and sources, and anything else as text.
func (s *Snapshot) Diff(to *Snapshot) ([]Difference, error) {
	d := differ{from: s, to: to, found: []Difference{}}
	var pinned []Difference
	for _, key := range differing(s, to) {
		documents, err := documentsOf(key, s, to)
		if err != nil {
			return nil, err
		}
		before := len(d.found)
		if err := d.compare(slot{entry: key}, documents[0], documents[1]); err != nil {
			return nil, err
		}
		if len(d.found) > before {
			continue
		}
		if same(documents[0].Get("examples"), documents[1].Get("examples")) {
			d.found = append(d.found, Difference{Key: key, Note: "only the layout differs"})
		} else {
			pinned = append(pinned, Difference{Key: key, Note: "only the parameters of its examples differ"})
		}
	}
	// Pins follow from a changed value, and would bury it.
	if len(d.found) == 0 {
		return append(d.found, pinned...), nil
	}
	return d.found, nil
}

type differ struct {
	from, to *Snapshot
	found    []Difference
}

func (d *differ) compare(at slot, old, now *document.Node) error {
	kind, _ := SplitKey(at.entry)
	switch {
	case same(old, now):
		return nil
	case slices.Equal(at.path, []string{"examples"}) && same(unpinned(old), unpinned(now)):
		return nil
	case kind == Plugins && slices.Equal(at.path, []string{"methods"}):
		d.found = append(d.found, Difference{Key: at.key(), Note: "the plugin gives other method files"})
		return nil
	case at.itemKeys() != nil && (old == nil || old.Kind != document.Null) && (now == nil || now.Kind != document.Null):
		return d.compareItem(at, spelledOut(old, at.itemKeys()), spelledOut(now, at.itemKeys()))
	case len(at.path) == 0 && (kind == Prices || old != nil && now != nil), at.itemKeys() == nil && at.mergesByField(old, now):
		return d.compareFields(at, old, now, nil)
	}
	difference := Difference{Key: at.key(), Old: at.describe(old), New: at.describe(now), Source: now.Get("source").String()}
	if difference.Old == difference.New {
		difference.Note = "rewritten"
	}
	d.found = append(d.found, difference)
	return nil
}

func (d *differ) compareFields(at slot, old, now *document.Node, skip []string) error {
	for _, field := range slices.Concat(now.Entries(), old.Entries()) {
		key := field.Key.Text
		if slices.Contains(skip, key) {
			continue
		}
		skip = append(slices.Clip(skip), key)
		if err := d.compare(at.child(key), old.Get(key), now.Get(key)); err != nil {
			return err
		}
	}
	return nil
}

func (d *differ) compareItem(at slot, old, now *document.Node) error {
	switch first := at.itemKeys()[0]; {
	case first == "value" && figureOf(old) != figureOf(now):
		// The value that held before may have been inherited.
		was, err := d.from.valueIn(at)
		if err = failure(err); err != nil {
			return err
		}
		is, err := d.to.valueIn(at)
		if err = failure(err); err != nil {
			return err
		}
		if was == nil && is == nil {
			return d.compareFields(at, old, now, nil)
		}
		if d.found = append(d.found, d.to.compareValues(was, is)); was == nil || is == nil {
			return nil
		}
		return d.compareFields(at, old, now, figureKeys)
	case old == nil || now == nil:
		d.found = append(d.found, Difference{Key: at.key(), Old: at.describe(old), New: at.describe(now)})
		return nil
	case first == "points":
		d.comparePoints(at, old, now)
		return d.compareFields(at, old, now, []string{first})
	case first == "formula" && !same(old.Get(first), now.Get(first)):
		d.found = append(d.found, Difference{Key: at.key(), Old: old.Get(first).String(), New: now.Get(first).String()})
		return d.compareFields(at, old, now, []string{first})
	}
	return d.compareFields(at, old, now, nil)
}

// comparePoints gives a line to each point of a table that moved.
func (d *differ) comparePoints(at slot, old, now *document.Node) {
	var xs []string
	points := func(table *document.Node) map[string]*Value {
		values := map[string]*Value{}
		var r document.Reader
		for _, point := range r.List(table.Get("points"), "") {
			if len(point.Items) != 2 {
				continue
			}
			x, y := point.Items[0].Text+" "+table.Get("x").String(), point.Items[1].Text+" "+table.Get("y").String()
			parsed, _ := quantity.Parse(y) // what cannot be read gets no percentage
			values[x] = &Value{Key: at.key() + " at " + x, Value: y, Source: table.Get("source").String(), quantity: parsed}
			if !slices.Contains(xs, x) {
				xs = append(xs, x)
			}
		}
		return values
	}
	was, is := points(old), points(now)
	for _, x := range xs {
		if was[x] == nil || is[x] == nil || was[x].Value != is[x].Value {
			d.found = append(d.found, d.to.compareValues(was[x], is[x]))
		}
	}
}

// compareValues takes two values, of which one may be nil.
func (s *Snapshot) compareValues(old, now *Value) Difference {
	d := Difference{Key: cmp.Or(now, old).Key}
	var notes []string
	if old != nil {
		d.Old, d.OldSource = old.Value, old.Source
	}
	if now != nil {
		d.New, d.Source = now.Value, now.Source
		if now.Provisional {
			notes = append(notes, "provisional")
		} else if old != nil && old.Provisional {
			notes = append(notes, "now final")
		}
		if now.StatedAt != "" && now.StatedAt != now.Key {
			notes = append(notes, "from "+now.StatedAt)
		}
	}
	if old != nil && now != nil {
		d.Percent = s.percent(old.quantity, now.quantity)
		if from, to := old.quantity.Unit.Year, now.quantity.Unit.Year; from != to && d.Percent != nil {
			notes = append(notes, fmt.Sprintf("the percentage allows for %s from %d to %d", CEPCI, from, to))
		}
	}
	d.Note = strings.Join(notes, "; ")
	return d
}

// percent compares money in dollars of one year, as an estimate would.
func (s *Snapshot) percent(old, now quantity.Quantity) *float64 {
	before := old.Base()
	if old.Unit.Year != now.Unit.Year {
		index, err := s.Index(CEPCI)
		if err != nil || index.Values[old.Unit.Year].Value == 0 || index.Values[now.Unit.Year].Value == 0 {
			return nil
		}
		before *= math.Pow(index.Values[now.Unit.Year].Value/index.Values[old.Unit.Year].Value, float64(old.Unit.Dimension.MoneyPower()))
	}
	percent := 100 * (now.Base() - before) / math.Abs(before)
	if old.Unit.Dimension != now.Unit.Dimension || math.IsNaN(percent) || math.IsInf(percent, 0) {
		return nil
	}
	return &percent
}

// describe says what stands in a slot on one line. It is empty for nothing.
func (at slot) describe(n *document.Node) string {
	variant, within := at.variant()
	switch {
	case n == nil:
		return ""
	case strings.HasPrefix(at.entry, Prices+".") && len(at.path) == 0:
		return n.Get("prices", strings.TrimPrefix(at.entry, Prices+"."), "value").String()
	case len(within) == 0 && n.Get("sha256") != nil:
		return "the program with SHA-256 " + n.Get("sha256").String()
	case len(within) == 0:
		return cmp.Or(n.Get("title").String(), variant, at.entry)
	case slices.Equal(at.path, []string{"examples"}):
		return fmt.Sprintf("%d worked", len(n.Items))
	case at.itemKeys() != nil && n.Get(at.itemKeys()[0]) != nil:
		if unit := n.Get("unit"); unit != nil && n.Get("value") != nil {
			return inline(n.Get("value")) + " [" + inline(unit) + "]"
		}
		return inline(n.Get(at.itemKeys()[0]))
	}
	return inline(n)
}

func inline(n *document.Node) string {
	var parts []string
	for _, item := range n.Items {
		parts = append(parts, inline(item))
	}
	for _, field := range n.Fields {
		parts = append(parts, field.Key.Text+": "+inline(field.Value))
	}
	switch n.Kind {
	case document.Scalar:
		return n.Text
	case document.Sequence:
		return "[" + strings.Join(parts, ", ") + "]"
	case document.Mapping:
		return "{" + strings.Join(parts, ", ") + "}"
	default:
		return "null"
	}
}
