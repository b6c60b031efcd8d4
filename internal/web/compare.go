package web

import (
	"cmp"
	"fmt"
	"html/template"
	"maps"
	"math"
	"slices"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/chart"
	"github.com/costwright/costwright/internal/compare"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

type comparePage struct {
	Faults faults
	Form   []field
	*compare.Comparison
	Notes notes
	Tiles []figure
	Chart template.HTML
	scale
}

// scale writes changes to one total with the same decimals.
type scale struct {
	base     float64
	decimals int
}

// scaleFor shows the base to five digits, and the largest change to at least three.
func scaleFor(base, largest float64) scale {
	const mostDecimals = 12
	return scale{base, min(max(report.Decimals(largest, 3), report.Decimals(base, 5)), mostDecimals)}
}

// Plain writes a value.
func (s scale) Plain(value float64) string { return report.Fixed(value, s.decimals) }

// Signed writes a change.
func (s scale) Signed(change float64) string {
	if change > 0 {
		return "+" + s.Plain(change)
	}
	return s.Plain(change)
}

// Share writes a change as a percentage of the base.
func (s scale) Share(change float64) string { return report.Percent(change, math.Abs(s.base)) }

func (v *visit) comparePage() error {
	request := service.CompareRequest{A: v.value("a"), B: v.value("b"), Figure: v.value("figure")}
	var fault error
	// The list of estimates sends those that were ticked, newest first.
	switch ticked := v.r.Form["id"]; len(ticked) {
	case 0:
	case 1:
		request.A = ticked[0]
	case 2:
		request.A, request.B = ticked[1], ticked[0]
	default:
		fault = problem.New(problem.Invalid, "%d estimates were ticked", len(ticked)).WithHint("choose two")
	}
	page := comparePage{}
	var totals map[string]float64
	if request.A != "" && request.B != "" {
		if page.Comparison, fault = v.Service.Compare(v.ctx, request); fault == nil {
			page.Notes = notesOf(page.Warnings())
			page.draw()
		}
		if logged, err := v.Service.Logged(v.ctx, request.A); err == nil && logged.Result != nil {
			totals = logged.Result.Totals
		}
	}
	recent, err := v.recentEstimates()
	if err != nil {
		return err
	}
	page.Faults, page.Form = v.faults(fault), []field{
		{Name: "a", Label: "From estimate A", Value: request.A, Options: recent, Required: true},
		{Name: "b", Label: "To estimate B", Value: request.B, Options: recent, Required: true},
		v.field(nil, totalField(totals)),
	}
	return v.render(statusOf(fault), "compare", page)
}

func (v *visit) recentEstimates() ([]option, error) {
	list, err := v.Service.ListRecords(v.ctx, service.ListRecordsRequest{
		RecordFilter: service.RecordFilter{Kind: audit.KindEstimate, Outcome: audit.OK}, Limit: 100,
	})
	if err != nil {
		return nil, err
	}
	options := optionsOf("Choose…")
	for _, r := range list.Records {
		options = append(options, option{r.ID, fmt.Sprintf("%s · %s (%s)", r.Time.UTC().Format("Jan 2 15:04:05"), cmp.Or(r.Name, "Unnamed"), r.ID)})
	}
	return options, nil
}

// totalField chooses one of a result's totals, or of the usual ones.
func totalField(totals map[string]float64) field {
	f := field{Name: "figure", Label: "Total", Options: optionsOf("LCOW, or else annualized cost")}
	usual := []string{report.TotalCapital, report.TotalOperating, engine.TotalAnnualizedCost}
	for i, name := range append(usual, slices.Sorted(maps.Keys(totals))...) {
		if i < len(usual) || !slices.Contains(usual, name) {
			f.Options = append(f.Options, option{name, report.Label(name)})
		}
	}
	return f
}

func (p *comparePage) draw() {
	largest := math.Abs(p.Difference)
	waterfall := chart.Waterfall{From: chart.Item{Label: "A", Value: p.A.Value}, To: chart.Item{Label: "B", Value: p.B.Value}}
	for _, part := range p.Parts {
		largest = max(largest, math.Abs(part.Effect))
		waterfall.Changes = append(waterfall.Changes, chart.Item{Label: part.Name, Detail: compare.KindLabel(part.Kind), Value: part.Effect})
	}
	p.scale = scaleFor(p.A.Value, largest)
	waterfall.Caption = chart.Caption{Title: "From A to B", Format: p.Plain}
	p.Chart = waterfall.SVG()
	side := func(letter string, s compare.Side) figure {
		return figure{
			Label: letter + ": " + cmp.Or(s.Name, s.ID), Text: p.Plain(s.Value), Link: "/estimates/" + s.ID,
			Unit: fmt.Sprintf("%s · revision %d", s.Unit, s.Revision),
		}
	}
	p.Tiles = []figure{side("A", p.A), side("B", p.B), {Label: "B − A", Text: p.Signed(p.Difference), Unit: p.Share(p.Difference)}}
}
