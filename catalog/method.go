package catalog

import (
	"cmp"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/formula"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// BaseVariant is the name of a method's file without any variant laid over it.
const BaseVariant = "default"

// Method is a method's entry, from which each variant can be declared.
type Method struct {
	Name, Title, Description, Source, Digest string
	// Builtin names the Go code, such as compressor/v1, and Plugin the plugin, that calculates the method's code steps.
	Builtin, Plugin string
	Variants        []string
	// DefaultVariant is empty if an estimate must name one.
	DefaultVariant string

	snapshot *Snapshot
	entry    Entry
}

// Method reads the heading of a method. It compiles nothing.
func (s *Snapshot) Method(name string) (*Method, error) {
	entry, err := s.Entry(Key(Methods, name))
	if err != nil {
		return nil, err
	}
	root := entry.Document
	var r document.Reader
	r.Fields(root, "", slices.Concat(methodKeys, []string{
		"method", "builtin", "plugin", "variants", "default_variant", "variant_required", "examples",
	})...)
	m := &Method{
		Name: name, Title: r.Text(root.Get("title"), "title"), Description: r.Text(root.Get("description"), "description"),
		Source: r.Required(root, "source", "say where the figures come from"), Digest: s.manifest[entry.Key],
		Builtin: r.Text(root.Get("builtin"), "builtin"), Plugin: r.Text(root.Get("plugin"), "plugin"),
		DefaultVariant: r.Text(root.Get("default_variant"), "default_variant"), snapshot: s, entry: entry,
	}
	if m.Builtin != "" && m.Plugin != "" {
		r.Refuse(root.Get("plugin"), "plugin", problem.New(problem.Invalid, "a method cannot be both built in and a plugin's"))
	}
	if m.DefaultVariant == "" && !r.Flag(root.Get("variant_required"), "variant_required") {
		m.DefaultVariant, m.Variants = BaseVariant, []string{BaseVariant}
	}
	for _, variant := range r.Fields(root.Get("variants"), "variants") {
		if r.Refuse(variant.Key, "variants", checkFlowName(variant.Key.Text)); !slices.Contains(m.Variants, variant.Key.Text) {
			m.Variants = append(m.Variants, variant.Key.Text)
		}
	}
	if m.DefaultVariant != "" && !slices.Contains(m.Variants, m.DefaultVariant) {
		r.Refuse(root.Get("default_variant"), "default_variant", problem.Unknown("variant", m.DefaultVariant, m.Variants))
	} else if len(m.Variants) == 0 {
		r.Refuse(root.Get("variant_required"), "variants", problem.New(problem.Missing, "a variant is required, but there is none"))
	}
	return m, r.Problems.Err()
}

// Declare resolves and checks one variant. An empty name asks for the default.
func (m *Method) Declare(variant string) (*engine.Declaration, error) {
	variant = cmp.Or(variant, m.DefaultVariant)
	if variant == "" {
		return nil, problem.New(problem.Missing, "%s needs a variant", m.Name).In("", "variant").
			WithHint("add variant: with one of %s", strings.Join(m.Variants, ", "))
	}
	if !slices.Contains(m.Variants, variant) {
		return nil, problem.Unknown("variant", variant, m.Variants).In("", "variant")
	}
	declaration, r := m.resolve(variant)
	if err := r.Problems.Err(); err != nil {
		return nil, err
	}
	return declaration, nil
}

func (m *Method) sheet(variant string) *sheet {
	s := newSheet(m.snapshot, methodKeys)
	s.lay(layer{m.entry.Document, m.entry.Key, m.entry.Key, m.Source})
	m.layVariant(s, variant, nil)
	return s
}

func (m *Method) resolve(variant string) (*engine.Declaration, *resolver) {
	s := m.sheet(variant)
	r := newResolver(s)
	r.hasCode = m.Builtin != "" || m.Plugin != ""
	r.conditions()
	r.reachAll("costs", "outputs", "flows")
	d := &engine.Declaration{
		Name: m.Name, Variant: variant, Digest: m.Digest, CostFactor: m.costFactor(s), Flows: r.flows(),
		Title: s.heading("title"), Description: s.heading("description"), Source: s.heading("source"),
	}
	if s.byName[engine.DirectCapitalCost] == nil {
		s.Refuse(m.entry.Document, engine.DirectCapitalCost, problem.New(problem.Missing, "variant %s has no direct_capital_cost", variant).
			WithHint("give its formula, or 0 if there is none"))
	}
	d.Calculation = r.calculation()
	r.checkPricedOutputs()
	r.sortInputs(d)
	return d, r
}

func (m *Method) layVariant(s *sheet, name string, extending []string) {
	variant := m.entry.Document.Get("variants", name)
	s.Fields(variant, "variants."+name, append([]string{"extends"}, methodKeys...)...)
	extends := variant.Get("extends")
	switch base := s.Text(extends, "extends"); {
	case base == "":
	case base == name || slices.Contains(extending, base):
		s.Refuse(extends, "extends", problem.New(problem.Circular, "variant %s extends itself", base))
	case !slices.Contains(m.Variants, base):
		s.Refuse(extends, "extends", problem.Unknown("variant", base, m.Variants))
	default:
		m.layVariant(s, base, append(extending, name))
	}
	s.lay(layer{variant, m.entry.Key, m.entry.Key + "." + name, cmp.Or(variant.Get("source").String(), s.heading("source"))})
}

func (m *Method) costFactor(s *sheet) string {
	if s.headings["cost_factor"] == nil {
		s.Refuse(m.entry.Document, "cost_factor", problem.New(problem.Missing, "cost_factor is missing").
			WithHint("write TIC, TPEC or none, so that installation is counted just once"))
		return ""
	}
	factor, err := engine.ParseCostFactor(s.heading("cost_factor"))
	s.Refuse(s.headings["cost_factor"], "cost_factor", err)
	return factor
}

// flows lists the flows, and adds a step for each price of the method's own.
func (r *resolver) flows() []engine.Flow {
	var flows []engine.Flow
	for _, it := range r.items {
		if it.section != "flows" {
			continue
		}
		flow := engine.Flow{Name: strings.TrimPrefix(it.name, engine.FlowPrefix), IncludesUptime: r.Flag(it.fields["includes_uptime"], it.name)}
		flows = append(flows, flow)
		if it.fields["price"] == nil {
			continue
		}
		var want *quantity.Unit
		if rate := r.units[it.name]; rate != nil {
			want = new(quantity.PriceUnit(*rate))
		}
		r.chain = []string{it.name + ".price"}
		price := r.formula(it.fields["price"], func(e *formula.Expression, scope formula.Scope) (*formula.Formula, error) {
			return e.Check(scope, want)
		})
		if r.chain = nil; price != nil {
			r.Steps = append(r.Steps, engine.Step{
				Name: engine.PricePrefix + flow.Name, Description: "the method's own price", Unit: price.Unit(), Formula: price, Uses: price.Names(),
			})
		}
	}
	return flows
}

func (r *resolver) checkPricedOutputs() {
	for _, step := range r.Steps {
		if step.PricedAs == "" {
			continue
		}
		at := r.byName[step.Name].fields["priced_as"]
		if rate, isFlow := r.units[engine.FlowPrefix+step.PricedAs]; !isFlow {
			r.Refuse(at, step.Name, problem.New(problem.UnknownName, "the method has no flow %s", step.PricedAs).WithHint("name one of its flows"))
		} else if rate != nil && rate.Dimension != step.Unit.Dimension {
			r.Refuse(at, step.Name, problem.New(problem.Dimension, "the output is in %s, but the flow in %s", step.Unit, rate))
		}
	}
}

// sortInputs tells the inputs and parameters that the variant reads from those that it does not.
func (r *resolver) sortInputs(d *engine.Declaration) {
	for _, it := range r.items {
		switch input, isRead := r.inputs[it.name]; {
		case isRead:
			d.Inputs = append(d.Inputs, input)
		case r.reached(it):
		case it.section == "inputs":
			if input, ok := r.input(it); ok {
				d.IgnoredInputs = append(d.IgnoredInputs, input)
			}
		case it.section == "parameters" && it.fields["value"] != nil:
			if parameter, ok := r.parameter(it); ok {
				d.IgnoredParameters = append(d.IgnoredParameters, parameter)
			}
		}
	}
}
