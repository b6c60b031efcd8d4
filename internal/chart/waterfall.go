package chart

import "html/template"

// Waterfall leads from one total to another by way of the changes between them.
type Waterfall struct {
	Caption
	From, To Item
	Changes  []Item
	// Most is the most changes to draw, or 0 for 12. Past it, the smallest are added up in the last one.
	Most int
}

// SVG draws the chart.
func (w Waterfall) SVG() template.HTML {
	changes := gather(w.Changes, w.Most)
	levels := []float64{w.From.Value}
	for i, change := range changes {
		levels = append(levels, levels[i]+change.Value)
	}
	near, whole := spanning(append(levels, w.To.Value)...), spanning(append(levels, w.To.Value, 0)...)
	// Small changes would vanish beside bars from zero. A bar that is cut short misleads, so the totals become marks.
	zoomed := near.high-near.low < (whole.high-whole.low)/4
	c := canvas{Caption: w.Caption, scale: whole}
	if zoomed {
		c.scale = near.padded()
	}
	total := func(item Item) {
		c.row(item.Label, item.Detail, c.text(item.Value), true, func(top int) {
			if zoomed {
				c.printf(`<circle cx="%.2f%%" cy="%d" r="6" fill="%s"/>`, c.at(item.Value), top+barHeight/2, grey)
			} else {
				c.bar(0, item.Value, top, barHeight, grey)
			}
		})
	}
	c.legend("Down", "Up")
	total(w.From)
	for i, change := range changes {
		c.row(change.Label, change.Detail, either(change.Value > 0, "+", "")+c.text(change.Value), false, func(top int) {
			c.bar(levels[i], levels[i+1], top, barHeight, either(change.Value > 0, amber, blue))
			c.rule(levels[i+1], top-2, top+barHeight+2, "")
		})
	}
	total(w.To)
	c.axis()
	return c.svg()
}
