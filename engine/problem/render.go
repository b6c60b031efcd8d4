package problem

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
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

// Within moves a problem whose place is inside a formula to the file that holds the formula at outer.
// Where the formula is not all on that line, the caret stays under the formula's own text.
func (p *Problem) Within(outer Place) *Problem {
	inner := p.Place
	p.Place = outer
	if inner.Excerpt == "" {
		return p
	}
	line := []rune(outer.Excerpt)
	start := min(max(outer.Column-1, 0), len(line))
	if before, _, found := strings.Cut(string(line[start:]), inner.Excerpt); found {
		p.Column = start + utf8.RuneCountInString(before) + inner.Column
	} else {
		p.Excerpt, p.Column = inner.Excerpt, inner.Column
	}
	return p
}
