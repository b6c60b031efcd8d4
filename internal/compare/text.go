package compare

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/report"
)

// Write lays the comparison out for the terminal.
func (c *Comparison) Write(w io.Writer) error {
	largest := math.Abs(c.Difference)
	for _, part := range c.Parts {
		largest = max(largest, math.Abs(part.Effect))
	}
	decimals := min(max(report.Decimals(largest, 3), report.Decimals(c.B.Value, 5)), 12)
	signed := func(value float64) string {
		if text := report.Fixed(value, decimals); value <= 0 {
			return text
		}
		return "+" + report.Fixed(value, decimals)
	}
	sides := &report.Grid{Align: "llllrl"}
	for i, s := range []Side{c.A, c.B} {
		sides.Row("AB"[i:i+1], s.ID, s.Name, fmt.Sprintf("revision %d", s.Revision), report.Fixed(s.Value, decimals), s.Unit)
	}
	var warnings strings.Builder
	report.Warnings(&warnings, c.Warnings())
	if len(c.Parts) == 0 {
		_, err := fmt.Fprintf(w, "%s\n%s\nNothing that is costed differs.\n%s", c.Figure, sides, &warnings)
		return err
	}
	parts := &report.Grid{Align: "llllrr"}
	parts.Header("Kind", "What changed", "From", "To", "Effect", "Of A")
	for _, part := range c.Parts {
		parts.Row(KindLabel(part.Kind), part.Name, part.From, part.To, signed(part.Effect), report.Percent(part.Effect, math.Abs(c.A.Value)))
	}
	if len(c.Kinds) < len(c.Parts) {
		parts.Rule()
		for _, kind := range c.Kinds {
			parts.Row(KindLabel(kind.Kind), "in all", "", "", signed(kind.Effect), report.Percent(kind.Effect, math.Abs(c.A.Value)))
		}
	}
	parts.Rule()
	parts.Row("B − A", "", "", "", signed(c.Difference), report.Percent(c.Difference, math.Abs(c.A.Value)))
	_, err := fmt.Fprintf(w, "%s\n%s\n%s%s", c.Figure, sides, parts, &warnings)
	return err
}

// Warnings lists those of both sides, each under its letter.
func (c *Comparison) Warnings() (both []engine.Warning) {
	for i, s := range []Side{c.A, c.B} {
		for _, warning := range s.Warnings {
			warning.Message = "AB"[i:i+1] + ": " + warning.Message
			both = append(both, warning)
		}
	}
	return both
}

// KindLabel puts a kind of part into words.
func KindLabel(kind string) string { return strings.ReplaceAll(kind, "_", " ") }
