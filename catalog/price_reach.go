package catalog

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
)

// reachOfPrice names the bases and methods whose own price comes before one that was just set.
func (s *Snapshot) reachOfPrice(at slot, isNew bool) ([]string, error) {
	flow := at.name()
	notes, err := s.shadows(at)
	if err != nil {
		return nil, err
	}
	billed, ownPriced, err := s.billing(flow)
	switch {
	case err != nil:
		return nil, err
	case len(notes) == len(s.Names(Bases)):
		return nil, problem.New(problem.Unused, "every basis has its own price of %s, so this one would have no effect", flow).
			WithHint("set bases.NAME.prices.%s", flow)
	case len(ownPriced) > 0:
		notes = append(notes, fmt.Sprintf("These price %s themselves, which comes first: %s.", flow, some(ownPriced)))
	case isNew && !billed && s.slipFor(flow) != "":
		return nil, problem.New(problem.UnknownName, "no method has a flow %s; did you mean %q?", flow, s.slipFor(flow)).
			WithHint("if it is a new flow after all, publish its price in a prices file")
	case isNew && !billed:
		notes = append(notes, fmt.Sprintf("No method has a flow %s, so only an estimate's own flows can use this price.", flow))
	}
	return notes, nil
}

// PriceNotes says which of the prices in these changes may not count as meant: one that a basis's own comes before,
// and a new one that looks misspelt.
func (s *Snapshot) PriceNotes(changes []Entry) ([]string, error) {
	after := s.With(changes...)
	var notes []string
	for _, change := range changes {
		was, err := documentsOf(change.Key, s)
		if err != nil {
			return nil, err
		}
		for _, price := range change.Document.Get(Prices).Entries() {
			at := slot{change.Key, []string{Prices, price.Key.Text}}
			shadows, err := after.shadows(at)
			if err != nil {
				return nil, err
			}
			notes = append(notes, shadows...)
			meant := s.slipFor(at.name())
			if meant == "" || was[0].Get(at.path...) != nil || s.Has(Key(Prices, at.name())) {
				continue
			}
			billed, ownPriced, err := after.billing(at.name())
			if err != nil {
				return nil, err
			}
			if !billed && len(ownPriced) == 0 {
				notes = append(notes, fmt.Sprintf("No method has a flow %s, which %s prices; did you mean %q?", at.name(), at.key(), meant))
			}
		}
	}
	return notes, nil
}

// shadows has a note for each basis whose own price comes before a listed one.
func (s *Snapshot) shadows(at slot) (notes []string, err error) {
	if kind, _ := SplitKey(at.entry); kind != Prices {
		return nil, nil
	}
	err = s.eachSheet(func(key string, laid *sheet) {
		if it := laid.byName[engine.PricePrefix+at.name()]; it != nil {
			notes = append(notes, fmt.Sprintf("The basis %s has its own price of %s, %s, which comes first. To change that, set %s.",
				strings.TrimPrefix(key, Bases+"."), at.name(), laid.text(it, "value"), it.origin))
		}
	}, Bases)
	return notes, err
}

// billing says whether any method's flow is billed at the catalog's price, and lists those that have their own.
func (s *Snapshot) billing(flow string) (billed bool, ownPriced []string, err error) {
	err = s.eachSheet(func(key string, laid *sheet) {
		if it := laid.byName[engine.FlowPrefix+flow]; it != nil && it.fields["price"] != nil {
			ownPriced = append(ownPriced, key)
		} else if it != nil {
			billed = true
		}
	}, Methods)
	return billed, ownPriced, err
}

// slipFor is the listed price that a name looks like a misspelling of, if there is one.
func (s *Snapshot) slipFor(flow string) string {
	for _, other := range s.Names(Prices) {
		if other != flow && levenshtein.ComputeDistance(strings.ToLower(flow), strings.ToLower(other)) <= min(2, len(other)/4) {
			return other
		}
	}
	return ""
}
