package study

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/report"
)

func (s *Subject) heading(b *strings.Builder, study string) {
	if s.Name != "" {
		fmt.Fprintln(b, problem.Printable(s.Name))
	}
	fmt.Fprintf(b, "%s · %s · catalog revision %d\n\n", s.Figure, study, s.Catalog.Revision)
}

func (s *Subject) footing(w io.Writer, b *strings.Builder) error {
	report.Warnings(b, s.Warnings)
	fmt.Fprintf(b, "\nAudit record %s\n", s.ID)
	_, err := io.WriteString(w, b.String())
	return err
}

// Write draws the tornado of the largest effects for the terminal. With top at 0 it draws all.
func (s *Sensitivity) Write(w io.Writer, top int) error {
	var b strings.Builder
	s.heading(&b, fmt.Sprintf("%s %s as it stands · each value moved by %v %%", report.Significant(s.Base, 5), s.Unit, s.Step))
	shown := s.Effects
	if top > 0 && top < len(shown) {
		shown = shown[:top]
	}
	reach := 0.0
	for _, e := range shown {
		reach = max(reach, math.Abs(e.Down.change(s.Base)), math.Abs(e.Up.change(s.Base)))
	}
	decimals := min(report.Decimals(reach, 3), 12)
	grid := &report.Grid{Align: "lrlrrl"}
	grid.Header("Value", "", "", "Lowered", "Raised", "░ lowered  █ raised")
	var notes []string
	for _, e := range shown {
		cells := []string{e.Name, report.Number(e.Value), e.Unit}
		for _, move := range []Move{e.Down, e.Up} {
			cell := report.Fixed(move.change(s.Base), decimals)
			if move.Total == nil {
				cell = "refused"
			} else if move.change(s.Base) > 0 {
				cell = "+" + cell
			}
			if cells = append(cells, cell); move.Note != "" {
				notes = append(notes, fmt.Sprintf("%s at %s: %s", e.Name, strings.TrimSpace(report.Number(move.Value)+" "+e.Unit), move.Note))
			}
		}
		grid.Row(append(cells, tornadoBar(e.Down.change(s.Base), e.Up.change(s.Base), reach))...)
	}
	b.WriteString(grid.String())
	if hidden := len(s.Effects) - len(shown); hidden > 0 {
		fmt.Fprintf(&b, "and %d with a smaller effect (--top 0 shows all)\n", hidden)
	}
	if len(notes) > 0 {
		b.WriteString("\nNotes\n")
	}
	for _, note := range notes {
		report.Wrap(&b, "  - ", note)
	}
	return s.footing(w, &b)
}

func (m Move) change(base float64) float64 {
	if m.Total == nil {
		return 0
	}
	return *m.Total - base
}

func tornadoBar(down, up, reach float64) string {
	const half = 16
	cells := []rune(strings.Repeat(" ", half) + "│" + strings.Repeat(" ", half))
	draw := func(change float64, mark rune) {
		for i := 1; change != 0 && i <= int(math.Round(half*math.Abs(change)/reach)); i++ {
			cells[half+i*int(math.Copysign(1, change))] = mark
		}
	}
	// If both go the same way, the shorter is drawn over the longer.
	draw(down, '░')
	if draw(up, '█'); math.Abs(down) < math.Abs(up) {
		draw(down, '░')
	}
	return string(cells)
}

// Write draws the statistics and the histogram for the terminal.
func (r *Simulation) Write(w io.Writer) error {
	var b strings.Builder
	r.heading(&b, fmt.Sprintf("%s samples, %s refused · seed %d", report.Fixed(float64(r.Samples), 0), report.Fixed(float64(r.Refused), 0), r.Seed))
	decimals := min(max(report.Decimals(r.P50, 4), report.Decimals(r.P90-r.P10, 3)), 12)
	number := func(value float64) string { return report.Fixed(value, decimals) }
	grid := &report.Grid{Align: "lrll"}
	grid.Row("As it stands", number(r.Base), r.Unit)
	grid.Row("P10", number(r.P10), r.Unit)
	grid.Row("P50", number(r.P50), r.Unit)
	grid.Row("P90", number(r.P90), r.Unit)
	grid.Row("Mean", number(r.Mean), r.Unit, "standard deviation "+number(r.SD))
	grid.Row(fmt.Sprintf("Contingency for %v %% confidence", r.Confidence), number(r.Contingency), r.Unit, report.Percent(r.Contingency, math.Abs(r.Base)))
	b.WriteString(grid.String() + "\n")
	tallest := 0
	for _, bin := range r.Histogram {
		tallest = max(tallest, bin.Count)
	}
	const width = 40
	bars := &report.Grid{Align: "rrll"}
	for i, bin := range r.Histogram {
		var marks []string
		for k, value := range []float64{r.P10, r.P50, r.P90} {
			if value >= bin.From && (value < bin.To || i == len(r.Histogram)-1) {
				marks = append(marks, []string{"P10", "P50", "P90"}[k])
			}
		}
		bars.Row(number(bin.From), report.Fixed(float64(bin.Count), 0), strings.Repeat("█", (width*bin.Count+tallest-1)/tallest), strings.Join(marks, " "))
	}
	b.WriteString(bars.String())
	return r.footing(w, &b)
}
