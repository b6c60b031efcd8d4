package workbook

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/quantity"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/registry"
)

func evaluate(estimate *engine.Estimate, c engine.Catalog) (*engine.Run, error) {
	plan, err := engine.Prepare(estimate, c)
	if err != nil {
		return nil, err
	}
	return plan.Evaluate(context.Background())
}

func written(run *engine.Run) []byte {
	var out bytes.Buffer
	must(0, Write(context.Background(), &out, &report.Document{Result: run.Result(0), Run: run}))
	return out.Bytes()
}

func near(text string, want float64) bool {
	got, err := strconv.ParseFloat(text, 64)
	return err == nil && math.Abs(got-want) <= 1e-9*math.Abs(want)
}

// matches checks every step, total and unit of a recalculated workbook against the engine.
func matches(t *testing.T, got sheets, run *engine.Run) {
	t.Helper()
	same := func(what, text string, want float64) {
		t.Helper()
		if !near(text, want) {
			t.Errorf("%s is %q, but the engine gives %v", what, text, want)
		}
	}
	steps := map[string]string{}
	for row := range got["Calculation"] {
		steps[got.cell("Calculation", row, 0)] = got.cell("Calculation", row, 1)
	}
	for i := range run.Plan.Figures {
		if f := &run.Plan.Figures[i]; f.Rule != engine.Stated {
			same(f.Name, steps[f.ShortName()], run.Value(i, 0))
		}
	}
	result := run.Result(0)
	summary := report.SummarizeAll(result)
	for _, line := range slices.Concat(summary.Capital, summary.Operating, summary.Headline) {
		same(line.Label, got.beside(summaryName, line.Label, 1), line.Value)
	}
	for i, unit := range result.Units {
		for column, want := range map[int]float64{
			2: unit.DirectCapitalCost, 4: unit.CapitalCost, 5: unit.FixedOperatingCost, 6: unit.VariableOperatingCost, 7: report.FlowCost(unit.FlowCosts),
		} {
			same(fmt.Sprint("column ", column, " of ", unit.Name), got.cell("Units", headRows+i, column), want)
		}
	}
}

// addAsLogged checks that a recalculation gives the engine's figures, and also every value that the file had cached.
func (o *office) addAsLogged(name string, run *engine.Run, data []byte) {
	o.add(name, data, nil, func(t *testing.T, got sheets) {
		matches(t, got, run)
		if !strings.HasPrefix(got.status(), asLogged) {
			t.Errorf("the status is %q", got.status())
		}
		for sheet, rows := range read(data) {
			for row := range rows {
				for column, cached := range rows[row] {
					now := got.cell(sheet, row, column)
					value, err := strconv.ParseFloat(cached, 64)
					if now != cached && (err != nil || !near(now, value)) && !strings.HasSuffix(got.cell(sheet, row, 1), "not taken") {
						t.Errorf("%s!%c%d is cached as %q, but recalculates as %q", sheet, 'A'+column, row+1, cached, now)
					}
				}
			}
		}
	})
}

// reindexed is a catalog with another value for one year of its index.
type reindexed struct {
	engine.Catalog
	year  int
	value float64
}

func (c reindexed) Index(name string) (*quantity.Index, error) {
	index := *must(c.Catalog.Index(name))
	index.Values = maps.Clone(index.Values)
	index.Values[c.year] = quantity.IndexValue{Value: c.value}
	return &index, nil
}

func isStale(before, after *engine.Run) bool {
	for i := range before.Plan.Figures {
		if slices.ContainsFunc(before.Plan.Figures[i].Given(), func(given int) bool { return before.Column(given)[0] != after.Column(given)[0] }) {
			return true
		}
	}
	return false
}

var countsAs = map[engine.FigureKind]engine.FigureKind{engine.KindVariable: engine.KindInput, engine.KindPrice: engine.KindParameter}

// addChanged changes an input, a parameter and an index value, each of which moves the annualized cost without
// needing a method's code to run again. It returns the kinds for which it found one.
func (o *office) addChanged(name string, run *engine.Run, data []byte, c engine.Catalog) (found []engine.FigureKind) {
	changes, latest, annualized := edits{}, run, must(run.Plan.Find(engine.TotalAnnualizedCost))
	for _, kind := range []engine.FigureKind{engine.KindInput, engine.KindParameter, engine.KindIndex} {
		for _, f := range run.Plan.Figures {
			if f.Rule != engine.Stated || f.Stated.Unit.Text == "%" || f.Kind != kind && countsAs[f.Kind] != kind {
				continue
			}
			moved, estimate, trial := quantity.Quantity{Value: f.Stated.Value * 1.07, Unit: f.Stated.Unit}, latest.Plan.Estimate, c
			if kind == engine.KindIndex {
				trial = reindexed{c, must(strconv.Atoi(f.Name[len(f.Name)-4:])), moved.Value}
			} else {
				estimate = estimate.With(f.Spot, moved.String())
			}
			if next, err := evaluate(estimate, trial); err == nil && !isStale(run, next) &&
				math.Abs(next.Value(annualized, 0)/latest.Value(annualized, 0)-1) > 1e-7 {
				changes[f.ShortName()], latest, found = moved.Value, next, append(found, kind)
				break
			}
		}
	}
	o.add(name+" changed", data, changes, func(t *testing.T, got sheets) {
		matches(t, got, latest)
		enginetest.Contains(t, got.status(), whatIf, fmt.Sprintf("Values changed: %d.", len(changes)))
	})
	return found
}

func hasCode(plan *engine.Plan) bool {
	return slices.ContainsFunc(plan.Figures, func(f engine.Figure) bool { return f.Rule == engine.ByCode })
}

// gatherCases puts the units of all the reference cases for formula methods into a few large estimates.
func gatherCases(t *testing.T, c *registry.Registry) []*engine.Estimate {
	estimates := []*engine.Estimate{
		{Basis: "zero_order", Currency: "MUSD_2020"}, {Basis: "detailed", Currency: "kUSD_2023", ProductFlow: "10 MGD"}, {Basis: "standard", ProductFlow: "1 m^3/s"},
	}
	missing, count := c.Snapshot().Names(catalog.Methods), 0
	for _, reference := range enginetest.Cases(t) {
		estimate, err := engine.ReadEstimate("", reference.Estimate)
		if err != nil || reference.Refused != nil || len(estimate.Units) != 1 || len(estimate.Variables) > 0 {
			continue
		}
		plan, unit := must(engine.Prepare(estimate, c)), estimate.Units[0]
		if missing = slices.DeleteFunc(missing, func(name string) bool { return name == plan.Units[0].Declaration.Name }); hasCode(plan) {
			continue
		}
		unit.Name, unit.Prices = fmt.Sprint("u", count), map[string]string{}
		for _, flow := range plan.Units[0].Flows {
			if price := plan.Figures[flow.Price]; price.InEstimate {
				unit.Prices[flow.Name] = price.Stated.String()
			}
		}
		into := estimates[count%len(estimates)]
		into.Units, count = append(into.Units, unit), count+1
	}
	if missing = slices.DeleteFunc(missing, func(name string) bool { return name == "quote" }); len(missing) > 0 {
		t.Errorf("no case covers %v", missing)
	}
	estimates[0].Units = append(estimates[0].Units, engine.Unit{Name: "bid", Method: "quote", Inputs: map[string]string{"direct_cost": "2 MUSD_2015"}})
	return estimates
}

func TestLibreOfficeRecalculatesToTheEnginesFigures(t *testing.T) {
	t.Parallel()
	o, c := newOffice(t), registry.New(catalog.Shipped(), nil)
	estimates := map[string]*engine.Estimate{}
	for _, reference := range enginetest.Cases(t, "plants") {
		estimates[reference.ID] = must(engine.ReadEstimate("", reference.Estimate))
	}
	for _, path := range must(filepath.Glob(enginetest.Path("examples", "*.yaml"))) {
		estimate := must(engine.ReadEstimate(path, must(os.ReadFile(path))))
		// The others need a plugin or a method to be installed first.
		if !slices.ContainsFunc(estimate.Units, func(u engine.Unit) bool { return strings.HasPrefix(u.Method, "example.") }) {
			estimates[filepath.Base(path)] = estimate
		}
	}
	for i, estimate := range gatherCases(t, c) {
		estimates[fmt.Sprint("cases ", i)] = estimate
	}
	for _, name := range slices.Sorted(maps.Keys(estimates)) {
		run := must(evaluate(estimates[name], c))
		data := written(run)
		// Once is enough for the large ones: every step is compared after the changes too.
		if !strings.HasPrefix(name, "cases") {
			o.addAsLogged(name, run, data)
		}
		// Where every input or index value reaches a method's code, none can be changed.
		wanted := []engine.FigureKind{engine.KindParameter}
		if !strings.HasSuffix(name, ".yaml") || !hasCode(run.Plan) {
			wanted = append(wanted, engine.KindInput)
		}
		if !hasCode(run.Plan) && slices.ContainsFunc(run.Plan.Figures, func(f engine.Figure) bool { return f.Kind == engine.KindIndex }) {
			wanted = append(wanted, engine.KindIndex)
		}
		found := o.addChanged(name, run, data, c)
		if slices.ContainsFunc(wanted, func(kind engine.FigureKind) bool { return !slices.Contains(found, kind) }) {
			t.Errorf("%s: could change only %v", name, found)
		}
	}
	o.recalculate()
}
