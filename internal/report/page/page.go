// Package page writes an estimate as a basis-of-estimate report: one HTML file that needs nothing else, has no script,
// and prints well.
package page

import (
	"cmp"
	_ "embed"
	"html/template"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/chart"
	"github.com/costwright/costwright/internal/report"
)

var (
	//go:embed page.html
	layout string
	//go:embed page.css
	styles string
)

var parsed = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"styles": func() template.CSS { return template.CSS(styles) },
		"unit":   typeset, "method": report.MethodOf, "factor": report.FactorOf, "flowCost": report.FlowCost,
		"subject": report.Subject, "remark": report.Remark,
		"plus": func(a, b float64) float64 { return a + b },
	}).Parse(layout))
})

// view is what the template reads.
type view struct {
	*report.Document
	report.Summary
	Money             report.Money
	Key               []report.Line
	Warnings, Caveats []engine.Warning
	values
}

// Write writes the report.
func Write(w io.Writer, document *report.Document) error {
	v := view{Document: document, Summary: report.Summarize(document.Result), Money: report.MoneyOf(document.Result), values: valuesOf(document)}
	lines := slices.Concat(v.Capital, v.Operating, v.Headline)
	for _, name := range []string{report.TotalCapital, report.TotalOperating, engine.TotalAnnualizedCost, engine.LCOW} {
		if i := slices.IndexFunc(lines, func(line report.Line) bool { return line.Name == name }); i >= 0 {
			v.Key = append(v.Key, lines[i])
		}
	}
	for _, warning := range document.Result.Warnings {
		if warning.Code == engine.WarnCaveat {
			v.Caveats = append(v.Caveats, warning)
		} else {
			v.Warnings = append(v.Warnings, warning)
		}
	}
	return parsed().Execute(w, v)
}

var superscripts = strings.NewReplacer("m^2", "m²", "m^3", "m³", "ft^2", "ft²", "ft^3", "ft³", "degC", "°C", "degF", "°F")

// typeset writes a unit as it is printed.
func typeset(unit string) string { return superscripts.Replace(unit) }

// Total writes one of the totals of money.
func (v view) Total(names ...string) string {
	sum := 0.0
	for _, name := range names {
		sum += v.Result.Totals[name]
	}
	return v.Money.Text(sum)
}

// figure is a chart with its heading.
type figure struct {
	Title string
	SVG   template.HTML
}

// Charts split LCOW, or the annualized cost if there is no product flow, by unit and by kind.
func (v view) Charts() []figure {
	lcowUnit := v.Result.TotalUnits[engine.LCOW]
	var figures []figure
	for i, shares := range [][]engine.Share{v.Result.Breakdown.ByUnit, v.Result.Breakdown.ByKind} {
		bars := chart.Bars{Caption: chart.Caption{Title: "Annualized cost", Unit: v.Result.Currency + "/year", Format: v.Money.Text}, Most: 10}
		for _, share := range shares {
			item := chart.Item{Label: report.ShareLabel(share), Value: share.AnnualizedCost, Detail: report.ShareOfTotal(v.Result, share)}
			if share.LCOW != nil {
				item.Value, bars.Unit = report.InDollars(*share.LCOW, lcowUnit)
				bars.Title, bars.Unit, bars.Format = "LCOW", typeset(bars.Unit), report.PerVolume(v.Result).Text
			}
			if item.Value != 0 {
				bars.Items = append(bars.Items, item)
			}
		}
		slices.SortStableFunc(bars.Items, func(a, b chart.Item) int { return cmp.Compare(b.Value, a.Value) })
		if bars.Title += []string{" by unit", " by kind"}[i]; len(bars.Items) > 0 {
			figures = append(figures, figure{bars.Title, bars.SVG()})
		}
	}
	return figures
}
