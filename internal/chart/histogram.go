package chart

import (
	"html/template"
	"slices"

	"github.com/costwright/costwright/internal/report"
)

// Histogram shows how samples are spread.
type Histogram struct {
	Caption
	// Counts are the samples in bins of equal width, which run from Low to High.
	Low, High float64
	Counts    []int
	// Marks are values to point out, such as P10, P50 and P90, best given in rising order.
	Marks []Item
}

// SVG draws the chart.
func (h Histogram) SVG() template.HTML {
	const height = 170
	values := []float64{h.Low, h.High}
	for _, mark := range h.Marks {
		values = append(values, mark.Value)
	}
	c := canvas{Caption: h.Caption, scale: spanning(values...).padded()}
	samples := 0
	for _, count := range h.Counts {
		samples += count
	}
	if samples == 0 {
		return c.svg()
	}
	counted := report.Number(float64(samples)) + " samples"
	c.say("%s from %s to %s", counted, c.text(h.Low), c.text(h.High))
	// Each mark has a line of text to itself, so that close ones stay legible.
	floor := len(h.Marks)*line + 6 + height
	width, tallest := (h.High-h.Low)/float64(len(h.Counts)), slices.Max(h.Counts)
	for i, count := range h.Counts {
		if count == 0 {
			continue
		}
		from, to := h.Low+float64(i)*width, h.Low+float64(i+1)*width
		tall := max(1, height*count/tallest)
		c.printf(`<rect x="%.2f%%" y="%d" width="%.2f%%" height="%d" fill="%s" opacity=".6"><title>%s</title></rect>`,
			c.at(from), floor-tall, max(0.94*(c.at(to)-c.at(from)), 0.5), tall, blue,
			escape(c.text(from)+" to "+c.text(to)+": "+report.Percent(float64(count), float64(samples))))
	}
	for i, mark := range h.Marks {
		text, x := mark.Label+" "+c.text(mark.Value), c.at(mark.Value)
		c.say("%s", text)
		c.printf(`<text x="%.2f%%" y="%d" text-anchor="%s">%s</text>`, x, i*line+14, either(x < 62, "start", "end"), escape(text))
		// The line is faint where it may cross another mark's text.
		c.rule(mark.Value, len(h.Marks)*line, floor, ` stroke-dasharray="4 3"`)
		c.rule(mark.Value, i*line+18, len(h.Marks)*line, ` opacity=".2"`)
	}
	c.y = floor
	c.axis()
	c.note(0, c.y+13, "start", counted)
	c.note(100, c.y+13, "end", c.Unit)
	c.y += line
	return c.svg()
}
