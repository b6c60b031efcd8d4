package chart

import (
	"cmp"
	"fmt"
	"html/template"
	"math"
	"slices"
)

// Item is a labelled value.
type Item struct {
	Label string
	Value float64
	// Detail is quiet text after the label, such as a share.
	Detail string
}

// Bars compares amounts, in the order given. A negative one points left.
type Bars struct {
	Caption
	Items []Item
	// Most is the most bars to draw, or 0 for 12. Past it, the smallest are added up in the last bar.
	Most int
}

// SVG draws the chart.
func (b Bars) SVG() template.HTML {
	items := gather(b.Items, b.Most)
	values := []float64{0}
	for _, item := range items {
		values = append(values, item.Value)
	}
	c := canvas{Caption: b.Caption, scale: spanning(values...)}
	c.heading()
	for _, item := range items {
		c.row(item.Label, item.Detail, c.text(item.Value), false, func(top int) {
			c.bar(0, item.Value, top, barHeight, either(item.Value < 0, amber, blue))
			if c.low < 0 {
				c.rule(0, top-2, top+barHeight+2, "")
			}
		})
	}
	return c.svg()
}

const usualMost = 12

func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

// gather keeps the largest items, in their order, and adds up the rest so that the whole stays the same.
func gather(items []Item, most int) []Item {
	most = cmp.Or(max(most, 0), usualMost)
	if len(items) <= most {
		return items
	}
	order := make([]int, len(items))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(math.Abs(items[b].Value), math.Abs(items[a].Value)) })
	large, small := order[:most-1], order[most-1:]
	slices.Sort(large)
	var kept []Item
	for _, i := range large {
		kept = append(kept, items[i])
	}
	rest := Item{Label: fmt.Sprintf("%d others", len(small))}
	for _, i := range small {
		rest.Value += items[i].Value
	}
	return append(kept, rest)
}
