package chart

import (
	"cmp"
	"fmt"
	"html/template"
	"math"
	"slices"
)

// Swing is what moving one value down and up does to a total.
type Swing struct {
	Label string
	// Detail is quiet text after the label, such as "8 to 12 MGD".
	Detail string
	// Low and High are the total with the value lowered and raised. NaN stands for a side that was refused.
	Low, High float64
}

// Tornado ranks swings about a base, widest first.
type Tornado struct {
	Caption
	Base   float64
	Swings []Swing
	// Most is the most swings to draw, or 0 for 12.
	Most int
}

// SVG draws the chart.
func (t Tornado) SVG() template.HTML {
	swings := slices.Clone(t.Swings)
	slices.SortStableFunc(swings, func(a, b Swing) int { return cmp.Compare(t.width(b), t.width(a)) })
	swings = swings[:min(len(swings), cmp.Or(max(t.Most, 0), usualMost))]
	values := []float64{t.Base}
	for _, swing := range swings {
		values = append(values, swing.Low, swing.High)
	}
	c := canvas{Caption: t.Caption, scale: spanning(values...).padded()}
	if len(swings) == 0 {
		return c.svg()
	}
	c.legend("Lowered", "Raised")
	c.say("Base: %s", c.text(t.Base))
	c.note(c.at(t.Base), c.y+12, anchorAt(c.at(t.Base), 20), "Base "+c.text(t.Base))
	c.y += line
	for _, swing := range swings {
		c.row(swing.Label, swing.Detail, t.side(swing.Low)+" to "+t.side(swing.High), false, func(top int) {
			// Two bars on one side of the base would hide one another.
			height, drop := barHeight, 0
			if (swing.Low-t.Base)*(swing.High-t.Base) > 0 {
				height, drop = barHeight/2, barHeight/2
			}
			c.bar(t.Base, swing.Low, top, height, blue)
			c.bar(t.Base, swing.High, top+drop, height, amber)
			c.rule(t.Base, top-2, top+barHeight+2, "")
		})
	}
	c.axis()
	if hidden := len(t.Swings) - len(swings); hidden > 0 {
		c.note(0, c.y+14, "start", fmt.Sprintf("Not shown: %d with less effect", hidden))
		c.y += line
	}
	return c.svg()
}

func (t Tornado) width(swing Swing) float64 {
	low, high := t.Base, t.Base
	for _, value := range []float64{swing.Low, swing.High} {
		if finite(value) {
			low, high = min(low, value), max(high, value)
		}
	}
	return high - low
}

func (t Tornado) side(value float64) string {
	if math.IsNaN(value) {
		return "refused"
	}
	return t.text(value)
}
