package compare_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/compare"
	"github.com/costwright/costwright/internal/enginetest"
)

const tank = `{method: tank, source: test, cost_factor: none, inputs: {size: {unit: m^3}}, parameters: {rate: 10 USD_2010/m^3},
direct_capital_cost: rate * size}`

const index = `{index: CEPCI, source: test, values: {2010: 100, 2018: 200, 2019: 200, 2020: 300}}`

const plant = `currency: USD_2018
variables: {volume: 50 m^3}
units:
  - {name: a, method: tank, inputs: {size: = volume}}
  - {name: b, method: tank, inputs: {size: 20 m^3}}
flows: {electricity: 1000 kWh/year}
`

func costed(t *testing.T, estimate string, files ...string) compare.Costed {
	c := enginetest.Catalog(t, append([]string{tank, index}, files...)...)
	return compare.Costed{Run: enginetest.Evaluate(t, c, estimate), Catalog: c}
}

func split(t *testing.T, a, b compare.Costed, total string) (*compare.Comparison, map[string]float64) {
	t.Helper()
	c, err := compare.Split(t.Context(), a, b, total)
	if err != nil {
		t.Fatal(err)
	}
	effects := map[string]float64{}
	for _, part := range c.Parts {
		effects[part.Kind+" "+part.Name] = part.Effect
	}
	return c, effects
}

// The plant's capital is 70 m^3 × 10 USD_2010/m^3 × 2 = 1,400.
func TestEachKindOfChange(t *testing.T) {
	edited := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plant) }
	const capital, operating = "total_capital_cost", "total_variable_operating_cost"
	for _, c := range []struct {
		estimate, file, total string
		want                  map[string]float64
	}{
		{edited("50 m^3", "50000 L"), tank, capital, map[string]float64{}},
		{plant, strings.Replace(tank, "test", "reworded", 1), capital, map[string]float64{}},
		{edited("50 m^3", "60 m^3"), tank, capital, map[string]float64{"input volume": 200}},
		{edited("= volume", "= 2 * volume"), tank, capital, map[string]float64{"input a.size": 1000}},
		{edited("name: b", "name: c"), tank, capital, map[string]float64{"removed_unit b": -400, "added_unit c": 400}},
		{plant, strings.Replace(tank, "10 USD", "11 USD", 1), capital, map[string]float64{"parameter methods.tank.rate": 140}},
		{edited("name: b,", "name: b, parameters: {rate: 30 USD_2018/m^3},"), tank, capital, map[string]float64{"parameter b.rate": 200}},
		{edited("name: b,", "name: b, cost_factor: TIC,"), tank, capital, map[string]float64{"parameter b: cost_factor": 400}},
		{plant, strings.Replace(tank, "rate * size", "2 * rate * size", 1), capital, map[string]float64{"method a: method": 1000, "method b: method": 400}},
		{plant, strings.Replace(index, "2010: 100", "2010: 50", 1), capital, map[string]float64{"index indices.CEPCI.2010": 1400}},
		{edited("USD_2018", "kUSD_2020"), tank, capital, map[string]float64{"dollar_year dollar year": 700}},
		{plant + "prices: {electricity: 0.17 USD_2018/kWh}", tank, operating, map[string]float64{"price prices.electricity": 90}},
		{edited("flows: {electricity: 1000 kWh/year}", ""), tank, operating, map[string]float64{"input flows.electricity": -63}},
		{plant + "basis: own", `{basis: own, source: test, extends: standard, capital_lines: {contingency: 0.25 * aggregate_capital_cost}}`,
			capital, map[string]float64{"basis lines and formulas of the basis": 350}},
		// Each takes half of the 10 m^3 × 1 USD/m^3 × 2 that needs both.
		{edited("50 m^3", "60 m^3"), strings.Replace(tank, "10 USD", "11 USD", 1), capital,
			map[string]float64{"input volume": 210, "parameter methods.tank.rate": 150}},
	} {
		_, got := split(t, costed(t, plant), costed(t, c.estimate, c.file), c.total)
		if differences := enginetest.Differences(c.want, got, 1e-11); differences != nil || len(got) != len(c.want) {
			t.Errorf("got %v, not %v", got, c.want)
		}
	}
}

func TestAnotherIndexIsOnePart(t *testing.T) {
	own := costed(t, plant+"basis: own", `{index: local, source: test, values: {2010: 100, 2018: 250}}`, `{basis: own, source: test, extends: standard, index: local}`)
	if _, got := split(t, costed(t, plant), own, "total_capital_cost"); len(got) != 1 || math.Abs(got["index cost index"]-350) > 1e-9 {
		t.Errorf("got %v", got)
	}
}

func TestChangesThatCannotStandAloneShareTheirEffect(t *testing.T) {
	const estimate = "{variables: {top: %d m^3, floor: %d m^3}, units: [{name: q, method: tank, inputs: {size: = top - floor}}]}"
	// Raising the floor alone gives a negative cost, so in that order each takes half of the 20.
	_, got := split(t, costed(t, fmt.Sprintf(estimate, 2, 1)), costed(t, fmt.Sprintf(estimate, 12, 10)), "total_capital_cost")
	if differences := enginetest.Differences(map[string]float64{"input top": (200 + 10) / 2, "input floor": (-180 + 10) / 2}, got, 1e-11); differences != nil {
		t.Error(differences)
	}
}

func TestPartsOfAnyTwoPlantsSumToTheWholeAndReverse(t *testing.T) {
	c := enginetest.Catalog(t)
	var plants []compare.Costed
	for _, reference := range enginetest.Cases(t, "plants", "builtin", "load_unload") {
		if reference.Refused == nil {
			plants = append(plants, compare.Costed{Run: enginetest.Evaluate(t, c, string(reference.Estimate)), Catalog: c})
		}
	}
	random := rand.New(rand.NewPCG(3, 5))
	for range 60 {
		a, b := plants[random.IntN(13)], plants[random.IntN(len(plants))]
		comparison, forwards := split(t, a, b, engine.TotalAnnualizedCost)
		sum := 0.0
		for _, kind := range comparison.Kinds {
			sum += kind.Effect
		}
		size := 1e-11 * (math.Abs(comparison.A.Value) + math.Abs(comparison.B.Value))
		if math.Abs(sum-(comparison.B.Value-comparison.A.Value)) > size {
			t.Errorf("the parts sum to %v of %v", sum, comparison.Difference)
		}
		if a.Run.Plan.Currency.Year == b.Run.Plan.Currency.Year {
			_, backwards := split(t, b, a, engine.TotalAnnualizedCost)
			for name, effect := range forwards {
				if other, ok := backwards[name]; ok && !strings.Contains(name, "_unit") && math.Abs(effect+other) > size {
					t.Errorf("%s is %v one way and %v the other", name, effect, other)
				}
			}
		}
	}
}

func TestManyChangesOfOneKindAreOnePart(t *testing.T) {
	many := func(size int) string {
		text := "units:\n"
		for i := range 300 {
			text += fmt.Sprintf("  - {name: u%d, method: tank, inputs: {size: %d m^3}}\n", i, size)
		}
		return text
	}
	comparison, _ := split(t, costed(t, many(1)), costed(t, many(2)), "total_capital_cost")
	var text strings.Builder
	if err := comparison.Write(&text); err != nil {
		t.Fatal(err)
	}
	enginetest.Contains(t, text.String(), "300 changes", "+6,000", "100.0 %")
}
