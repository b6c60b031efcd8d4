package web

import (
	"cmp"
	"fmt"
	"html/template"
	"math"
	"strconv"
	"strings"

	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/chart"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/study"
)

type studyPage struct {
	*service.StudyBody
	study.Subject
	Record *audit.Record
	Title  string
	// Again is the form with which the study was made, filled in as it was.
	Again         string
	Tiles         []figure
	Chart         template.HTML
	Notes         notes
	Distributions []spread
	scale
}

func (v *visit) study(id string) (*audit.Record, *service.StudyBody, error) {
	record, err := v.record(id, audit.KindStudy)
	if err != nil {
		return nil, nil, err
	}
	body, err := service.DecodeStudy(record)
	return record, body, err
}

func (v *visit) studyPage() error {
	record, body, err := v.study(v.id())
	if err != nil {
		return err
	}
	page := &studyPage{StudyBody: body, Record: record}
	switch {
	case body.Sensitivity != nil:
		page.tornado(body.Sensitivity)
	case body.Simulation != nil:
		page.histogram(body.Simulation)
	default:
		v.redirect("/log/" + record.ID)
		return nil
	}
	page.Notes = notesOf(page.Warnings)
	return v.show("study", page)
}

func quantityText(value float64, unit string) string {
	return strings.TrimSpace(report.Number(value) + " " + unit)
}

func decimal(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

func (p *studyPage) tornado(s *study.Sensitivity) {
	p.Subject, p.Title = s.Subject, "Sensitivity of "+report.Label(s.Figure)
	p.Again = link("/estimates/"+p.Of+"/sensitivity", "figure", s.Figure, "step", decimal(s.Step), "only", strings.Join(p.SensitivityOptions.Only, ", "))
	tornado := chart.Tornado{Base: s.Base}
	largest := 0.0
	total := func(move study.Move) float64 { return *cmp.Or(move.Total, new(math.NaN())) }
	for _, e := range s.Effects {
		largest = max(largest, e.Swing/2)
		tornado.Swings = append(tornado.Swings, chart.Swing{Label: e.Name, Detail: quantityText(e.Value, e.Unit), Low: total(e.Down), High: total(e.Up)})
	}
	p.scale = scaleFor(s.Base, largest)
	tornado.Caption = chart.Caption{Title: p.Title, Unit: s.Unit, Format: p.Plain}
	p.Chart = tornado.SVG()
}

// Moved writes what a move does to the total.
func (p *studyPage) Moved(move study.Move) string {
	if move.Total == nil {
		return "refused"
	}
	return p.Signed(*move.Total - p.Base)
}

func (p *studyPage) histogram(s *study.Simulation) {
	p.Subject, p.Title, p.scale = s.Subject, "Risk in "+report.Label(s.Figure), scaleFor(s.Base, s.P90-s.P10)
	p.Again = link("/estimates/"+p.Of+"/risk", "from", p.Record.ID, "figure", s.Figure, "samples", strconv.Itoa(s.Samples),
		"confidence", decimal(s.Confidence), "seed", strconv.FormatUint(s.Seed, 10))
	p.Distributions = spreadsOf(p.Request.Estimate.Uncertainty)
	marks := []chart.Item{{Label: "P10", Value: s.P10}, {Label: "P50", Value: s.P50}, {Label: "P90", Value: s.P90}}
	for _, item := range append([]chart.Item{{Label: "As it stands", Value: s.Base}}, marks...) {
		p.Tiles = append(p.Tiles, figure{Label: item.Label, Text: p.Plain(item.Value), Unit: s.Unit})
	}
	p.Tiles = append(p.Tiles, figure{Label: fmt.Sprintf("Contingency for %v %%", s.Confidence), Text: p.Signed(s.Contingency), Unit: p.Share(s.Contingency)})
	if len(s.Histogram) == 0 {
		return
	}
	histogram := chart.Histogram{
		Caption: chart.Caption{Title: p.Title, Unit: s.Unit, Format: p.Plain},
		Low:     s.Histogram[0].From, High: s.Histogram[len(s.Histogram)-1].To, Marks: marks,
	}
	for _, bin := range s.Histogram {
		histogram.Counts = append(histogram.Counts, bin.Count)
	}
	p.Chart = histogram.SVG()
}
