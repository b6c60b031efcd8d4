package catalog

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// Value is one number of the catalog: a price, a year of an index, or a parameter of a basis, method, variant or part.
type Value struct {
	Key         string `json:"key"`
	Value       string `json:"value"`
	Source      string `json:"source"`
	Description string `json:"description,omitempty"`
	Provisional bool   `json:"provisional,omitempty"`
	// StatedAt is the key that gives the value. It differs from Key if the value is inherited.
	StatedAt string `json:"stated_at"`

	quantity quantity.Quantity
}

// slot is where in an entry a value is, or could be, stated.
type slot struct {
	entry string
	path  []string
}

// key names what stands in the slot. For a value it leaves out the words that only the file's layout needs.
func (at slot) key() string {
	kind, _ := SplitKey(at.entry)
	variant, path := at.variant()
	switch {
	case kind == Prices && len(path) >= 2:
		path = path[2:]
	case len(path) >= 2 && (path[0] == "parameters" || path[0] == "values"):
		path = path[1:]
	}
	if variant != "" {
		path = append([]string{variant}, path...)
	}
	return strings.Join(append([]string{at.entry}, path...), ".")
}

// variant splits off the variant that the slot lies in, if any.
func (at slot) variant() (name string, within []string) {
	if len(at.path) >= 2 && at.path[0] == "variants" {
		return at.path[1], at.path[2:]
	}
	return "", at.path
}

func (at slot) name() string { return at.path[len(at.path)-1] }

func (at slot) child(key string) slot {
	return slot{at.entry, append(slices.Clip(at.path), key)}
}

var yearKeys = []string{"value", "source", "provisional"}

// itemKeys lists the fields of the item in the slot. It is nil for a slot that holds no item.
func (at slot) itemKeys() []string {
	switch _, path := at.variant(); {
	case len(path) == 1 && slices.Contains(costKeys, path[0]):
		return stepKeys
	case len(path) != 2:
		return nil
	case path[0] == "values":
		return yearKeys
	default:
		return sections[path[0]].fields
	}
}

// figureKeys are the fields of an item that only make sense together: a number is not to get another's unit or source.
var figureKeys = []string{"value", "unit", "source", "provisional", "points", "x", "y", "interpolation", "formula", "from"}

// spelledOut gives an item that is written as one value in the form of a mapping.
func spelledOut(item *document.Node, keys []string) *document.Node {
	if item != nil && item.Kind == document.Scalar {
		return (*document.Node)(nil).With(item, keys[0])
	}
	return item
}

func figureOf(item *document.Node) string {
	var figure []byte
	for _, key := range figureKeys {
		figure = append(append(figure, item.Get(key).JSON()...), ',')
	}
	return string(figure)
}

// Value finds the value with a key, such as prices.electricity, indices.CEPCI.2023 or bases.standard.wacc.
func (s *Snapshot) Value(key string) (*Value, error) {
	at, err := s.locate(key)
	if err != nil {
		return nil, err
	}
	value, err := s.valueIn(at)
	if value == nil && err == nil {
		return nil, problem.New(problem.NotFound, "the catalog has no value %s", problem.Shorten(key)).
			WithHint("`engine catalog show %s` lists what there is", strings.TrimSuffix(at.entry, "."+at.name()))
	}
	return value, err
}

// valueIn reads the value that holds in a slot, whether stated there or inherited. It is nil if there is none.
func (s *Snapshot) valueIn(at slot) (*Value, error) {
	if !s.Has(at.entry) {
		return nil, nil //nolint:nilnil // see above
	}
	variant, path := at.variant()
	if path[0] == "values" {
		return s.yearIn(at)
	}
	sheet, err := s.sheetOf(at.entry, variant)
	if err != nil {
		return nil, err
	}
	it := sheet.byName[sections[path[0]].prefix+at.name()]
	kind, _ := SplitKey(at.entry)
	if it == nil && path[0] == "prices" && kind != Prices {
		listed, err := s.valueIn(slot{Key(Prices, at.name()), path})
		if listed != nil {
			listed.Key = at.key()
		}
		return listed, err
	}
	if it == nil || it.section != path[0] {
		return nil, nil //nolint:nilnil // see above
	}
	parameter, ok := sheet.parameter(it)
	if !ok {
		return nil, nil //nolint:nilnil // the entry's check says what is wrong
	}
	value := valueOf(at.key(), parameter)
	if kind == Prices {
		value.StatedAt = at.entry
	}
	if it.fields["unit"] == nil {
		value.Value = sheet.text(it, "value")
	}
	return value, nil
}

func valueOf(key string, p engine.Parameter) *Value {
	return &Value{Key: key, Value: p.Value.String(), Source: p.Source, Description: p.Description, StatedAt: p.Key, quantity: p.Value}
}

func (s *Snapshot) yearIn(at slot) (*Value, error) {
	_, name := SplitKey(at.entry)
	index, err := s.Index(name)
	if err != nil {
		return nil, err
	}
	year, _ := strconv.Atoi(at.name()) // what is not a year is not in the index
	if _, ok := index.Values[year]; !ok {
		return nil, nil //nolint:nilnil // the year can be added
	}
	return yearOf(index, year), nil
}

func yearOf(index *quantity.Index, year int) *Value {
	stated, key := index.Values[year], Key(Indices, index.Name)+"."+strconv.Itoa(year)
	value := valueOf(key, engine.Parameter{Key: key, Source: stated.Source, Value: quantity.Quantity{Value: stated.Value, Unit: quantity.One}})
	value.Provisional = stated.Provisional
	return value
}

// sheetOf lays out an entry, or one variant of it. Mistakes in the entry are left for its check to report.
func (s *Snapshot) sheetOf(key, variant string) (*sheet, error) {
	entry, err := s.Entry(key)
	if err != nil {
		return nil, err
	}
	laid := newSheet(s, slices.Concat(methodKeys, basisKeys))
	switch kind, name := SplitKey(key); kind {
	case Methods:
		m, err := s.Method(name)
		if m == nil {
			return nil, err
		}
		laid = m.sheet(variant)
	case Bases:
		laid.layBasis(entry, nil)
	case Parts:
		laid.layPart(document.Text(name), "")
	default:
		laid.lay(layer{node: entry.Document})
	}
	return laid, failure(laid.Problems.Err())
}

// failure is err unless it only finds fault with an entry.
func failure(err error) error {
	if problem.IsRefusal(err) {
		return nil
	}
	return err
}

// Values lists the values of an entry, inherited ones too, each under the key that sets it.
func (s *Snapshot) Values(key string) ([]Value, error) {
	kind, name := SplitKey(key)
	var values []Value
	if kind == Indices {
		index, err := s.Index(name)
		if err != nil {
			return nil, err
		}
		for _, year := range slices.Sorted(maps.Keys(index.Values)) {
			values = append(values, *yearOf(index, year))
		}
		return values, nil
	}
	slots, err := s.slotsOf(key)
	if err != nil {
		return nil, err
	}
	for _, at := range slots {
		value, err := s.valueIn(at)
		if err != nil {
			return nil, err
		}
		if value != nil {
			values = append(values, *value)
		}
	}
	return values, nil
}

func (s *Snapshot) slotsOf(key string) ([]slot, error) {
	if kind, name := SplitKey(key); kind == Methods {
		read, err := s.readings(name)
		var slots []slot
		for _, r := range read {
			if at := r.slot(key); !slices.ContainsFunc(slots, func(other slot) bool { return slices.Equal(other.path, at.path) }) {
				slots = append(slots, at)
			}
		}
		slices.SortStableFunc(slots, func(a, b slot) int { return len(a.path) - len(b.path) })
		return slots, err
	}
	sheet, err := s.sheetOf(key, "")
	if err != nil {
		return nil, err
	}
	var slots []slot
	for _, it := range sheet.items {
		if it.section == "parameters" || it.section == "prices" {
			slots = append(slots, slot{key, []string{it.section, strings.TrimPrefix(it.name, engine.PricePrefix)}})
		}
	}
	return slots, nil
}
