package explain

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/formula"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/report"
)

// shownDigits is enough to follow the arithmetic on a calculator.
const shownDigits = 6

// Write draws the explanation for the terminal.
func (e *Explanation) Write(w io.Writer) error {
	var b strings.Builder
	fmt.Fprintf(&b, "Estimate %s · catalog revision %d\n", e.ID, e.Catalog.Revision)
	for _, tree := range e.Figures {
		b.WriteString("\n")
		tree.draw(&b, "", "")
	}
	report.Warnings(&b, e.Warnings)
	_, err := io.WriteString(w, b.String())
	return err
}

func (n *Node) draw(b *strings.Builder, lead, indent string) {
	line := n.Label + " = " + n.Quantity()
	if n.Repeated {
		line += "  (above)"
	} else if n.Cut {
		line += "  …"
	}
	b.WriteString(lead + problem.Printable(line) + "\n")
	margin := "   "
	if len(n.Uses) > 0 {
		margin = "│  "
	}
	for _, detail := range n.Details() {
		b.WriteString(indent + margin + problem.Printable(detail) + "\n")
	}
	for i, used := range n.Uses {
		if i < len(n.Uses)-1 {
			used.draw(b, indent+"├─ ", indent+"│  ")
		} else {
			used.draw(b, indent+"└─ ", indent+"   ")
		}
	}
}

// Quantity is the node's value with its unit.
func (n *Node) Quantity() string {
	return strings.TrimSpace(report.Significant(n.Value, shownDigits) + " " + n.Unit)
}

// Details says in words, a line each, how the node got its value.
func (n *Node) Details() []string {
	var lines []string
	switch {
	case n.InCode:
		lines = append(lines, "= "+n.Formula+"  (in the method's code)")
	case n.Formula != "":
		lines = append(lines, "= "+n.Formula)
	case n.DollarYear != nil:
		d := n.DollarYear
		lines = append(lines, fmt.Sprintf("= %s, moved by %s %d / %d = %v / %v", n.Stated, d.Index, d.ToYear, d.FromYear, d.ToIndex, d.FromIndex))
	}
	if n.Description != "" {
		lines = append(lines, n.Description)
	}
	switch written := n.written(); {
	case n.InEstimate && n.Catalog != nil:
		lines = append(lines, "overridden in the estimate"+written+"; the catalog has "+n.Catalog.Value+" at "+n.Catalog.String())
	case n.InEstimate && n.Formula == "":
		lines = append(lines, "stated in the estimate"+written)
	case n.Kind == engine.KindIndex && n.Catalog != nil:
		lines = append(lines, n.Catalog.provenance())
	case n.Catalog != nil:
		lines = append(lines, n.Catalog.String())
	}
	return append(lines, n.Notes...)
}

func (n *Node) written() string {
	if n.Stated == "" || n.DollarYear != nil || n.Stated == n.Quantity() {
		return ""
	}
	return " as " + n.Stated
}

func (o *Origin) String() string { return o.Key + ", " + o.provenance() }

func (o *Origin) provenance() string {
	set := "from the proposal"
	if r := o.SetBy; r != nil {
		set = fmt.Sprintf("set in revision %d", r.Number)
		if r.Number > 1 {
			set += fmt.Sprintf(" by %s on %s (%s)", r.Author, r.Time.Format(time.DateOnly), r.Reason)
		}
	}
	return set + "; source: " + o.Source
}

func tableNote(table *formula.Table) string {
	const mostShown = 24
	points := fmt.Sprint(table.Points)
	if len(table.Points) > mostShown {
		points = fmt.Sprintf("%d points", len(table.Points))
	}
	return fmt.Sprintf("table %s, %s to %s, %s: %s; source: %s", table.Name, table.X, table.Y, table.Interpolation, points, table.Source)
}
