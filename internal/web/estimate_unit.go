package web

import (
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
)

// unitForm is one unit's part of the form.
type unitForm struct {
	// Number counts from 1.
	Number              int
	Prefix              string
	Name, Method, Title string
	Removed, Focus      bool
	// Note says why there are no inputs.
	Note      string
	Fields    []field
	Overrides fieldGroup
	// Errors are those that belong to none of the fields.
	Errors []string
}

func (f *estimateForm) unit(i int, values draftUnit) unitForm {
	u := unitForm{Number: i + 1, Prefix: unitPrefix(i), Name: values["name"], Method: values["method"], Removed: values.removed()}
	u.Focus = f.focus == u.Prefix+"removed"
	own := f.fieldsOf(values, u.Prefix, u.Name)
	u.Fields = []field{own.take("name", field{Label: "Name"}), own.take("method", field{Label: "Method", List: "methods"})}

	declaration := &engine.Declaration{}
	variant := field{Label: "Variant"}
	method, err := f.catalog.Snapshot().Method(u.Method)
	if err == nil {
		u.Title = method.Title
		if variant.Options = optionsOf("Choose…", method.Variants...); method.DefaultVariant != "" {
			variant.Options[0].Label = "Default (" + method.DefaultVariant + ")"
		}
		var declared *engine.Declaration
		if declared, err = method.Declare(values["variant"]); err == nil {
			declaration = declared
		}
	}
	if problems := faultsOf(err); len(problems) > 0 && problems[0].Field == "variant" {
		u.Note = "Choose a variant, then update the fields to see its inputs."
	} else if len(problems) > 0 {
		u.Note = problems[0].Text()
	}
	if len(variant.Options) > 2 || values["variant"] != "" || u.Title != "" && err != nil {
		u.Fields = append(u.Fields, own.take("variant", variant))
	}

	for _, input := range declaration.Inputs {
		u.Fields = append(u.Fields, own.take("inputs."+input.Name, field{Label: input.Name, Hint: inputHint(input)}))
	}
	u.Overrides = own.overrides(declaration)
	u.Fields = append(u.Fields, own.rest("Not among this variant's fields. Clear it to drop it.")...)
	for _, fault := range f.Faults {
		if fault.Anchor == "" && fault.Unit != "" && fault.Unit == problem.Shorten(u.Name) && !u.Removed {
			fault.Anchor = u.Fields[0].ID()
			u.Errors = append(u.Errors, strings.TrimPrefix(fault.Field+": ", ": ")+fault.Text())
		}
	}
	return u
}

func (s fieldSource) overrides(d *engine.Declaration) fieldGroup {
	factor := "The method's own"
	if d.CostFactor != "" {
		factor += " (" + d.CostFactor + ")"
	}
	fields := fieldGroup{s.take("cost_factor", field{Label: "Cost factor", Options: optionsOf(factor, engine.TIC, engine.TPEC, engine.NoCostFactor)})}
	parallel := field{Label: "Parallel units", Hint: "How many share the duty"}
	if i := slices.IndexFunc(d.Parameters, func(p engine.Parameter) bool { return p.Name == engine.ParallelUnits }); i >= 0 {
		parallel.Placeholder = d.Parameters[i].Value.Rounded()
	}
	if parallel.Placeholder != "" || s.left[engine.ParallelUnits] != "" {
		fields = append(fields, s.take(engine.ParallelUnits, parallel))
	}
	fields = append(fields, s.parameters(d.Parameters)...)
	for _, flow := range d.Flows {
		fields = append(fields, s.take("prices."+flow.Name, field{Label: "Price of " + flow.Name, Placeholder: "the usual one", Hint: "For this unit alone"}))
	}
	return fields
}

// inputHint says what to type: "Feed flow. With a unit, such as m^3/h; valid from 50 m^3/h".
func inputHint(input engine.Input) string {
	parts := []string{"With a unit, such as " + input.Unit.Text}
	if input.Unit.Text == "" || input.Unit.Text == "%" {
		parts[0] = "A number or a percentage"
	}
	if limits := input.Limits.String(); limits != "" && !onlyNotNegative(input.Limits) {
		parts = append(parts, limits)
	}
	if valid := input.Limits.Valid(); valid != "" {
		parts = append(parts, "valid "+valid)
	}
	if input.Description == "" {
		return strings.Join(parts, "; ")
	}
	return strings.TrimSuffix(input.Description, ".") + ". " + strings.Join(parts, "; ")
}

func onlyNotNegative(l engine.Limits) bool {
	return l.Min != nil && l.Min.Value == 0 && l.Max == nil && l.Below == nil && !l.Whole
}
