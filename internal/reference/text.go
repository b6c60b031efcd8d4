package reference

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/report"
)

// Text lists the methods for the terminal.
func (f *Found) Text() string {
	grid := report.Grid{Align: "llr"}
	grid.Header("Method", "Title", "Variants")
	for _, m := range f.Methods {
		count := ""
		if len(m.VariantNames) > 1 {
			count = fmt.Sprint(len(m.VariantNames))
		}
		grid.Row(m.Name, m.Title, count)
	}
	return grid.String()
}

// Only narrows the description to one variant and its examples.
func (m *Method) Only(variant string) error {
	i := slices.IndexFunc(m.Variants, func(v Variant) bool { return v.Name == variant })
	if i < 0 {
		return problem.Unknown("variant", variant, m.VariantNames)
	}
	m.Variants = m.Variants[i : i+1]
	m.Examples = slices.DeleteFunc(m.Examples, func(e Example) bool {
		return e.Variant != variant && (e.Variant != "" || variant != m.DefaultVariant)
	})
	return nil
}

// Text describes the method for the terminal: the first variant in full, and the others by how they differ from it.
func (m *Method) Text() string {
	var b strings.Builder
	report.Wrap(&b, "", join(": ", m.Name, m.Title))
	first := m.Variants[0]
	if len(m.VariantNames) == 1 {
		report.Wrap(&b, "", join(" ", m.about(), m.facts(first)))
	} else {
		report.Wrap(&b, "", m.about())
		report.Wrap(&b, "Variants: ", strings.Join(m.VariantNames, ", "))
		heading(&b, "Variant "+first.Name, m.facts(first))
	}
	writeLines(&b, first.lines())
	for _, v := range m.Variants[1:] {
		lines, lacks := m.changes(v)
		heading(&b, fmt.Sprintf("Variant %s, where it differs from %s", v.Name, first.Name), m.facts(v))
		if len(lacks) > 0 {
			report.Wrap(&b, "Without: ", strings.Join(lacks, ", "))
		}
		writeLines(&b, lines)
	}
	if len(m.Examples) > 0 {
		heading(&b, "Worked examples", "")
	}
	for _, example := range m.Examples {
		fmt.Fprintln(&b)
		if example.Description != "" {
			report.Wrap(&b, "  ", example.Description)
		}
		report.Wrap(&b, "  Given  ", example.given())
		report.Wrap(&b, "  gives  ", example.gives())
	}
	return b.String()
}

func heading(w io.Writer, title, text string) {
	fmt.Fprintf(w, "\n%s\n%s\n", title, strings.Repeat("─", len(title)))
	if text != "" {
		report.Wrap(w, "", text)
	}
}

func writeLines(w io.Writer, lines []line) {
	widths := map[string]int{}
	for _, l := range lines {
		widths[l.section] = max(widths[l.section], len(l.name))
	}
	for i, l := range lines {
		if i == 0 || lines[i-1].section != l.section {
			fmt.Fprintf(w, "\n%s\n", l.section)
		}
		lead := fmt.Sprintf("  %-*s  ", widths[l.section], l.name)
		switch {
		case l.section == caveatsSection && l.value != "":
			report.Wrap(w, "  - ", "When "+l.value+": "+l.note)
		case l.name == "":
			report.Wrap(w, "  - ", join(": ", l.value, l.note))
		default:
			report.Wrap(w, lead, l.value)
			if l.note != "" {
				report.Wrap(w, strings.Repeat(" ", len(lead)+2), l.note)
			}
		}
	}
}
