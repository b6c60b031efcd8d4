package reference

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// line is one entry of a description, for the terminal and the manual alike. Its name and value are code.
type line struct{ section, name, value, note string }

const (
	formulasSection = "Formulas"
	caveatsSection  = "Caveats"
)

// lines lays out a variant, section by section.
func (v Variant) lines() []line {
	var lines []line
	for _, input := range v.Inputs {
		lines = append(lines, line{"Inputs", input.Name, cmp.Or(input.Unit, "dimensionless"), sentences(input.Description, input.Limits.Text)})
	}
	for _, p := range v.Parameters {
		// Most parameters only have to be positive, which would crowd out the limits that matter.
		limits := p.Limits.Text
		if l := p.Limits; l.Max+l.Below+l.ValidMin+l.ValidMax == "" && strings.HasPrefix(l.Min+l.Above+" ", "0 ") {
			limits = ""
		}
		lines = append(lines, line{"Parameters", p.Name, p.Value, sentences(p.Description, limits, v.credit(p.Source))})
	}
	for _, t := range v.Tables {
		points := make([]string, len(t.Points))
		for i, point := range t.Points {
			points[i] = fmt.Sprintf("(%.10g, %.10g)", point[0], point[1])
		}
		axes := fmt.Sprintf("%s → %s, %s", cmp.Or(t.X, "dimensionless"), cmp.Or(t.Y, "dimensionless"), t.Interpolation)
		lines = append(lines, line{"Tables", t.Name, axes, sentences(strings.Join(points, ", "), v.credit(t.Source))})
	}
	for _, step := range v.Formulas {
		lines = append(lines, step.line(formulasSection, ""))
	}
	for _, step := range v.Outputs {
		lines = append(lines, step.line("Outputs", cmp.Or(prefixed("Reported as an annual cost, at the price of ", step.PricedAs), prefixed("In ", step.Unit))))
	}
	for _, flow := range v.Flows {
		note := prefixed("Priced at ", flow.OwnPrice)
		if flow.IncludesUptime {
			note = sentences(note, "An annual average, so utilization does not apply")
		}
		lines = append(lines, flow.line("Flows", note))
	}
	for _, c := range v.Requires {
		lines = append(lines, line{"Refused unless", "", c.Formula, c.Text})
	}
	for _, c := range v.Caveats {
		lines = append(lines, line{caveatsSection, "", c.Formula, c.Text})
	}
	return lines
}

// credit names a source that is not the variant's own.
func (v Variant) credit(source string) string {
	if source == v.Source {
		return ""
	}
	return "Source: " + source
}

func (s Step) line(section, note string) line {
	return line{section, s.Name, "= " + cmp.Or(s.Formula, "code("+strings.Join(s.From, ", ")+")"), sentences(s.Description, s.Limits.Text, note)}
}

// changes lays out what a variant has that the first does not, and names what it lacks.
func (m *Method) changes(v Variant) (lines []line, lacks []string) {
	first, own := m.Variants[0].lines(), v.lines()
	for _, l := range first {
		if !slices.ContainsFunc(own, func(o line) bool { return o == l || l.name != "" && o.name == l.name && o.section == l.section }) {
			lacks = append(lacks, cmp.Or(l.name, fmt.Sprintf("“%s”", opening(l.note))))
		}
	}
	return slices.DeleteFunc(own, func(l line) bool { return slices.Contains(first, l) }), lacks
}

// opening is enough of a caveat to tell it from the others.
func opening(text string) string {
	const most = 6
	if all := strings.Fields(text); len(all) > most {
		return strings.Join(all[:most], " ") + "…"
	}
	return text
}

// facts says what is peculiar to a variant, apart from its lines.
func (m *Method) facts(v Variant) string {
	facts := []string{unless(v.Title, m.Title), unless(v.Description, m.Description), prefixed("Source: ", unless(v.Source, m.Source))}
	if first := m.Variants[0]; v.Name == first.Name || v.CostFactor != first.CostFactor {
		facts = append(facts, "Cost factor: "+v.CostFactor)
	}
	return sentences(facts...)
}

// about says where a method comes from, and how a variant is chosen.
func (m *Method) about() string {
	facts := []string{m.Description, "Source: " + m.Source}
	switch m.Kind {
	case "builtin":
		facts = append(facts, "Calculated by the built-in code "+m.Code)
	case "plugin":
		facts = append(facts, "Calculated by the plugin "+m.Code)
	}
	if m.DefaultVariant == "" {
		facts = append(facts, "An estimate must name a variant")
	} else if len(m.VariantNames) > 1 {
		facts = append(facts, "Without a variant, an estimate gets "+m.DefaultVariant)
	}
	return sentences(facts...)
}

// given and gives are an example's two sides.
func (e Example) given() string {
	return join(", ", prefixed("variant: ", e.Variant), prefixed("parallel_units: ", e.ParallelUnits), pairs(e.Inputs), pairs(e.Parameters))
}

func (e Example) gives() string { return pairs(e.Expect) }

func pairs(values map[string]string) string {
	var written []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		written = append(written, name+": "+values[name])
	}
	return strings.Join(written, ", ")
}

func sentences(parts ...string) string {
	for i, part := range parts {
		if part = strings.TrimSpace(part); part == "" {
			continue
		}
		for _, limit := range []string{"at ", "above ", "below ", "a whole ", "valid "} {
			if strings.HasPrefix(part, limit) {
				part = strings.ToUpper(part[:1]) + part[1:]
			}
		}
		parts[i] = strings.TrimSuffix(part, ".") + "."
	}
	return join(" ", parts...)
}

func prefixed(prefix, text string) string {
	if text == "" {
		return ""
	}
	return prefix + text
}

func unless(text, known string) string {
	if text == known {
		return ""
	}
	return text
}
