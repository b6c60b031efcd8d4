package problem

import (
	"fmt"
	"strings"
	"unicode"
)

// String gives file:line:column, as far as it is known.
func (p Place) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.File == "":
		return fmt.Sprintf("line %d", p.Line)
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

func (p *Problem) headline() string {
	var parts []string
	if place := p.String(); place != "" {
		parts = append(parts, place)
	}
	if p.Unit != "" {
		parts = append(parts, fmt.Sprintf("unit %q", p.Unit))
	}
	if p.Field != "" {
		parts = append(parts, p.Field)
	}
	return strings.Join(append(parts, p.Message), ": ")
}

// Render lays the problem out for a terminal: the headline, the line with a caret, and the cure.
func (p *Problem) Render() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s [%s]\n", Printable(p.headline()), p.Code)
	if p.Excerpt != "" {
		fmt.Fprintf(&b, "    %s\n", Printable(p.Excerpt))
		if p.Column > 0 && p.Column <= len(p.Excerpt)+1 {
			fmt.Fprintf(&b, "    %s^\n", strings.Repeat(" ", p.Column-1))
		}
	}
	if p.Hint != "" {
		fmt.Fprintf(&b, "    %s\n", Printable(p.Hint))
	}
	return b.String()
}

// Printable replaces control characters with spaces, so that a user's text cannot drive a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
