package watertap

import (
	"cmp"
	"slices"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// apply brings every variant to its target. Default's values go where the method states them, which other variants
// may inherit; each variant that then differs from its target gets a value of its own.
func (u *unit) apply(targets []*target) {
	if slices.ContainsFunc(targets, func(t *target) bool { return t.basis != basisOf(t.before) }) {
		for _, t := range targets {
			u.applyBasis(t)
		}
	}
	for _, t := range targets {
		if t.variant == catalog.BaseVariant {
			u.applyShared(t)
		}
	}
	for _, t := range targets {
		u.applyOwn(t)
	}
	for _, t := range targets {
		u.listChanges(t)
	}
}

// applyBasis gives a variant its own size and reference size, so that it cannot inherit one by mass and one by volume.
func (u *unit) applyBasis(t *target) {
	if t.basis == "" {
		return
	}
	if t.basis != basisOf(t.before) {
		u.resizeExamples(t)
	}
	if t.basis == "flow_mass" {
		u.method = appended(u.method, document.Text("mass_flow"), "variants", t.variant, "uses")
	}
	u.method = put(u.method, t.values[referenceState], "variants", t.variant, "parameters", referenceState).
		With(document.Text(sizes[t.basis]), "variants", t.variant, "let", "relative_size")
}

func (u *unit) applyShared(t *target) {
	own := u.method.Get("variants", t.variant)
	if t.costFactor != t.before.CostFactor && own.Get(costFactor) == nil {
		u.method = u.method.With(document.Text(t.costFactor), costFactor)
	}
	for _, p := range t.before.Parameters {
		value := t.values[p.Name]
		if !same(value.Quantity, p.Value) && own.Get("parameters", p.Name) == nil {
			u.method = put(u.method, value, "parameters", p.Name)
		}
	}
}

func (u *unit) applyOwn(t *target) {
	now := u.declare(t.variant)
	if now == nil {
		return
	}
	if now.CostFactor != t.costFactor {
		u.method = u.method.With(document.Text(t.costFactor), "variants", t.variant, costFactor)
	}
	for _, p := range now.Parameters {
		// A new variant states even a value that it could inherit, so that the file is its source.
		value, wanted := t.values[p.Name]
		if wanted && (!same(value.Quantity, p.Value) || u.added[t.variant] && value.source != p.Source) {
			u.method = put(u.method, value, "variants", t.variant, "parameters", p.Name)
		}
	}
}

// resizeExamples restates the reference size that a variant's examples were worked with, on its new basis.
func (u *unit) resizeExamples(t *target) {
	examples := u.method.Get("examples")
	i := slices.IndexFunc(t.before.Parameters, func(p engine.Parameter) bool { return p.Name == referenceState })
	if examples.IsNull() || i < 0 {
		return
	}
	items := slices.Clone(examples.Items)
	for j, example := range items {
		if cmp.Or(example.Get("variant").String(), catalog.BaseVariant) != t.variant {
			continue
		}
		size, err := quantity.Parse(example.Get("parameters", referenceState).String())
		if err != nil {
			size = t.before.Parameters[i].Value
		}
		items[j] = example.With(document.Text(resized(size).String()), "parameters", referenceState)
	}
	u.method = u.method.With(list(items...), "examples")
}

// listChanges reports what the variant really has now, and refuses it if that is not its target.
func (u *unit) listChanges(t *target) {
	after := u.declare(t.variant)
	if after == nil {
		return
	}
	changed := func(name, old, now string, differs bool) {
		if u.added[t.variant] {
			old, differs = "", now != "" && !isConstant(u.name, t.variant, name)
		}
		if differs {
			u.Changes = append(u.Changes, Change{t.variant, name, old, now})
		}
	}
	changed(costFactor, t.before.CostFactor, after.CostFactor, t.before.CostFactor != after.CostFactor)
	changed(sizingBasis, basisOf(t.before), basisOf(after), basisOf(t.before) != basisOf(after))
	for _, old := range t.before.Parameters {
		i := slices.IndexFunc(after.Parameters, func(p engine.Parameter) bool { return p.Name == old.Name })
		if i < 0 || old.Key == "" {
			continue
		}
		now := after.Parameters[i].Value
		if !same(now, t.values[old.Name].Quantity) {
			u.Refuse(nil, old.Name, problem.New(problem.Conflict, "%s would read %s as %s", u.name, t.values[old.Name], now).
				WithHint("take the unit key off that parameter in the catalog"))
		}
		changed(old.Name, old.Value.String(), now.String(), !same(old.Value, now))
	}
}
