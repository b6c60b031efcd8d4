package watertap

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// target is what a variant must come to: the file's values where WaterTAP reads them, and its present ones elsewhere.
type target struct {
	variant    string
	before     *engine.Declaration
	values     map[string]figure
	costFactor string
	// basis is empty unless the variant follows the general power law.
	basis string
}

// targets lists every variant, each after the one that it extends.
func (u *unit) targets() []*target {
	m := u.current()
	if m == nil {
		return nil
	}
	var targets []*target
	for _, variant := range m.Variants {
		d, err := m.Declare(variant)
		if u.Problems.Add(err); err != nil {
			return nil
		}
		t := &target{variant: variant, before: d, values: map[string]figure{}, costFactor: d.CostFactor, basis: basisOf(d)}
		for _, p := range d.Parameters {
			t.values[p.Name] = figure{p.Value, p.Source}
		}
		subtype, isOption := optionOf(u.name, variant)
		if !isOption {
			subtype = variant
		}
		if u.subtypes.Get(subtype) == nil {
			u.note("The file has no subtype %s, so that variant keeps its values.", subtype)
		} else {
			u.readSettings(t, subtype)
			u.readValues(t, subtype)
		}
		targets = append(targets, t)
	}
	slices.SortStableFunc(targets, func(a, b *target) int { return cmp.Compare(u.depth(a.variant), u.depth(b.variant)) })
	return targets
}

// depth counts the variants that one extends. Declaring them has shown that there is no circle.
func (u *unit) depth(variant string) int {
	if base := strings.TrimSpace(u.method.Get("variants", variant, "extends").String()); base != "" {
		return 1 + u.depth(base)
	}
	return 0
}

func basisOf(d *engine.Declaration) string {
	for _, step := range d.Steps {
		for basis, size := range sizes {
			if step.Name == "relative_size" && step.Formula != nil && step.Formula.String() == size {
				return basis
			}
		}
	}
	return ""
}

func (u *unit) readSettings(t *target, subtype string) {
	if like := u.costedLike(subtype); like != "" && (like == catalog.BaseVariant) != (t.basis != "") {
		u.Refuse(u.setting(subtype, costMethod), costMethod, problem.New(problem.Conflict, "the variant %s is costed by another cost_method", t.variant).
			WithHint("give these figures a subtype of their own"))
	}
	if t.basis != "" {
		if stated := u.setting(subtype, sizingBasis); stated != nil {
			t.basis = u.readBasis(stated)
		}
	}
	if isConstant(u.name, t.variant, costFactor) {
		return
	}
	if stated := u.setting(subtype, costFactor); stated != nil {
		t.costFactor = u.readCostFactor(stated)
	} else {
		u.lacks(t, subtype, costFactor, t.costFactor)
	}
}

func (u *unit) readBasis(stated *document.Node) string {
	if sizes[stated.Text] == "" {
		u.Refuse(stated, sizingBasis, problem.Unknown(sizingBasis, stated.Text, slices.Collect(maps.Keys(sizes))))
	}
	return stated.Text
}

// readCostFactor refuses a misspelt factor, which WaterTAP would quietly take as 1.
func (u *unit) readCostFactor(stated *document.Node) string {
	text := u.Text(stated, costFactor)
	if text == engine.TIC || text == engine.TPEC {
		return text
	}
	if text != "" && !strings.EqualFold(text, engine.NoCostFactor) {
		u.Refuse(stated, costFactor, problem.New(problem.UnknownName, "WaterTAP would take the cost factor %q as 1", problem.Shorten(text)).
			WithHint("write TIC, TPEC or None"))
	}
	return engine.NoCostFactor
}

func (u *unit) readValues(t *target, subtype string) {
	for _, p := range t.before.Parameters {
		if p.Key == "" || isConstant(u.name, t.variant, p.Name) {
			continue
		}
		value, entry, ok := u.parameter(subtype, p.Name)
		if p.Name == referenceState && t.basis != basisOf(t.before) {
			p.Value, p.Limits = resized(p.Value), engine.Limits{Above: &quantity.Quantity{Unit: quantity.One}}
			t.values[p.Name] = figure{p.Value, p.Source}
		}
		if entry == nil {
			u.lacks(t, subtype, p.Name, p.Value.String())
		} else if ok && u.fits(entry, p, value) && (u.added[t.variant] || !same(value.Quantity, p.Value)) {
			t.values[p.Name] = value
		}
	}
}

// fits refuses a value that could not take a parameter's place.
func (f *file) fits(entry *document.Node, p engine.Parameter, value figure) bool {
	if value.Unit.Dimension != p.Value.Unit.Dimension {
		f.Refuse(entry.Get("units"), p.Name, problem.New(problem.Dimension, "%s does not measure the same thing as %s", value.Unit, p.Value.Unit).
			WithHint("write it in %s", cmp.Or(p.Value.Unit.Text, "dimensionless")))
		return false
	}
	err := p.Limits.Check(value.Quantity)
	f.Refuse(entry.Get("value"), p.Name, err)
	return err == nil
}

// lacks deals with an entry that WaterTAP would stop for. A new variant has no value of its own to keep.
func (u *unit) lacks(t *target, subtype, name, kept string) {
	if u.added[t.variant] && name != intensity {
		u.Refuse(cmp.Or(u.subtypes.Get(subtype, capitalCost), u.subtypes.Get(subtype)), subtype, problem.New(problem.Missing, "%s is missing", name).
			WithHint("state it; a subtype's capital_cost replaces the whole of default's"))
		return
	}
	u.note("%s lacks %s, so it stays at %s.", subtype, name, kept)
}

// resized turns a flow by volume into the same flow by mass, or back, at WaterTAP's density of water.
func resized(flow quantity.Quantity) quantity.Quantity {
	const density = 1000
	byVolume, byMass := quantity.MustUnit("m^3/h"), quantity.MustUnit("kg/h")
	if flow.Unit.Dimension == byVolume.Dimension {
		return quantity.Quantity{Value: byVolume.FromBase(flow.Base()) * density, Unit: byMass}
	}
	return quantity.Quantity{Value: byMass.FromBase(flow.Base()) / density, Unit: byVolume}
}
