package catalog

import (
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// Basis resolves and checks a basis.
func (s *Snapshot) Basis(name string) (*engine.Basis, error) {
	basis, r, err := s.resolveBasis(name)
	if err == nil {
		err = r.Problems.Err()
	}
	if err != nil {
		return nil, err
	}
	return basis, nil
}

func (s *Snapshot) resolveBasis(name string) (*engine.Basis, *resolver, error) {
	entry, err := s.Entry(Key(Bases, name))
	if err != nil {
		return nil, nil, err
	}
	sheet := newSheet(s, basisKeys)
	sheet.layBasis(entry, nil)
	r := newResolver(sheet)
	r.given = map[string]engine.Aggregate{}
	for _, aggregate := range engine.Aggregates() {
		if r.given[aggregate.Name] = aggregate; r.byName[aggregate.Name] != nil {
			r.Refuse(r.byName[aggregate.Name].key, "", problem.New(problem.Invalid, "the name %s is the engine's own", aggregate.Name).
				WithHint("choose another"))
		}
	}
	r.conditions()
	r.reachAll("capital_lines", "fixed_lines", "variable_lines", "totals")
	r.checkBasisNeeds(entry.Document)
	basis := &engine.Basis{
		Name: name, Title: entry.Document.Get("title").String(), Description: entry.Document.Get("description").String(),
		Source: sheet.heading("source"), Index: sheet.heading("index"), Prices: map[string]engine.Parameter{},
	}
	if basis.Index != "" && !s.Has(Key(Indices, basis.Index)) {
		r.Refuse(sheet.headings["index"], "index", s.unknown(Key(Indices, basis.Index)))
	}
	for _, it := range r.items {
		switch {
		case it.section == "prices":
			basis.Prices[strings.TrimPrefix(it.name, engine.PricePrefix)] = sheet.price(it)
		case it.section == "parameters" && !r.reached(it):
			// An inherited parameter may be read by nothing here. Overriding it then warns.
			r.resolve(it)
		}
	}
	basis.Calculation = r.calculation()
	return basis, r, nil
}

func (s *sheet) layBasis(entry Entry, extending []string) {
	root := entry.Document
	s.Fields(root, "", append([]string{"basis", "extends"}, basisKeys...)...)
	if base := s.Text(root.Get("extends"), "extends"); base != "" {
		extending = append(extending, entry.Key)
		switch extended, err := s.snapshot.Entry(Key(Bases, base)); {
		case err != nil:
			s.Refuse(root.Get("extends"), "extends", err)
		case slices.Contains(extending, extended.Key):
			s.Refuse(root.Get("extends"), "extends", problem.New(problem.Circular, "basis %s extends itself", base))
		default:
			s.layBasis(extended, extending)
		}
	}
	s.bases = append(s.bases, entry.Key)
	s.lay(layer{root, entry.Key, entry.Key, s.Required(root, "source", "say where the figures come from")})
}

// basisNeeds is what the engine reads from every basis.
var basisNeeds = []struct {
	section, name, unit string
	optional            bool
}{
	{"parameters", engine.TIC, "", false},
	{"parameters", engine.TPEC, "", false},
	{"parameters", engine.UtilizationFactor, "", false},
	{"parameters", engine.LocationFactor, "", true},
	{"totals", "total_capital_cost", "USD", false},
	{"totals", "total_operating_cost", "USD/year", false},
	{"totals", engine.CapitalRecoveryFactor, "1/year", false},
	{"totals", engine.TotalAnnualizedCost, "USD/year", false},
	{"totals", engine.AnnualWaterProduction, "m^3/year", true},
	{"totals", engine.LCOW, "USD/m^3", true},
}

func (r *resolver) checkBasisNeeds(root *document.Node) {
	if root.Get("extends") != nil && len(r.Problems) > 0 {
		// What the basis lacks may be in one that could not be read.
		return
	}
	if r.headings["index"] == nil {
		r.Refuse(root, "index", problem.New(problem.Missing, "a basis needs an index").WithHint("add index: %s, or extends: standard", CEPCI))
	}
	for _, need := range basisNeeds {
		it, want := r.byName[need.name], quantity.MustUnit(need.unit)
		if it == nil && need.optional {
			continue
		}
		if it == nil || it.section != need.section {
			r.Refuse(root, need.name, problem.New(problem.Missing, "a basis needs %s under %s", need.name, need.section).
				WithHint("state it there, or add extends: standard"))
		} else if unit := r.reach(need.name, it.key, problem.Place{}); unit != nil && unit.Dimension != want.Dimension {
			r.Refuse(it.key, need.name, problem.New(problem.Dimension, "it is in %s, where %s is needed", unit, want))
		} else if !need.optional && r.mayBeAbsent(need.name, map[string]bool{}) {
			r.Refuse(it.key, need.name, problem.New(problem.Invalid, "every estimate needs it, but not all have the figures it reads").
				WithHint("put a cost that follows product_flow or electric_power in a line of its own"))
		}
	}
}

func (r *resolver) mayBeAbsent(name string, seen map[string]bool) bool {
	if seen[name] {
		return false
	}
	seen[name] = true
	i := slices.IndexFunc(r.Steps, func(step engine.Step) bool { return step.Name == name })
	return name == engine.ProductFlow || name == engine.ElectricPower ||
		i >= 0 && slices.ContainsFunc(r.Steps[i].Uses, func(used string) bool { return r.mayBeAbsent(used, seen) })
}
