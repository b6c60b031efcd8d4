package catalog

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine/problem"
)

// locate finds the slot that a value's key names. A name may hold dots, so the longest entry that fits is tried first.
func (s *Snapshot) locate(key string) (slot, error) {
	kind, name := SplitKey(key)
	if kind == Prices {
		return slot{key, []string{"prices", name}}, checkFlowName(name)
	}
	var first error
	if s.Has(key) {
		first = problem.New(problem.Invalid, "%s is a whole entry, not one value", key).WithHint("`engine catalog show %s` lists its values", key)
	}
	for end := strings.LastIndexByte(key, '.'); end > len(kind); end = strings.LastIndexByte(key[:end], '.') {
		if !s.Has(key[:end]) {
			continue
		}
		at, err := s.locateIn(key[:end], strings.Split(key[end+1:], "."))
		if !problem.IsRefusal(err) {
			return at, err
		}
		first = cmp.Or(first, err)
	}
	if first != nil {
		return slot{}, first
	}
	if valid := []string{Bases, Indices, Methods, Parts, Prices}; !slices.Contains(valid, kind) {
		return slot{}, problem.Unknown("kind of value", kind, valid)
	}
	if end := strings.LastIndexByte(key, '.'); end > len(kind) {
		key = key[:end]
	}
	return slot{}, s.unknown(key)
}

var fourDigits = regexp.MustCompile(`^[1-9]\d{3}$`)

// locateIn takes the rest of a key with or without the words of the file's layout.
func (s *Snapshot) locateIn(entry string, rest []string) (slot, error) {
	kind, name := SplitKey(entry)
	last, above := rest[len(rest)-1], rest[:len(rest)-1]
	if n := len(above) - 1; n >= 0 && (above[n] == "parameters" || above[n] == "values") {
		above = above[:n]
	}
	if len(above) == 2 && above[0] == "variants" {
		above = above[1:]
	}
	switch within := strings.Join(above, "."); {
	case kind == Methods:
		return s.locateInMethod(name, within, last)
	case kind == Bases && within == "prices":
		return slot{entry, []string{"prices", last}}, checkFlowName(last)
	case within != "" || kind == Plugins:
		return slot{}, problem.New(problem.UnknownName, "%s has no value %s", entry, problem.Shorten(strings.Join(rest, "."))).
			WithHint("`engine catalog show %s` lists its values", entry)
	case kind == Indices && !fourDigits.MatchString(last):
		return slot{}, problem.New(problem.Invalid, "%q is not a year", problem.Shorten(last)).WithHint("write four digits")
	case kind == Indices:
		return slot{entry, []string{"values", last}}, nil
	}
	sheet, err := s.sheetOf(entry, "")
	if err != nil {
		return slot{}, err
	}
	var valid []string
	for _, it := range sheet.items {
		if it.section == "parameters" && it.fields["value"] != nil {
			valid = append(valid, it.name)
		}
	}
	if !slices.Contains(valid, last) {
		return slot{}, notAParameter(sheet, entry, last, valid)
	}
	return slot{entry, []string{"parameters", last}}, nil
}

func notAParameter(in *sheet, entry, name string, valid []string) error {
	switch it := in.byName[name]; {
	case it == nil && in.byName[sections["prices"].prefix+name] != nil:
		return problem.New(problem.UnknownName, "%s is a price of %s", name, entry).WithHint("write %s.prices.%s", entry, name)
	case it == nil:
		return problem.Unknown("parameter", name, valid)
	case it.section == "inputs":
		return problem.New(problem.Invalid, "%s is an input of %s", name, entry).WithHint("state it in the estimate")
	case it.section == "parameters":
		return problem.New(problem.Unused, "no formula reads a value of %s from %s", name, entry).
			WithHint("`engine catalog show %s` lists the values that count", entry)
	}
	return problem.New(problem.Invalid, "%s is a formula or table of %s, not a value", name, entry).
		WithHint("set what it is made of, or edit the file (`engine catalog show %s --format yaml`) and publish it", entry)
}

// reading is a parameter that one variant of a method reads.
type reading struct {
	variant, name string
	// shared says that the variant has the value from the rest of the file, and not from its own layers.
	shared bool
}

func (r reading) slot(entry string) slot {
	if r.shared {
		return slot{entry, []string{"parameters", r.name}}
	}
	return slot{entry, []string{"variants", r.variant, "parameters", r.name}}
}

func (s *Snapshot) readings(method string) ([]reading, error) {
	m, err := s.Method(method)
	if err != nil {
		return nil, err
	}
	common := m.sheet("")
	var read []reading
	for _, variant := range m.Variants {
		d, err := m.Declare(variant)
		if err != nil {
			return nil, err
		}
		for _, parameter := range d.Parameters {
			if it := common.byName[parameter.Name]; parameter.Key != "" {
				read = append(read, reading{variant, parameter.Name, it != nil && it.origin == parameter.Key})
			}
		}
	}
	return read, nil
}

// locateInMethod finds a slot that some variant would read.
func (s *Snapshot) locateInMethod(method, variant, name string) (slot, error) {
	entry := Key(Methods, method)
	read, err := s.readings(method)
	if err != nil {
		return slot{}, err
	}
	m, err := s.Method(method)
	if err != nil {
		return slot{}, err
	}
	if variant != "" && !slices.Contains(m.Variants, variant) {
		return slot{}, problem.Unknown("variant", variant, m.Variants)
	}
	var valid, keys []string
	var found reading
	for _, r := range read {
		if variant != "" && r.variant != variant {
			continue
		}
		if !slices.Contains(valid, r.name) {
			valid = append(valid, r.name)
		}
		if r.name != name {
			continue
		}
		if r.shared = r.shared && (variant == "" || len(m.Variants) == 1); r.shared {
			return r.slot(entry), nil
		}
		found, keys = r, append(keys, r.slot(entry).key())
	}
	switch len(keys) {
	case 0:
		return slot{}, notAParameter(m.sheet(variant), entry, name, valid)
	case 1:
		return found.slot(entry), nil
	}
	return slot{}, problem.New(problem.Invalid, "each variant of %s has its own %s", method, name).WithHint("name one: %s", strings.Join(keys, ", "))
}
