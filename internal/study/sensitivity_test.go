package study_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/study"
)

func TestEveryMoveEqualsTheEstimateWithThatValue(t *testing.T) {
	c := enginetest.Catalog(t)
	base := enginetest.Evaluate(t, c, enginetest.Example(t, "zld.yaml"))
	s, err := study.Sensitive(t.Context(), base, study.SensitivityOptions{}, quietly)
	if err != nil {
		t.Fatal(err)
	}
	kinds := map[engine.FigureKind]int{}
	for i, e := range s.Effects {
		if kinds[e.Kind]++; i > 0 && e.Swing > s.Effects[i-1].Swing {
			t.Errorf("%s is out of order", e.Name)
		}
		figure, _ := base.Plan.Find(e.Name)
		for _, move := range []study.Move{e.Down, e.Up} {
			text := quantity.Quantity{Value: move.Value, Unit: quantity.MustUnit(e.Unit)}.String()
			want, err := engine.Cost(t.Context(), base.Plan.Estimate.With(base.Plan.Figures[figure].Spot, text), c)
			if (err != nil) != (move.Total == nil) {
				t.Errorf("%s at %s: alone %v, but here %q", e.Name, text, err, move.Note)
			} else if err == nil {
				enginetest.Near(t, e.Name+" at "+text, *move.Total, want.Totals[engine.LCOW], 1e-10)
			}
		}
	}
	if len(kinds) != 4 || kinds[engine.KindPrice] != 3 {
		t.Errorf("moved %v", kinds)
	}
}

func TestMovesKeepWithinLimits(t *testing.T) {
	base := enginetest.Evaluate(t, enginetest.Catalog(t), `{parameters: {utilization_factor: 0.95}, units: [
{name: nf, method: zo.nanofiltration, parallel_units: 2, inputs: {flow_in: 1 MGD}},
{name: c, method: compressor, inputs: {vapor_flow: 1 kg/s, pressure_ratio: 2, efficiency: 0.95, work: 1 kW}}]}`)
	options := study.SensitivityOptions{Only: []string{"utilization_factor", "nf.parallel_units", "c.efficiency", "prices"}}
	s, err := study.Sensitive(t.Context(), base, options, quietly)
	if err != nil || len(s.Effects) != 4 {
		t.Fatal(s, err)
	}
	effect := func(name string) study.Effect {
		return s.Effects[slices.IndexFunc(s.Effects, func(e study.Effect) bool { return e.Name == name })]
	}
	if e := effect("utilization_factor"); e.Up.Value != 1 || e.Up.Total == nil {
		t.Errorf("%+v", e)
	}
	if e := effect("nf.parallel_units"); e.Down.Value != 1 || e.Up.Value != 3 {
		t.Errorf("%+v", e)
	}
	var text strings.Builder
	if err := s.Write(&text, 0); err != nil {
		t.Fatal(err)
	}
	enginetest.Contains(t, text.String(), "c.efficiency at 1.045: refused", "below 1", "░│")
	for _, bad := range []study.SensitivityOptions{{Only: []string{"nff"}}, {Step: 100}, {Figure: engine.LCOW}} {
		if _, err := study.Sensitive(t.Context(), base, bad, quietly); !problem.IsRefusal(err) {
			t.Errorf("%+v gave %v", bad, err)
		}
	}
}
