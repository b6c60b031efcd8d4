package catalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/costwright/costwright/engine"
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

// reachOfPrice names the bases and methods whose own price comes before this one.
func (s *Snapshot) reachOfPrice(at slot, isNew bool) (notes []string, err error) {
	flow, listed := at.name(), strings.HasPrefix(at.entry, Prices+".")
	var ownPriced, shadows []string
	billed := false
	err = s.eachSheet(func(key string, laid *sheet) {
		if it := laid.byName[engine.FlowPrefix+flow]; it != nil && it.fields["price"] != nil {
			ownPriced = append(ownPriced, key)
		} else if it != nil {
			billed = true
		}
		if it := laid.byName[engine.PricePrefix+flow]; it != nil && listed {
			shadows = append(shadows, key)
			notes = append(notes, fmt.Sprintf("The basis %s has its own price of %s, %s, which comes first. To change that, set %s.",
				strings.TrimPrefix(key, Bases+"."), flow, laid.text(it, "value"), it.origin))
		}
	}, Bases, Methods)
	switch {
	case err != nil:
		return nil, err
	case len(shadows) == len(s.Names(Bases)):
		return nil, problem.New(problem.Unused, "every basis has its own price of %s, so this one would have no effect", flow).
			WithHint("set %s.prices.%s", shadows[0], flow)
	case len(ownPriced) > 0:
		notes = append(notes, fmt.Sprintf("These price %s themselves, which comes first: %s.", flow, some(ownPriced)))
	case isNew && !billed:
		notes = append(notes, fmt.Sprintf("No method has a flow %s, so only an estimate's own flows can use this price.", flow))
		return notes, s.checkNoSlip(flow)
	}
	return notes, nil
}

// checkNoSlip refuses a new price that looks like a listed one, misspelt.
func (s *Snapshot) checkNoSlip(flow string) error {
	for _, other := range s.Names(Prices) {
		if other != flow && levenshtein.ComputeDistance(strings.ToLower(flow), strings.ToLower(other)) <= min(2, len(other)/4) {
			return problem.New(problem.UnknownName, "nothing has a flow %s; did you mean %q?", flow, other).
				WithHint("if it is a new flow after all, publish its price in a prices file")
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
