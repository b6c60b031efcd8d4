package catalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine/problem"
)

// eachSheet visits every variant of every entry of these kinds.
func (s *Snapshot) eachSheet(visit func(key string, laid *sheet), kindNames ...string) error {
	for _, kind := range kindNames {
		for _, name := range s.Names(kind) {
			variants := []string{""}
			if kind == Methods {
				m, err := s.Method(name)
				if m == nil {
					return err
				}
				variants = m.Variants
			}
			for _, variant := range variants {
				laid, err := s.sheetOf(Key(kind, name), variant)
				if err != nil {
					return err
				}
				visit(Key(kind, name), laid)
			}
		}
	}
	return nil
}

// reachInMethod names the variants that keep a value of their own.
func (s *Snapshot) reachInMethod(method string, at slot) ([]string, error) {
	if variant, _ := at.variant(); variant != "" {
		return nil, nil
	}
	read, err := s.readings(method)
	var own []string
	for _, r := range read {
		if r.name == at.name() && !r.shared {
			own = append(own, r.slot(at.entry).key())
		}
	}
	return keepTheirOwn(own), err
}

// reachOfShared follows a part's or basis's parameter to what is built on it.
func (s *Snapshot) reachOfShared(at slot) ([]string, error) {
	kind, name := SplitKey(at.entry)
	kindNames := []string{Bases}
	if kind == Parts {
		kindNames = append(kindNames, Methods)
	}
	var followers, own []string
	err := s.eachSheet(func(key string, laid *sheet) {
		switch it := laid.byName[at.name()]; {
		case it == nil || key == at.entry:
		case it.origin == at.key():
			followers = append(followers, key)
		case it.origin != "" && (kind == Parts && laid.parts[name] || slices.Contains(laid.bases, at.entry)):
			own = append(own, it.origin)
		}
	}, kindNames...)
	switch {
	case err != nil:
		return nil, err
	case len(followers) > 0:
		return append([]string{"These take the new value too: " + some(followers) + "."}, keepTheirOwn(own)...), nil
	case kind == Parts:
		return nil, problem.New(problem.Unused, "no method or basis takes this value from the part, so it would have no effect").
			WithHint("set it in the method or basis itself")
	}
	return keepTheirOwn(own), nil
}

func keepTheirOwn(keys []string) []string {
	if len(keys) == 0 {
		return nil
	}
	return []string{"These keep their own value: " + some(keys) + "."}
}

// some lists keys, or the first few of many.
func some(keys []string) string {
	const most = 6
	if keys = slices.Compact(slices.Sorted(slices.Values(keys))); len(keys) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(keys[:most-1], ", "), len(keys)-most+1)
	}
	return strings.Join(keys, ", ")
}
