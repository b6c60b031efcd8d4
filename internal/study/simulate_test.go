package study_test

import (
	"encoding/json"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/study"
)

// priced has a capital cost of x × y.
const priced = `variables: {x: 100 USD_2018, y: 1, warmth: 20 degC}
units: [{name: q, method: quote, inputs: {direct_cost: = x * y}}]
uncertainty:
`

func quietly(int64, int64) {}

func simulator(t testing.TB, estimate string, options study.SimulationOptions) (*study.Simulator, error) {
	return study.NewSimulator(enginetest.Evaluate(t, enginetest.Catalog(t), estimate), options)
}

func simulate(t testing.TB, estimate string, samples int, seed uint64) *study.Simulation {
	t.Helper()
	s, err := simulator(t, estimate, study.SimulationOptions{Figure: "total_capital_cost", Samples: samples, Seed: seed, Confidence: 90})
	if err != nil {
		t.Fatal(err)
	}
	result, err := s.Run(t.Context(), quietly)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestPercentilesMatchClosedForms(t *testing.T) {
	const z90 = 1.2815515655446004
	product := math.Exp(math.Hypot(math.Log(1.5), math.Log(1.2)))
	for _, c := range []struct {
		uncertainty   string
		p10, p50, p90 float64
		tolerance     float64
	}{
		{"x: {distribution: uniform, low: 50 USD_2018, high: 1.5x}", 60, 100, 140, 2e-4},
		{"x: {distribution: uniform, low: 79.79 USD_2023, high: 0.15958 kUSD_2023}", 60.31 * 1.1, 60.31 * 1.5, 60.31 * 1.9, 2e-4},
		{"x: {distribution: triangular, low: 0.5x, high: 2.5x}", 50 + math.Sqrt(0.1*200*50), 250 - math.Sqrt(0.5*200*150), 250 - math.Sqrt(0.1*200*150), 2e-4},
		// With its mode at the low end, PERT is Beta(1, 5).
		{"x: {distribution: PERT, low: 1x, high: 2x}", 200 - 100*math.Pow(0.9, 0.2), 200 - 100*math.Pow(0.5, 0.2), 200 - 100*math.Pow(0.1, 0.2), 2e-4},
		{"x: {distribution: normal, sd: 10 USD_2018}", 100 - 10*z90, 100, 100 + 10*z90, 2e-4},
		{"x: {distribution: normal, p10: 0.9x, p90: 1.3x}", 90, 110, 130, 2e-4},
		{"x: {distribution: lognormal, p90: 1.5x}", 100 / 1.5, 100, 150, 2e-4},
		// The product of independent lognormals is lognormal.
		{"x: {distribution: lognormal, p90: 1.5x}\n  y: {distribution: lognormal, p90: 1.2}", 100 / product, 100, 100 * product, 5e-3},
	} {
		r := simulate(t, priced+"  "+c.uncertainty, 30_000, 1)
		want := map[string]float64{"p10": c.p10, "p50": c.p50, "p90": c.p90, "at_confidence": c.p90}
		for _, difference := range enginetest.Differences(want, r, c.tolerance) {
			t.Errorf("%s: %s", c.uncertainty, difference)
		}
		enginetest.Near(t, "the contingency", r.Contingency, r.P90-100, 1e-12)
		counted := 0
		for _, bin := range r.Histogram {
			counted += bin.Count
		}
		if counted != r.Samples {
			t.Errorf("the histogram holds %d of %d samples", counted, r.Samples)
		}
	}
}

func TestEachStratumHasOneSample(t *testing.T) {
	for _, samples := range []int{10, 16, 17, 1000, 4099} {
		s, err := simulator(t, priced+"  x: {distribution: uniform, low: 0x, high: 1x}", study.SimulationOptions{Figure: "total_capital_cost", Samples: samples})
		if err != nil {
			t.Fatal(err)
		}
		part, err := s.Part(t.Context(), 0)
		if err != nil {
			t.Fatal(err)
		}
		strata := map[int]bool{}
		for _, total := range part.Totals {
			strata[int(total/100*float64(samples))] = true
		}
		if len(strata) != samples {
			t.Errorf("%d samples fall in %d strata", samples, len(strata))
		}
	}
}

const risky = priced + "  x: {distribution: normal, sd: 0.78030414607x}\n  y: {distribution: triangular, low: 0.5, high: 2}"

func TestOneSeedGivesOneResultHoweverTheWorkIsSplit(t *testing.T) {
	const samples = 140_000
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := simulate(t, risky, samples, 7)
	runtime.GOMAXPROCS(5)
	if differences := enginetest.Differences(want, simulate(t, risky, samples, 7), 0); differences != nil {
		t.Errorf("on five cores: %v", differences)
	}
	s, _ := simulator(t, risky, study.SimulationOptions{Figure: "total_capital_cost", Samples: samples, Seed: 7, Confidence: 90})
	parts := make([]*study.Part, s.Parts())
	for i := range parts {
		part, err := s.Part(t.Context(), i)
		sent, _ := json.Marshal(part)
		if err != nil || json.Unmarshal(sent, &parts[i]) != nil {
			t.Fatal(err)
		}
	}
	got, err := s.Assemble(parts)
	if differences := enginetest.Differences(want, got, 0); err != nil || differences != nil {
		t.Errorf("from parts: %v %v", differences, err)
	}
	if _, err := s.Assemble(parts[1:]); err == nil {
		t.Error("a lost part went unnoticed")
	}
	if other := simulate(t, risky, samples, 8); other.P50 == want.P50 {
		t.Error("another seed gives the same result")
	}
}

// The spread puts a tenth of x below zero.
func TestRefusedSamplesAreCountedAndReported(t *testing.T) {
	r := simulate(t, risky, 10_000, 1)
	if r.Refused < 999 || r.Refused > 1001 || len(r.Refusals) != 1 || r.Refusals[0].Samples != r.Refused || r.Min < 0 {
		t.Errorf("refused %d: %v", r.Refused, r.Refusals)
	}
	var text strings.Builder
	if err := r.Write(&text); err != nil {
		t.Fatal(err)
	}
	enginetest.Contains(t, text.String(), "of 10,000 samples were refused", "inputs.direct_cost", "Contingency for 90 % confidence", "█")
}

func TestSamplesOutsideAValidRangeAreCounted(t *testing.T) {
	c := enginetest.Catalog(t, `{method: m, source: test, cost_factor: none, inputs: {size: {unit: USD_2018, valid: [0, 150]}}, direct_capital_cost: size,
caveats: [{when: 'size < quantity(20, "USD_2018")', text: it is small}]}`)
	base := enginetest.Evaluate(t, c, `{units: [{name: u, method: m, inputs: {size: 100 USD_2018}}], prices: {heat: 1 USD_2018/kWh},
uncertainty: {u.size: {distribution: uniform, low: 0x, high: 2x}, prices.heat: {distribution: normal, sd: 0.1x}}}`)
	s, err := study.NewSimulator(base, study.SimulationOptions{Samples: 1000})
	if err != nil {
		t.Fatal(err)
	}
	r, err := s.Run(t.Context(), quietly)
	enginetest.Contains(t, fmt.Sprint(r.Warnings, err), "in 250 of 1,000 samples, u: size is outside its valid range",
		"in 100 of 1,000 samples, u: it is small", "the distribution of prices.heat has no effect")
}

func TestASpreadInDegreesIsADifference(t *testing.T) {
	const estimate = `variables: {warmth: 20 degC}
units: [{name: q, method: quote, inputs: {direct_cost: '= quantity(number(warmth, "degC"), "USD_2018")'}}]
uncertainty: {warmth: {distribution: normal, sd: %s}}`
	for _, sd := range []string{"2 degC", "2 K", "3.6 delta_degF", "0.1x"} {
		enginetest.Near(t, sd, simulate(t, fmt.Sprintf(estimate, sd), 5000, 1).SD, 2, 1e-3)
	}
}

func TestMistakesInDistributions(t *testing.T) {
	for uncertainty, want := range map[string]string{
		"":                                   "states no distribution",
		"xx: {distribution: normal, sd: 1x}": `plant.yaml:4:3: uncertainty.xx: unknown figure "xx"`,
		"x: {distribution: gauss}":           "uniform, triangular, pert, normal or lognormal",
		"x: {distribution: uniform, min: 0x, high: 2x}":                                          "takes low, high",
		"x: {distribution: uniform, low: 2x, high: 1x}":                                          "low is not below high",
		"x: {distribution: uniform, low: 80 %, high: 2x}":                                        "or a multiple of the estimate's value",
		"x: {distribution: pert, low: 1.1x, high: 2x}":                                           "not between low and high",
		"x: {distribution: normal}":                                                              "no spread",
		"x: {distribution: lognormal, p10: 0x}":                                                  "must all be above 0",
		"x: {distribution: normal, sd: 1x, p90: 2x}":                                             "keep one of them",
		"q.capital_cost: {distribution: normal, sd: 0.1x}":                                       "not a variable, input, parameter or price",
		"x: {distribution: normal, sd: 0.1x}\n  variables.x: {distribution: normal, sd: 0.1x}":   "two distributions",
		"x: {distribution: normal, sd: 0.1x}\n  q.direct_cost: {distribution: normal, sd: 0.1x}": "would cut that tie",
	} {
		if _, err := simulator(t, priced+"  "+uncertainty, study.SimulationOptions{}); !problem.IsRefusal(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v; want %q", uncertainty, err, want)
		}
	}
}

func TestTheLimitOnSamples(t *testing.T) {
	if _, err := simulator(t, risky, study.SimulationOptions{Samples: study.MaxSamples}); err != nil {
		t.Error(err)
	}
	if _, err := simulator(t, risky, study.SimulationOptions{Samples: study.MaxSamples + 1}); !problem.Has(err, problem.Limit) {
		t.Error(err)
	}
}

// BenchmarkTwoCoresBesideOne times a whole simulation of the ten-unit example, statistics included.
func BenchmarkTwoCoresBesideOne(b *testing.B) {
	const samples = 500_000
	s, err := simulator(b, enginetest.Example(b, "zld.yaml"), study.SimulationOptions{Samples: samples})
	if err != nil {
		b.Fatal(err)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var spent [2]time.Duration
	for b.Loop() {
		for i := range spent {
			runtime.GOMAXPROCS(i + 1)
			start := time.Now()
			if _, err := s.Run(b.Context(), quietly); err != nil {
				b.Fatal(err)
			}
			spent[i] += time.Since(start)
		}
	}
	b.ReportMetric(float64(spent[0])/float64(b.N*samples), "one-core-ns/sample")
	b.ReportMetric(float64(spent[0])/float64(spent[1]), "speed-up")
}
