package catalog

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// Setting is a new figure for one value.
type Setting struct {
	Key    string `json:"key"`
	Value  string `json:"value"`
	Source string `json:"source"`
	// Provisional marks a year of an index that is not yet final.
	Provisional bool `json:"provisional,omitempty"`
}

// Set works out the entries that change one value, and notes that say what the value will not reach.
// It refuses a value of another dimension, and one that no estimate could feel.
func (s *Snapshot) Set(setting Setting) (changes []Entry, notes []string, err error) {
	at, err := s.locate(strings.TrimSpace(setting.Key))
	if err != nil {
		return nil, nil, err
	}
	old, err := s.valueIn(at)
	if err != nil {
		return nil, nil, err
	}
	wanted, err := setting.parse(at, old)
	if err != nil {
		return nil, nil, under(at, err)
	}
	documents, err := documentsOf(at.entry, s)
	if err != nil {
		return nil, nil, err
	}
	changed := Entry{at.entry, setting.statedIn(documents[0], at)}
	after := s.With(changed)
	if notes, err = after.effectOf(at, wanted, old); err != nil {
		return nil, nil, under(at, err)
	}
	changes, err = s.KeepExamples([]Entry{changed})
	return changes, notes, err
}

// under puts problems under a value's key, since no file holds them.
func under(at slot, err error) error {
	problems := problem.From(err)
	for _, p := range problems {
		p.Field = at.key()
	}
	return problems.Err()
}

func (setting Setting) parse(at slot, old *Value) (quantity.Quantity, error) {
	value, err := quantity.Parse(setting.Value)
	switch isYear := at.path[0] == "values"; {
	case err != nil:
		return value, err
	case strings.TrimSpace(setting.Source) == "":
		return value, problem.New(problem.Missing, "the value needs a source").WithHint(`say where it comes from, with --source "…"`)
	case setting.Provisional && !isYear:
		return value, problem.New(problem.Invalid, "only a year of an index can be provisional")
	case old == nil:
		return value, nil
	case value.Unit.Dimension != old.quantity.Unit.Dimension:
		return value, problem.New(problem.Dimension, "%s does not measure the same thing as the present value, %s", value, old.Value).
			WithHint("write it in %s, or another unit of that kind", old.quantity.Unit)
	case old.quantity.Unit.Text == "%" && value.Unit.Text == "" && math.Abs(value.Value) > 1:
		return value, problem.New(problem.Invalid, "%s would mean %g %%, where the present value is %s", value, 100*value.Value, old.Value).
			WithHint("write a percentage, such as %s %%", value)
	}
	return value, nil
}

// statedIn returns an entry's document, which may be nil, with the setting written into a slot.
func (setting Setting) statedIn(root *document.Node, at slot) *document.Node {
	item := spelledOut(root.Get(at.path...), at.itemKeys()).
		With(document.Text(strings.TrimSpace(setting.Value)), "value").
		With(document.Text(strings.TrimSpace(setting.Source)), "source").With(nil, "provisional")
	if setting.Provisional {
		item = item.With(document.Text("true"), "provisional")
	}
	root = root.With(item, at.path...)
	sortYears(root.Get("values"))
	return root
}

// effectOf makes sure that a value just stated reads back as it was meant, and says how far it reaches.
func (s *Snapshot) effectOf(at slot, wanted quantity.Quantity, old *Value) ([]string, error) {
	now, err := s.valueIn(at)
	if now == nil || err != nil {
		return nil, cmp.Or(err, s.Check(at.entry), error(problem.New(problem.Invalid, "%s does not fit the unit that the entry declares", wanted)))
	}
	if now.quantity.Base() != wanted.Base() {
		return nil, problem.New(problem.Invalid, "a bare %s would be read as %s here", wanted, now.Value).WithHint("write the unit")
	}
	switch kind, name := SplitKey(at.entry); {
	case kind == Indices:
		return s.yearOnYear(name, at)
	case at.path[0] == "prices":
		return s.reachOfPrice(at, old == nil)
	case kind == Methods:
		return s.reachInMethod(name, at)
	}
	return s.reachOfShared(at)
}

// yearOnYear sets a year beside the one before, where a slip of the finger shows.
func (s *Snapshot) yearOnYear(name string, at slot) ([]string, error) {
	index, err := s.Index(name)
	if err != nil {
		return nil, err
	}
	year, _ := strconv.Atoi(at.name()) // locate has checked it
	before, ok := index.Values[year-1]
	if !ok {
		return nil, nil
	}
	return []string{fmt.Sprintf("%s for %d is %+.1f %% on %d.", name, year, 100*(index.Values[year].Value/before.Value-1), year-1)}, nil
}

// SetYears returns an index with these years added or corrected, or a new index of them. A year that already has its
// value and status keeps its source too.
func (s *Snapshot) SetYears(name string, years map[int]quantity.IndexValue) (Entry, error) {
	key, known := Key(Indices, name), map[int]quantity.IndexValue{}
	order := slices.Sorted(maps.Keys(years))
	entry := Entry{Key: key}
	switch {
	case s.Has(key):
		index, err := s.Index(name)
		if err != nil {
			return entry, err
		}
		if entry, err = s.Entry(key); err != nil {
			return entry, err
		}
		known = index.Values
	case !entryName.MatchString(name) || len(name) > longestName || len(years) == 0:
		return entry, problem.New(problem.Invalid, "%q cannot name an index", problem.Shorten(name)).WithHint("use letters, digits and _")
	default:
		entry.Document = entry.Document.With(document.Text(name), "index").With(document.Text(years[order[0]].Source), "source")
	}
	for _, year := range order {
		if value := years[year]; value.Value != known[year].Value || value.Provisional != known[year].Provisional {
			text := quantity.Quantity{Value: value.Value, Unit: quantity.One}.String()
			at := slot{key, []string{"values", strconv.Itoa(year)}}
			entry.Document = Setting{Value: text, Source: value.Source, Provisional: value.Provisional}.statedIn(entry.Document, at)
		}
	}
	return entry, nil
}
