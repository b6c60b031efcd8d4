package engine

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// Warning is something that a reader of the result should know.
type Warning struct {
	Code string `json:"code"`
	// Unit is the plant unit concerned, if there is one. The message names it too.
	Unit    string `json:"unit,omitempty"`
	Message string `json:"message"`
}

// The codes of warnings.
const (
	WarnCaveat      = "caveat"
	WarnRange       = "outside_valid_range"
	WarnProvisional = "provisional_index"
	WarnNoEffect    = "no_effect"
	WarnZeroPrice   = "zero_price"
)

func provisional(index *quantity.Index, year int) Warning {
	return Warning{Code: WarnProvisional, Message: fmt.Sprintf("%s for %d is provisional (%s)",
		index.Name, year, index.Values[year].Source)}
}

func (p *Plan) warning(code string, unit int, format string, args ...any) Warning {
	w := Warning{Code: code, Message: fmt.Sprintf(format, args...)}
	if unit > 0 {
		w.Unit = p.Units[unit-1].Name
		w.Message = w.Unit + ": " + w.Message
	}
	return w
}

func (p *planner) noEffect(f *Figure) Warning {
	reason := "nothing in the result depends on it"
	if f.Kind == KindPrice && len(p.warnings) < problem.Most {
		reason = "no flow is billed at it"
		if meant, near := problem.Nearest(f.Spot.Name, sortedKeys(p.billed())); near && meant != f.Spot.Name {
			reason += fmt.Sprintf("; did you mean %q?", meant)
		}
	}
	return p.warning(WarnNoEffect, f.Spot.Unit, "%s has no effect: %s", f.Spot.Field(), reason)
}

func (p *Plan) billed() map[string]bool {
	names := map[string]bool{}
	for _, flow := range p.Flows {
		names[flow.Name] = true
	}
	for _, unit := range p.Units {
		for _, flow := range unit.Flows {
			names[flow.Name] = true
		}
	}
	return names
}

// Warnings lists what applies to a row that was not refused, caveats last.
func (r *Run) Warnings(row int) []Warning {
	p := r.Plan
	warnings := []Warning{}
	for i := range p.Figures {
		f := &p.Figures[i]
		if value := r.columns[i][row]; value < f.bounds.validLow || value > f.bounds.validHigh {
			warnings = append(warnings, p.warning(WarnRange, f.Spot.Unit, "%s is %s, outside its valid range (%s)",
				p.localName(f), r.quantity(i, row).Rounded(), f.limits.Valid()))
		} else if value == 0 && f.Kind == KindPrice && f.Parameter == nil && f.Matters {
			// The catalog has no price to compare it with, so it may be a placeholder that was never filled in.
			warnings = append(warnings, p.warning(WarnZeroPrice, f.Spot.Unit, "%s is 0, so that flow costs nothing", f.Spot.Field()))
		}
	}
	warnings = append(warnings, p.warnings...)
	// Units are planned in the order their formulas need, but read in the estimate's.
	for _, c := range slices.SortedStableFunc(slices.Values(p.caveats), func(a, b caveat) int { return cmp.Compare(a.unit, b.unit) }) {
		if c.figure == none || r.columns[c.figure][row] == 1 {
			warnings = append(warnings, p.warning(WarnCaveat, c.unit, "%s", c.text))
		}
	}
	return warnings
}

// Tally adds to counts how many of the first rows, of those not refused, draw each warning that a varied figure moves.
func (r *Run) Tally(rows int, counts map[Warning]int) {
	p := r.Plan
	count := func(figure int, low, high float64) (outside int) {
		for row, value := range r.columns[figure][:rows] {
			if (value < low || value > high) && r.refusals[row] == nil {
				outside++
			}
		}
		return outside
	}
	for _, i := range r.work {
		if f := &p.Figures[i]; r.moves[i] && (f.limits.ValidMin != nil || f.limits.ValidMax != nil) {
			if outside := count(i, f.bounds.validLow, f.bounds.validHigh); outside > 0 {
				counts[p.warning(WarnRange, f.Spot.Unit, "%s is outside its valid range (%s)", p.localName(f), f.limits.Valid())] += outside
			}
		}
	}
	for _, c := range p.caveats {
		if c.figure != none && r.moves[c.figure] {
			if applies := count(c.figure, 0, 0); applies > 0 {
				counts[p.warning(WarnCaveat, c.unit, "%s", c.text)] += applies
			}
		}
	}
}
