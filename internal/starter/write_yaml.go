package starter

import (
	"bytes"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
)

// writeYAML lays the lines out itself, since what an estimate may add is written as comments, ready to uncomment.
func (s *Starter) writeYAML(b *bytes.Buffer) {
	if s.yaml != nil {
		b.Write(s.yaml)
		return
	}
	line := func(lead, key, value, comment string) {
		text := strings.TrimRight(lead+scalar(key)+": "+scalar(value), " ")
		if comment = oneLine(comment); comment != "" {
			text = fmt.Sprintf("%-42s # %s", text, comment)
		}
		fmt.Fprintln(b, text)
	}
	e := s.estimate
	fmt.Fprintf(b, "# %s\n# `engine estimate FILE` costs this file, and `engine methods NAME` describes a method.\n", fromExamples)
	line("", "name", e.Name, "")
	line("", "basis", e.Basis, aboutBasis)
	line("", "currency", e.Currency, "")
	line("# ", engine.ProductFlow, "1000 m^3/h", aboutProduct)
	line("# ", "prices", "", "in place of the catalog's")
	line("#   ", engine.Electricity, "0.1 "+e.Currency+"/kWh", "")
	if len(e.Exclusions) > 0 {
		line("", "exclusions", "", "")
	}
	for _, exclusion := range e.Exclusions {
		fmt.Fprintf(b, "  - %s\n", scalar(exclusion))
	}
	fmt.Fprint(b, "\nunits:")
	for _, u := range s.units {
		d := u.declaration
		fmt.Fprintln(b)
		line("  - ", "name", u.Name, "")
		line("    ", "method", u.Method, d.Title)
		if others := u.method.Variants; u.Variant != "" {
			line("    ", "variant", u.Variant, "")
		} else if len(others) > 1 {
			line("    # ", "variant", d.Variant, aboutVariants(u))
		}
		if len(d.Inputs) > 0 {
			line("    ", "inputs", "", "")
		}
		for _, input := range d.Inputs {
			line("      ", input.Name, u.Inputs[input.Name], aboutInput(input))
		}
		if len(u.Prices) > 0 {
			line("    ", "prices", "", "")
		}
		for _, flow := range slices.Sorted(maps.Keys(u.Prices)) {
			line("      ", flow, u.Prices[flow], "REPLACE: the catalog has no price for it")
		}
		parameters := slices.DeleteFunc(slices.Clone(d.Parameters), func(p engine.Parameter) bool { return p.Key == "" })
		if len(parameters) > 0 {
			line("    # ", "parameters", "", "the catalog's values; uncomment only those that you change")
		}
		for _, p := range parameters {
			line("    #   ", p.Name, p.Value.String(), p.Description)
		}
	}
}

func aboutVariants(u unit) string {
	const mostNamed = 6
	others := slices.DeleteFunc(slices.Clone(u.method.Variants), func(name string) bool { return name == u.declaration.Variant })
	if len(others) > mostNamed {
		return fmt.Sprintf("`engine methods %s` lists %d others", u.Method, len(others))
	}
	return "or " + strings.Join(others, ", ")
}

func aboutInput(input engine.Input) string {
	if valid := input.Limits.Valid(); valid != "" {
		return strings.TrimPrefix(input.Description+"; valid "+valid, "; ")
	}
	return input.Description
}

var plainScalar = regexp.MustCompile(`^(-?[0-9A-Za-z_][-+0-9A-Za-z_ .,/*^()%]*)?$`)

// scalar quotes what YAML might not read as it stands. The escapes that Go writes are all YAML's too.
func scalar(text string) string {
	if plainScalar.MatchString(text) && !strings.EqualFold(text, "null") {
		return text
	}
	return strconv.Quote(text)
}

func oneLine(text string) string { return strings.Join(strings.Fields(problem.Printable(text)), " ") }
