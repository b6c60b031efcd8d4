package formula_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/expr-lang/expr"

	"github.com/costwright/costwright/engine/formula"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

var known = map[string]string{
	"a": "1.7", "b": "0.4", "c": "3", "zero": "0", "flow": "360 m^3/h", "power": "2 kW", "length": "3 m", "warm": "30 degC", "cold": "10 degC",
}

var curve = map[string]*formula.Table{
	"line":  {Name: "line", X: quantity.MustUnit("m"), Y: quantity.One, Interpolation: formula.Linear, Points: [][2]float64{{1, 10}, {9, 90}}},
	"power": {Name: "power", X: quantity.MustUnit("m"), Y: quantity.One, Interpolation: formula.Log, Points: [][2]float64{{1, 1}, {9, 81}}},
	"sizes": {Name: "sizes", X: quantity.MustUnit("m"), Y: quantity.One, Interpolation: formula.Next, Points: [][2]float64{{1, 10}, {9, 90}}},
}

// calculate gives a formula's value in base units, or what stopped it.
func calculate(source string) (float64, error) {
	expression, err := formula.Parse(source)
	if err != nil {
		return 0, err
	}
	scope := formula.Scope{Tables: curve}
	var values []float64
	for _, name := range expression.Names() {
		q, err := quantity.Parse(known[name])
		if err != nil {
			return 0, err
		}
		scope.Units, values = append(scope.Units, q.Unit), append(values, q.Base())
	}
	checked, err := expression.Check(scope, nil)
	if err != nil {
		return 0, err
	}
	var columns [][]float64
	var uses []int
	for i := range checked.Names() {
		if i == len(values) {
			values = append(values, 1) // a dollar
		}
		columns, uses = append(columns, []float64{values[i]}), append(uses, i)
	}
	out := make([]float64, 1)
	checked.Evaluate(out, columns, uses, &formula.Scratch{})
	if math.IsNaN(out[0]) || math.IsInf(out[0], 0) {
		return 0, checked.Diagnose(values)
	}
	return out[0], nil
}

var values = map[string]float64{
	"-2^2": -4, "2^3^2": 512, "7 / 2": 3.5, "2 ** -1": 0.5, "length ^ 2": 9, "sqrt(length * length)": 3,
	`number(flow, "L/s")`: 100, `quantity(2, "km") + length`: 2003, `number(warm, "degF")`: 86, "(warm - cold) * 2": 40,
	"max(0, length)": 3, "ceil(0.1 * 3 * 10)": 3, "0.1 + 0.2 == 0.3 ? 1 : 2": 1, "zero > 0 ? 1 / zero : 5": 5,
	"zero > 0 and ln(zero) > 1 ? 1 : 2": 2, "lookup(line, length)": 30, "lookup(power, length)": 9, "lookup(sizes, length)": 90,
	`quantity(2, "kUSD_2020")`: 2000, "(max(warm, cold) - cold) * 2": 40, `number(cold + quantity(2, "K"), "degC")`: 12,
}

func TestValues(t *testing.T) {
	for source, want := range values {
		if got, err := calculate(source); err != nil || math.Abs(got-want) > 1e-13*math.Abs(want) {
			t.Errorf("%s is %v, not %v: %v", source, got, want, err)
		}
	}
}

var refusals = map[string]string{
	"power + flow":                     "the units do not agree: kW + m^3/h",
	"flow ^ b":                         "m^3/h cannot be raised to a fitted exponent",
	"2 ^ length":                       "an exponent must be a pure number",
	"ln(flow)":                         "cannot take ln of m^3/h",
	"log(a)":                           "write ln or log10",
	"sqr(a)":                           "sqrt",
	"a > 1":                            "a condition stands where a number is needed",
	"a ? 1 : 2":                        "a number stands where a condition is needed",
	"a > 1 ? power : flow":             "kW : m^3/h",
	"7 // 2":                           "divide with one /",
	"7 % 2":                            "cannot use the operator %",
	"[1, 2]":                           "a formula cannot hold this",
	"2 +":                              "cannot read the formula",
	`quantity(1, "USD")`:               "USD_20",
	`number(power, "m")`:               "kW cannot be counted in m",
	"cold * power":                     "a temperature here, or a difference",
	"max(cold, warm) * power":          "a temperature here, or a difference",
	"(a > 1 ? cold : warm) * power":    "a temperature here, or a difference",
	`(quantity(2, "K") + cold) * 2`:    "a temperature here, or a difference",
	"warm + cold":                      "a temperature here, or a difference",
	"lookup(line, length * 4)":         "12 m is outside table line, which runs from 1 m to 9 m",
	"min(1 / zero, 2)":                 "divides by zero",
	"1 / (1 / zero)":                   "divides by zero",
	"ln(zero) < 0 ? 1 : 2":             "logarithm of 0",
	"(-a) ^ b":                         "raises -1.7 to the power 0.4",
	"exp(1000) ^ 0":                    "too large",
	"a" + strings.Repeat(" + a", 1000): "limit of 2,000 nodes",
	strings.Repeat("(", 65) + "a" + strings.Repeat(")", 65): "limit of 64 deep",
}

func TestRefusals(t *testing.T) {
	for source, want := range refusals {
		if got, err := calculate(source); !problem.IsRefusal(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s gave %v, %v; want %q", source, got, err, want)
		}
	}
}

func TestJustWithinTheLimits(t *testing.T) {
	for source, want := range map[string]float64{
		"c" + strings.Repeat(" + c", 999):                       3000,
		strings.Repeat("(", 64) + "c" + strings.Repeat(")", 64): 3,
	} {
		if got, err := calculate(source); err != nil || got != want {
			t.Errorf("%.40s gave %v, %v", source, got, err)
		}
	}
}

func randomFormula(random *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"a", "b", "c", "2.5", "0.3"}[random.IntN(5)]
	}
	forms := []string{
		"%s + %s", "%s - %s", "%s * %s", "%s / %s", "(%s) ^ %s", "-%s * (%s)", "min(%s, %s)", "max(%s, %s, b)", "abs(%s - %s)",
		"(%s < 1.2345 ? %s : c)", "(not (%s >= 1.2345) or a > 9 ? b : %s)", "(%s + %s)",
	}
	return fmt.Sprintf(forms[random.IntN(len(forms))], randomFormula(random, random.IntN(depth)), randomFormula(random, depth-1))
}

// The columnar evaluator stands in for expr's own machine, so it must agree with it.
func TestAgreesWithExpr(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	compared := 0
	for range 3000 {
		source := randomFormula(random, 4)
		got, err := calculate(source)
		if problem.Has(err, problem.NotFinite) {
			continue
		}
		want, exprErr := expr.Eval(source, map[string]any{"a": 1.7, "b": 0.4, "c": 3.0})
		if compared++; err != nil || exprErr != nil || math.Abs(got-want.(float64)) > 1e-9*max(1, math.Abs(got)) {
			t.Fatalf("%s is %v (%v), but in expr %v (%v)", source, got, err, want, exprErr)
		}
	}
	if compared < 2500 {
		t.Errorf("only %d formulas were compared", compared)
	}
}

func FuzzCheck(f *testing.F) {
	for source := range values {
		f.Add(source)
	}
	for source := range refusals {
		f.Add(source[:min(len(source), 60)])
	}
	f.Fuzz(func(t *testing.T, source string) {
		_, err := calculate(source)
		if err != nil && !problem.IsRefusal(err) {
			t.Fatalf("not a refusal: %v", err)
		}
		for _, p := range problem.From(err) {
			if p.Render() == "" {
				t.Fatal("a problem with no words")
			}
		}
	})
}
