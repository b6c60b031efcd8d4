// Package report lays results out for people: terminal tables, workbooks, pages and CSV.
package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/costwright/costwright/engine/problem"
)

// Grid is a table for the terminal. Its cells may hold users' text.
type Grid struct {
	// Align has a letter for each column: l or r.
	Align string
	// A nil row is a rule.
	rows [][]string
}

// Row adds a row. With no cells it is a blank line.
func (g *Grid) Row(cells ...string) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		row[i] = problem.Printable(cell)
	}
	g.rows = append(g.rows, row)
}

// Rule adds a line across the table.
func (g *Grid) Rule() { g.rows = append(g.rows, nil) }

// Header adds a row with a rule beneath.
func (g *Grid) Header(cells ...string) {
	g.Row(cells...)
	g.Rule()
}

// String draws the table, without the columns that are empty.
func (g *Grid) String() string {
	const gap = 2
	widths := make([]int, len(g.Align))
	for _, row := range g.rows {
		for i, cell := range row {
			widths[i] = max(widths[i], uniseg.StringWidth(cell))
		}
	}
	whole := -gap
	for _, width := range widths {
		if width > 0 {
			whole += width + gap
		}
	}
	var b strings.Builder
	for _, row := range g.rows {
		var line strings.Builder
		if row == nil {
			line.WriteString(strings.Repeat("─", max(whole, 0)))
		}
		for i, cell := range row {
			if widths[i] == 0 {
				continue
			}
			padding := strings.Repeat(" ", widths[i]-uniseg.StringWidth(cell))
			if g.Align[i] == 'r' {
				cell, padding = padding+cell, ""
			}
			line.WriteString(cell + padding + strings.Repeat(" ", gap))
		}
		b.WriteString(strings.TrimRight(line.String(), " ") + "\n")
	}
	return b.String()
}

// Wrap writes a paragraph that starts with lead, with its further lines indented to match.
func Wrap(w io.Writer, lead, text string) {
	const width = 100
	indent := uniseg.StringWidth(lead)
	line, used := lead, indent
	for i, word := range strings.Fields(problem.Printable(text)) {
		size := uniseg.StringWidth(word)
		if i > 0 && used+1+size > width {
			fmt.Fprintln(w, line)
			line, used = strings.Repeat(" ", indent), indent
		} else if i > 0 {
			line, used = line+" ", used+1
		}
		line, used = line+word, used+size
	}
	fmt.Fprintln(w, line)
}
