// Package chart draws plain data as SVG, to be put inline in a page or saved as a file.
//
// A chart fills the width it is given, and its text keeps its size: positions across are percentages and positions
// down are pixels. It has no script, style or id, so it suits a strict content security policy and any number can share
// a page. Text takes the page's colour. Every figure is in the text as well as in the drawing.
package chart

import (
	"fmt"
	"html"
	"html/template"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/report"
)

// Caption is what every chart has.
type Caption struct {
	// Title names the chart for a screen reader. It is not drawn: put a heading above the chart.
	Title string
	// Unit is that of the values, such as USD_2023/m^3.
	Unit string
	// Format writes a value. It is report.Number if nil.
	Format func(float64) string
}

func (c Caption) text(value float64) string {
	if c.Format == nil {
		return report.Number(value)
	}
	return c.Format(value)
}

// The colours differ in lightness too, for print and for readers who confuse hues.
const (
	blue  = "#2f6b9a"
	amber = "#e3a455"
	grey  = "#7d8a96"
)

// Sizes in pixels.
const (
	letter    = 7 // a generous mean width of a character
	line      = 20
	rowHeight = 36
	barHeight = 10
)

// canvas is drawn from the top down.
type canvas struct {
	Caption
	scale
	body strings.Builder
	y    int
	// spoken is the chart in words.
	spoken []string
}

func escape(text string) string {
	// XML has no way to write these two, which Printable may let through.
	return html.EscapeString(strings.NewReplacer("\ufffe", "", "\uffff", "").Replace(problem.Printable(text)))
}

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(&c.body, format, args...) }

func (c *canvas) say(format string, args ...any) {
	c.spoken = append(c.spoken, fmt.Sprintf(format, args...))
}

// note writes quiet text at a percentage of the width.
func (c *canvas) note(x float64, y int, anchor, text string) {
	c.printf(`<text x="%.2f%%" y="%d" text-anchor="%s" font-size="12" opacity=".75">%s</text>`, x, y, anchor, escape(text))
}

// heading starts the chart with its unit.
func (c *canvas) heading() {
	if c.Unit != "" {
		c.note(100, c.y+13, "end", c.Unit)
		c.y += line
	}
}

// legend says what the two colours mean.
func (c *canvas) legend(blueMeans, amberMeans string) {
	x := 0
	for _, key := range [][2]string{{blue, blueMeans}, {amber, amberMeans}} {
		c.printf(`<rect x="%d" y="%d" width="10" height="10" fill="%s"/>`, x, c.y+4, key[0])
		c.printf(`<text x="%d" y="%d" font-size="12" opacity=".75">%s</text>`, x+15, c.y+13, escape(key[1]))
		x += 32 + letter*len(key[1])
	}
	// The unit shares the line if both fit on a phone.
	if c.Unit == "" || x+letter*uniseg.StringWidth(c.Unit) > 300 {
		c.y += line
	}
	c.heading()
	c.y += 4
}

// row writes a label and its figure, and calls draw with the top of the bar beneath them.
func (c *canvas) row(label, detail, figure string, bold bool, draw func(top int)) {
	weight := ""
	if bold {
		weight = ` font-weight="600"`
	}
	spoken := strings.TrimSpace(label+" "+detail) + ": " + figure
	c.say("%s", spoken)
	c.printf(`<g%s><title>%s</title>`, weight, escape(strings.TrimSpace(spoken+" "+c.Unit)))
	// A viewport shifted left cuts a long label off before it reaches the figure.
	room := letter*uniseg.StringWidth(figure) + 12
	c.printf(`<svg x="%d" y="%d" width="100%%" height="%d"><text x="%d" y="14">%s`, -room, c.y, line, room, escape(label))
	if detail != "" {
		c.printf(`<tspan dx="8" font-size="12" opacity=".75">%s</tspan>`, escape(detail))
	}
	c.printf(`</text></svg><text x="100%%" y="%d" text-anchor="end">%s</text>`, c.y+14, escape(figure))
	c.printf(`<rect y="%d" width="100%%" height="%d" opacity=".06"/>`, c.y+line, barHeight)
	draw(c.y + line)
	c.printf(`</g>`)
	c.y += rowHeight
}

// bar spans two values. One that is not empty is never too thin to see.
func (c *canvas) bar(from, to float64, top, height int, colour string) {
	const thinnest = 0.25
	if from == to || !finite(from) || !finite(to) {
		return
	}
	left, right := c.at(min(from, to)), c.at(max(from, to))
	c.printf(`<rect x="%.2f%%" y="%d" width="%.2f%%" height="%d" fill="%s"/>`,
		min(left, 100-thinnest), top, max(right-left, thinnest), height, colour)
}

// rule is an upright line at a value.
func (c *canvas) rule(value float64, top, bottom int, attributes string) {
	c.printf(`<line x1="%.2f%%" x2="%.2[1]f%%" y1="%d" y2="%d" stroke="currentColor"%s/>`, c.at(value), top, bottom, attributes)
}

func (c *canvas) axis() {
	c.printf(`<line x2="100%%" y1="%d" y2="%[1]d" stroke="currentColor" opacity=".4"/>`, c.y)
	values, texts := c.ticks()
	for i, value := range values {
		c.rule(value, c.y, c.y+4, ` opacity=".4"`)
		c.note(c.at(value), c.y+17, anchorAt(c.at(value), 10), texts[i])
	}
	c.y += line + 2
}

// anchorAt keeps text inside the chart when it is within a margin of either edge.
func anchorAt(x, margin float64) string {
	switch {
	case x < margin:
		return "start"
	case x > 100-margin:
		return "end"
	}
	return "middle"
}

func (c *canvas) svg() template.HTML {
	if len(c.spoken) == 0 {
		c.body.Reset()
		c.say("Nothing to show")
		c.note(0, 14, "start", c.spoken[0])
		c.y = line
	}
	title := c.Title
	if c.Unit != "" {
		title += ", in " + c.Unit
	}
	return template.HTML(fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" class="chart" role="img" aria-label="%s" width="100%%" height="%d" `+
		`font-family="system-ui, 'Segoe UI', Helvetica, Arial, sans-serif" font-size="13" fill="currentColor"><desc>%s.</desc>%s</svg>`,
		escape(title), c.y, escape(strings.Join(c.spoken, "; ")), c.body.String()))
}
