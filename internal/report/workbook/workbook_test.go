package workbook

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/registry"
)

const skidMethod = `
method: test.skid
title: Skid
source: Made up
cost_factor: TIC
inputs:
  flow: {unit: m^3/h, above: 0, max: 5000, valid: [60, 700]}
  inlet: {unit: degC, min: 0 degC}
parameters:
  spares: {value: 1, min: 0, whole: true}
  per_dollar: {value: 2 kg/USD_2015}
tables:
  by_log: {x: m^3/h, y: USD_2022, interpolation: log, points: [[50, 41000], [200, 98000], [800, 260000]]}
  by_line: {x: degC, y: kW, interpolation: linear, points: [[0, 0], [20, 7], [90, -3]]}
  by_size: {x: m^3/h, y: kUSD_2010, interpolation: next, points: [[50, 1], [200, 2], [800, 5]]}
outputs:
  outlet: {formula: 'inlet + quantity(5, "K")', unit: degF}
  mass: {formula: per_dollar * direct_capital_cost, unit: kg}
  margin: {formula: 'quantity(90, "degC") - inlet', unit: K, min: 5}
direct_capital_cost: (1 + spares) * lookup(by_log, flow) + lookup(by_size, flow * 2 / 2)
flows:
  electricity: lookup(by_line, inlet)
requires:
  - {that: spares < 5, text: There is no room for so many spares.}
caveats:
  - {when: spares == 0, text: There is no standby.}
`

const skidPlant = `
product_flow: 100 m^3/h
parameters: {wacc: 7 %}
variables: {divisor: 4, share: = 1 / divisor}
units:
  - {name: skid, method: test.skid, inputs: {flow: 100 m^3/h, inlet: 25 degC}}
  - {name: first, method: test.skid, inputs: {flow: 1200 m^3/day, inlet: 273.15 K}}
  - {name: exact, method: test.skid, inputs: {flow: 4800 m^3/day, inlet: 68 degF}}
  - {name: last, method: test.skid, inputs: {flow: 19200 m^3/day, inlet: 300 K}}
  - {name: mvc, method: compressor, inputs: {vapor_flow: '= quantity(share, "kg/s")', pressure_ratio: 1.5, efficiency: 0.8, work: 180 kW}}
`

func skidCatalog(method string) engine.Catalog {
	return registry.New(catalog.Shipped().With(must(catalog.ReadFile("skid.yaml", []byte(method)))...), nil)
}

func skidEstimate() *engine.Estimate {
	return must(engine.ReadEstimate("plant.yaml", []byte(skidPlant)))
}

// awkward holds formulas that a spreadsheet would read otherwise if they were copied as they stand.
func awkward() map[string]string {
	variables := map[string]string{"a": "2", "b": "3", "c": "2", "tenth": "0.1", "nothing": "0"}
	for i, formula := range []string{
		"-a ^ 2", "(-a) ^ 2", "a ^ b ^ c", "(a ^ b) ^ c", "a ^ -b", "a - (b - c)", "a / (b / c)", "a / b * c", "a - -b", "-(a + b) * c", "- -a",
		"ceil(tenth * 30 * (1 + 1e-13))", "ceil(b * (1 + 1e-11))", "floor(b * (1 - 1e-13))", "floor(b * (1 - 1e-11))", "ceil(-a - tenth)", "floor(-a - tenth)",
		"a ^ ceil(tenth)", "-ceil(tenth) ^ 2", "ceil(nothing)", "a < a * (1 + 1e-13) ? 1 : 2", "a < a * (1 + 1e-11) ? 1 : 2", "a >= a + 1e-13 ? 1 : 2",
		"a == a + 1e-13 ? 1 : 2", "a != a + 1e-11 ? 1 : 2", "1e-30 > nothing ? 1 : 2", "nothing <= 0 ? 1 : 2", "a - b < 0 ? 1 : 2",
		"nothing != 0 and 1 / nothing > 1 ? 1 : 2", "not (a > b) or b < c ? 1 : 2", "min(a, b, tenth) + max(-a, -b)",
		"ln(a) + log10(b) + exp(c) + sqrt(a) + abs(-b)", "nothing > 0 ? ceil(a / nothing + a + a + a + a + a + a) : 1",
		strings.Repeat("ceil(tenth + ", 60) + "a" + strings.Repeat(")", 60),
		"max(" + strings.Repeat("a, ", 300) + "b)",
		strings.Repeat("a * tenth + ", 490) + "b",
		strings.Repeat("a > b ? 1 : ", 80) + "c",
	} {
		variables[fmt.Sprint("f", i)] = "= " + formula
	}
	return variables
}

func TestLibreOfficeFollowsTheEngineInHardCases(t *testing.T) {
	t.Parallel()
	o, c := newOffice(t), skidCatalog(skidMethod)
	formulas := must(evaluate(&engine.Estimate{Variables: awkward(), Flows: map[string]string{"electricity": "1 kW"}}, c))
	o.addAsLogged("formulas", formulas, written(formulas))

	estimate := skidEstimate()
	run := must(evaluate(estimate, c))
	data := written(run)
	o.addAsLogged("tables", run, data)
	spot := func(name string) engine.Spot { return run.Plan.Figures[must(run.Plan.Find(name))].Spot }

	moved := estimate.With(spot("skid.flow"), "750 m^3/h").With(spot("skid.inlet"), "10 degC").With(spot("skid.spares"), "0").With(spot("wacc"), "8 %")
	changes := edits{"skid.flow": 750.0, "skid.inlet": 10.0, "skid.spares": 0.0, "wacc": 0.08, "by_log at 200 m^3/h": 99000.0, "indices.CEPCI.2015": 600.0}
	o.add("changed", data, changes, func(t *testing.T, got sheets) {
		matches(t, got, must(evaluate(moved, reindexed{skidCatalog(strings.Replace(skidMethod, "98000", "99000", 1)), 2015, 600})))
		enginetest.Contains(t, got.status(), whatIf, "Values changed: 6.", "valid range: 3.", "New caveats in Notes: 1.")
	})

	for _, c := range []struct {
		name  string
		value any
		says  string
	}{
		{"skid.flow", 5001.0, "skid.flow (Inputs sheet) is outside its limits"},
		{"skid.flow", 0.0, "skid.flow (Inputs sheet) is outside its limits"},
		{"skid.inlet", -0.001, "skid.inlet (Inputs sheet) is outside its limits"},
		{"skid.flow", 801.0, "skid.direct_capital_cost (Calculation sheet) cannot be calculated"},
		{"skid.flow", 49.0, "skid.direct_capital_cost (Calculation sheet) cannot be calculated"},
		{"skid.inlet", 88.0, "skid.margin (Calculation sheet) is outside its limits"},
		{"skid.spares", 1.5, "skid.spares (Parameters sheet) is outside its limits"},
		{"skid.spares", 5.0, "is a requirement that is not met"},
		{"prices.electricity", nil, "prices.electricity (Parameters sheet) is not a number"},
		{"TIC", "two", "TIC (Parameters sheet) is not a number"},
		{"indices.CEPCI.2022", -700.0, "indices.CEPCI.2022 (Indices sheet) is outside its limits"},
		{"divisor", 5.0, "mvc.efficiency_premium (Calculation sheet) is stale"},
		{"mvc.exponent", 0.71, "is stale"},
		{"indices.CEPCI.2001", 400.0, "is stale"},
	} {
		o.add(fmt.Sprint(c.name, " set to ", c.value), data, edits{c.name: c.value}, func(t *testing.T, got sheets) {
			enginetest.Contains(t, got.status(), noResult, c.says)
			enginetest.Contains(t, got.cell("Inputs", statusRow-1, 0), noResult)
			for _, shown := range []string{got.beside(summaryName, "LCOW", 1), got.beside(summaryName, "Total capital cost", 1), got.beside("Units", "last", 4)} {
				if shown != "#N/A" {
					t.Errorf("a result is shown as %q", shown)
				}
			}
		})
	}
	o.recalculate()
}

func TestFormulasStayWithinExcelsLimits(t *testing.T) {
	t.Parallel()
	estimate := &engine.Estimate{Variables: awkward()}
	for i := range 1200 {
		estimate.Units = append(estimate.Units, engine.Unit{Name: fmt.Sprint("p", i), Method: "pump", Inputs: map[string]string{"work": "1 kW"}})
	}
	count := 0
	for _, part := range unzip(written(must(evaluate(estimate, registry.New(catalog.Shipped(), nil))))) {
		if _, widths, ok := strings.Cut(string(part), "<cols>"); ok && !strings.HasPrefix(widths, `<col min="1"`) {
			t.Errorf("the columns are out of order: %.80s", widths)
		}
		for _, rest := range strings.Split(string(part), "<f>")[1:] {
			formula, _, _ := strings.Cut(rest, "</f>")
			depth, deepest := 0, 0
			for _, r := range formula {
				switch r {
				case '(':
					depth++
				case ')':
					depth--
				}
				deepest = max(deepest, depth)
			}
			if count++; len(formula) > 8192 || deepest > 64 {
				t.Fatalf("a formula is %d long and %d deep: %s", len(formula), deepest, formula)
			}
		}
	}
	if count < 1200 {
		t.Errorf("found only %d formulas", count)
	}
}

func TestTextStaysTextAndOnlyStatedValuesAreUnlocked(t *testing.T) {
	const hostile = `=HYPERLINK("x")&<b>_x0041_`
	estimate := skidEstimate()
	estimate.Name, estimate.Units[0].Name, estimate.Purpose, estimate.Assumptions = hostile, hostile, hostile+"\x00\xff\uffff", []string{hostile}
	data := written(must(evaluate(estimate, skidCatalog(skidMethod))))
	got, file := read(data), must(excelize.OpenReader(bytes.NewReader(data)))
	defer file.Close()
	if got.cell(summaryName, 0, 0) != hostile || got.rowOf("Units", hostile) < 0 || got.beside("Notes", "Assumed", 1) != hostile {
		t.Errorf("the text was changed: %q", got.cell(summaryName, 0, 0))
	}
	unlocked := 0
	for sheet, rows := range got {
		for row := range rows {
			for column := range rows[row] {
				name := fmt.Sprintf("%c%d", 'A'+column, row+1)
				formula := must(file.GetCellFormula(sheet, name))
				if strings.Contains(formula, "HYPERLINK") {
					t.Errorf("%s!%s has the formula %s", sheet, name, formula)
				}
				if protection := must(file.GetStyle(must(file.GetCellStyle(sheet, name)))).Protection; protection != nil && !protection.Locked {
					if unlocked++; formula != "" || sheet == "Calculation" {
						t.Errorf("%s!%s is unlocked", sheet, name)
					}
				}
			}
		}
	}
	if unlocked == 0 {
		t.Error("no cell can be changed")
	}
}

func TestWritingStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	run := must(evaluate(skidEstimate(), skidCatalog(skidMethod)))
	if err := Write(ctx, io.Discard, &report.Document{Result: run.Result(0), Run: run}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
