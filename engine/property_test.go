package engine_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/quantity"
	"github.com/costwright/costwright/internal/enginetest"
)

// eachCosted calls test with every reference estimate that has a result.
func eachCosted(t *testing.T, test func(c engine.Catalog, id string, estimate *engine.Estimate, result *engine.Result)) {
	c := enginetest.Catalog(t)
	for _, reference := range enginetest.Cases(t) {
		if reference.Refused == nil {
			run := enginetest.Evaluate(t, c, string(reference.Estimate))
			test(c, reference.ID, run.Plan.Estimate, run.Result(0))
		}
	}
}

func sameTotals(t *testing.T, c engine.Catalog, id string, estimate *engine.Estimate, want map[string]float64) *engine.Result {
	t.Helper()
	got, err := engine.Cost(t.Context(), estimate, c)
	if err != nil {
		t.Fatalf("%s: %v", id, err)
	}
	for _, difference := range enginetest.Differences(want, got.Totals, 1e-10) {
		t.Errorf("%s: %s", id, difference)
	}
	return got
}

// Each of these is 1, so a unit times one of them measures the same thing on another scale.
var rescalings = []string{"ft/m", "gal/L", "day/s", "lb/kg", "hp/kW", "bar/psi", "acre/ha", "Btu/J", "mil/mi", "MGD/gpm"}

func TestResultDoesNotDependOnTheUnitsOfItsInputs(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 3))
	rewritten := 0
	rewrite := func(values map[string]string) {
		for _, name := range slices.Sorted(maps.Keys(values)) {
			q, err := quantity.Parse(values[name])
			if err != nil || q.Unit.Text == "" {
				continue
			}
			unit := quantity.MustUnit("(" + q.Unit.Text + ")*" + rescalings[random.IntN(len(rescalings))])
			values[name] = quantity.Quantity{Value: q.Base() / unit.Factor, Unit: unit}.String()
			rewritten++
		}
	}
	eachCosted(t, func(c engine.Catalog, id string, estimate *engine.Estimate, result *engine.Result) {
		for _, values := range []map[string]string{estimate.Variables, estimate.Prices, estimate.Flows, estimate.Parameters} {
			rewrite(values)
		}
		for _, unit := range estimate.Units {
			rewrite(unit.Inputs)
			rewrite(unit.Parameters)
		}
		sameTotals(t, c, id, estimate, result.Totals)
	})
	if rewritten < 1000 {
		t.Errorf("only %d values were rewritten", rewritten)
	}
}

func TestResultDoesNotDependOnTheOrderOfItsUnits(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 7))
	shuffle := func(c engine.Catalog, id string, estimate *engine.Estimate, result *engine.Result) {
		for range min(len(estimate.Units)-1, 5) {
			units := estimate.Units
			random.Shuffle(len(units), func(i, j int) { units[i], units[j] = units[j], units[i] })
			for i, unit := range sameTotals(t, c, id, estimate, result.Totals).Units {
				was := result.Units[slices.IndexFunc(result.Units, func(u engine.UnitResult) bool { return u.Name == unit.Name })]
				if differences := enginetest.Differences(was, unit, 0); unit.Name != units[i].Name || differences != nil {
					t.Errorf("%s: unit %d is %s: %v", id, i, unit.Name, differences)
				}
			}
		}
	}
	eachCosted(t, shuffle)
	// Its units read one another.
	c := enginetest.Catalog(t)
	zld := enginetest.Evaluate(t, c, enginetest.Example(t, "zld.yaml"))
	shuffle(c, "zld", zld.Plan.Estimate, zld.Result(0))
}

func TestBreakdownsSumToTheirTotals(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 13))
	own := enginetest.Catalog(t, `{basis: own, source: test, extends: zero_order, parameters: {location_factor: 1.2},
capital_lines: {contingency: 0.2 * aggregate_direct_capital_cost, permits: 'quantity(1e5, "USD_2020")'},
variable_lines: {royalty: 0.01 * aggregate_flow_cost}}`)
	eachCosted(t, func(_ engine.Catalog, id string, estimate *engine.Estimate, _ *engine.Result) {
		estimate.Parameters, estimate.ProductFlow = nil, "3 MGD"
		estimate.Basis = []string{"standard", "detailed", "zero_order", "own"}[random.IntN(4)]
		estimate.Currency = []string{"USD_2018", "kUSD_2001", "MUSD_2023"}[random.IntN(3)]
		result, err := engine.Cost(t.Context(), estimate, own)
		if err != nil {
			t.Fatalf("%s: %v", id, err)
		}
		for _, view := range [][]engine.Share{result.Breakdown.ByUnit, result.Breakdown.ByKind} {
			var cost, lcow float64
			for _, share := range view {
				if cost, lcow = cost+share.AnnualizedCost, lcow+*share.LCOW; share.Group == engine.GroupOther {
					t.Errorf("%s: %v is not accounted for", id, share.AnnualizedCost)
				}
			}
			enginetest.Near(t, id+": the shares' cost", cost, result.Totals[engine.TotalAnnualizedCost], 1e-11)
			enginetest.Near(t, id+": the shares' LCOW", lcow, result.Totals[engine.LCOW], 1e-11)
		}
	})
}

// A run skips what no varied figure moves. That must not show, whatever the rows before were.
func TestRowsOfARunEqualSingleEstimates(t *testing.T) {
	c := enginetest.Catalog(t)
	plan := enginetest.Evaluate(t, c, enginetest.Example(t, "zld.yaml")).Plan
	random := rand.New(rand.NewPCG(17, 19))
	refused := 0
	for _, name := range []string{"feed", "compressor_efficiency", "crystallizer.steam_pressure", "wacc", "prices.steam"} {
		figure, err := plan.Find(name)
		if err != nil {
			t.Fatal(err)
		}
		f := plan.Figures[figure]
		run := plan.NewRun(4, figure)
		for _, rows := range []int{1, 4, 2, 4} {
			var singles []*engine.Estimate
			for row := range rows {
				value := quantity.Quantity{Value: f.Stated.Value * (2*random.Float64() - 0.5), Unit: f.Stated.Unit}
				run.Column(figure)[row], _, _ = plan.Convert(figure, value)
				singles = append(singles, plan.Estimate.With(f.Spot, value.String()))
			}
			if err := run.Evaluate(t.Context(), rows); err != nil {
				t.Fatal(err)
			}
			for row, single := range singles {
				want, err := engine.Cost(t.Context(), single, c)
				if (err == nil) != (run.Refusal(row) == nil) {
					t.Fatalf("%s: alone %v, but in a run %v", name, err, run.Refusal(row))
				}
				if err != nil {
					refused++
				} else if differences := enginetest.Differences(want, run.Result(row), 0); differences != nil {
					t.Errorf("%s: %v", name, differences)
				}
			}
		}
	}
	if refused == 0 {
		t.Error("no row was refused")
	}
}

func FuzzEstimate(f *testing.F) {
	for i, reference := range enginetest.Cases(f) {
		if reference.Refused != nil || i%40 == 0 {
			f.Add([]byte(reference.Estimate))
		}
	}
	f.Add([]byte(plant))
	c := enginetest.Catalog(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		result, err := costText(t, c, string(data))
		if err != nil {
			mustBeRefusal(t, err)
			return
		}
		for name, total := range result.Totals {
			if math.IsNaN(total) || math.IsInf(total, 0) {
				t.Fatalf("%s is %v", name, total)
			}
		}
		if differences := enginetest.Differences(result, result, 0); differences != nil {
			t.Fatalf("the result is not JSON: %v", differences)
		}
	})
}
