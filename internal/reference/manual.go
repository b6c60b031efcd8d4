package reference

import (
	"fmt"
	"strings"

	"github.com/costwright/costwright/catalog"
)

const generated = "<!-- Generated from catalog/data. To rewrite it: go test ./internal/reference -update -->\n\n"

const introduction = `# Method reference

These are the methods in the shipped catalog. ` + "`engine methods`" + ` describes those in your own, with any changes:

~~~sh
engine methods                    # list them all
engine methods membrane           # search
engine methods reverse_osmosis    # describe one
engine methods zo.chemical_addition --variant alum --format json
~~~

An estimate states a method's inputs, in any unit of the right kind, and may override its parameters. A unit's capital cost is
its ` + "`direct_capital_cost`" + ` times the cost factor. Flows are billed at their price. Limits that say no more than that a parameter
is not negative are left out here. See also [Add your own method](add-a-method.md) and [WaterTAP](watertap.md).
`

// Manual writes the method reference as Markdown pages, by their paths below docs/.
func Manual(snapshot *catalog.Snapshot) (map[string]string, error) {
	pages := map[string]string{}
	var index strings.Builder
	index.WriteString(generated + strings.ReplaceAll(introduction, "~~~", "```"))
	for _, group := range []struct {
		path, title, about string
		zeroOrder          bool
	}{
		{"methods/equipment.md", "Equipment methods", "These price equipment whose size you know, from a design or a simulator.", false},
		{"methods/zero-order.md", "Zero-order methods", "These price a whole process step from its flow, for screening. They suit the basis `zero_order`.", true},
	} {
		var page strings.Builder
		fmt.Fprintf(&page, "%s# %s\n\n%s The [index](../methods.md) lists them.\n", generated, group.title, group.about)
		fmt.Fprintf(&index, "\n## %s\n\n%s\n\n| Method | Costs |\n|---|---|\n", group.title, group.about)
		for _, name := range snapshot.Names(catalog.Methods) {
			if strings.HasPrefix(name, "zo.") != group.zeroOrder {
				continue
			}
			m, err := Describe(snapshot, name)
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(&index, "| [%s](%s#%s) | %s |\n", code(name), group.path, strings.ReplaceAll(name, ".", ""), prose(m.Title))
			m.markdown(&page)
		}
		pages[group.path] = page.String()
	}
	pages["methods.md"] = index.String()
	return pages, nil
}

func (m *Method) markdown(b *strings.Builder) {
	first := m.Variants[0]
	fmt.Fprintf(b, "\n## %s\n\n**%s.** %s", m.Name, prose(m.Title), prose(m.about()))
	if len(m.Variants) > 1 {
		fmt.Fprintf(b, "\n\n### %s: %s\n\n", m.Name, first.Name)
	} else {
		b.WriteString(" ")
	}
	b.WriteString(prose(m.facts(first)) + "\n")
	markdownLines(b, first.lines())
	for _, v := range m.Variants[1:] {
		lines, lacks := m.changes(v)
		like := join(", ", "Otherwise as "+first.Name, prefixed("without ", strings.Join(lacks, ", ")))
		fmt.Fprintf(b, "\n### %s: %s\n\n%s\n", m.Name, v.Name, prose(sentences(m.facts(v), like)))
		markdownLines(b, lines)
	}
	b.WriteString("\n| Worked example | Gives |\n|---|---|\n")
	for _, example := range m.Examples {
		fmt.Fprintf(b, "| %s | %s |\n", join(" ", prose(example.Description), code(example.given())), code(example.gives()))
	}
}

func markdownLines(b *strings.Builder, lines []line) {
	if len(lines) > 0 {
		b.WriteString("\n| | Name | Unit, value or formula | Notes |\n|---|---|---|---|\n")
	}
	for i, l := range lines {
		section, value := "", code(l.value)
		if i == 0 || lines[i-1].section != l.section {
			section = l.section
		}
		if l.section == caveatsSection {
			value = prefixed("When ", value)
		}
		fmt.Fprintf(b, "| %s | %s | %s | %s |\n", section, code(l.name), value, prose(l.note))
	}
}

var prose = strings.NewReplacer("|", `\|`, "*", `\*`, "<", `\<`, "\n", " ").Replace

func code(text string) string {
	if text == "" {
		return ""
	}
	return "`" + strings.ReplaceAll(text, "|", `\|`) + "`"
}
