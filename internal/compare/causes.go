package compare

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/quantity"
)

// value is a stated figure that both estimates have, and that differs.
type value struct {
	figures [2]int
	cause   int
}

// findValues makes a cause of each stated value that differs. A catalog value that several units read is one cause.
func (m *mixer) findValues() {
	a, b := m.sides[0], m.sides[1]
	causeOf := map[Part]int{}
	for i := range a.plan.Figures {
		f := &a.plan.Figures[i]
		j, common := b.byName[f.Name]
		if !common || !isStated(f) {
			continue
		}
		g := &b.plan.Figures[j]
		if !isStated(g) || f.Unit.Dimension != g.Unit.Dimension || m.belongsToOtherMethod(f, g) {
			continue
		}
		part, differs := m.valueCause(f, g, quantity.Equal(a.value(i), b.value(j)))
		if !differs {
			continue
		}
		if _, known := causeOf[part]; !known {
			causeOf[part] = m.addCause(part)
		}
		m.values = append(m.values, value{[2]int{i, j}, causeOf[part]})
	}
}

func isStated(f *engine.Figure) bool { return f.Statable() || f.Rule == engine.Stated }

// belongsToOtherMethod is true of two parameters that share a name, but not a method and variant.
func (m *mixer) belongsToOtherMethod(f, g *engine.Figure) bool {
	if f.Kind != engine.KindParameter || f.Spot.Unit == 0 || g.Spot.Unit == 0 {
		return false
	}
	return methodOf(&m.sides[0].plan.Units[f.Spot.Unit-1]) != methodOf(&m.sides[1].plan.Units[g.Spot.Unit-1])
}

func methodOf(unit *engine.PlannedUnit) string {
	if d := unit.Declaration; d.Variant != "default" {
		return d.Name + " (" + d.Variant + ")"
	}
	return unit.Declaration.Name
}

var kindOfFigure = map[engine.FigureKind]string{
	engine.KindVariable: KindInput, engine.KindInput: KindInput, engine.KindParameter: KindParameter,
	engine.KindPrice: KindPrice, engine.KindIndex: KindIndex,
}

func (m *mixer) valueCause(f, g *engine.Figure, equal bool) (part Part, differs bool) {
	a, b := m.sides[0], m.sides[1]
	part = Part{Kind: kindOfFigure[f.Kind], Name: f.ShortName(), From: a.written(f), To: b.written(g)}
	// The same amount in other units is no change, nor is the same formula: what it reads carries any.
	sameAmount := f.Rule == engine.Stated && g.Rule == engine.Stated &&
		f.Stated.Unit.Year == g.Stated.Unit.Year && quantity.Equal(f.Stated.Base(), g.Stated.Base())
	fromCatalog := !f.InEstimate && !g.InEstimate
	switch {
	case sameAmount && !equal && a.plan.Basis.Index != b.plan.Basis.Index:
		return Part{Kind: KindIndex, Name: "cost index", From: a.plan.Basis.Index, To: b.plan.Basis.Index}, true
	case sameAmount, part.From == part.To:
		return part, false
	case fromCatalog && f.Parameter.Key == g.Parameter.Key:
		part.Name = f.Parameter.Key
	case fromCatalog && f.Spot.Unit == 0 && a.plan.Basis.Name != b.plan.Basis.Name:
		part.Kind = KindBasis
	}
	return part, true
}

// owners lists the units and plant flows of both estimates, in an order that does not depend on which is first.
func (m *mixer) owners() []owner {
	owners := slices.AppendSeq(slices.Collect(maps.Keys(m.sides[0].terms)), maps.Keys(m.sides[1].terms))
	slices.SortFunc(owners, func(x, y owner) int { return strings.Compare(fmt.Sprint(x), fmt.Sprint(y)) })
	return slices.Compact(owners)
}

// ownerCause says what else than its values has changed in a unit or a plant flow.
func (m *mixer) ownerCause(o owner) Part {
	a, b := m.sides[0], m.sides[1]
	if o.flow {
		part := Part{Kind: KindInput, Name: engine.FlowPrefix + o.name}
		part.From, part.To = cmp.Or(a.plan.Estimate.Flows[o.name], "none"), cmp.Or(b.plan.Estimate.Flows[o.name], "none")
		return part
	}
	if a.terms[o] == nil {
		_, added := b.unitNamed(o.name)
		return Part{Kind: KindAdded, Name: o.name, To: methodOf(added)}
	}
	written, was := a.unitNamed(o.name)
	if b.terms[o] == nil {
		return Part{Kind: KindRemoved, Name: o.name, From: methodOf(was)}
	}
	rewritten, now := b.unitNamed(o.name)
	if methodOf(was) != methodOf(now) {
		return Part{Kind: KindMethod, Name: o.name, From: methodOf(was), To: methodOf(now)}
	}
	var reasons []Part
	if formulasOf(was) != formulasOf(now) {
		reasons = append(reasons, Part{Kind: KindMethod, Name: "method", From: versionOf(was), To: versionOf(now)})
	}
	if was.CostFactor != now.CostFactor {
		reasons = append(reasons, Part{Kind: KindParameter, Name: "cost_factor", From: was.CostFactor, To: now.CostFactor})
	}
	for i := range min(len(was.Flows), len(now.Flows)) {
		if f, g := &a.plan.Figures[was.Flows[i].Price], &b.plan.Figures[now.Flows[i].Price]; f.Name != g.Name && was.Flows[i].Name == now.Flows[i].Name {
			name := was.Flows[i].Name
			reasons = append(reasons, Part{Kind: KindPrice, Name: engine.PricePrefix + name,
				From: cmp.Or(written.Prices[name], a.written(f)), To: cmp.Or(rewritten.Prices[name], b.written(g))})
		}
	}
	if len(reasons) == 0 {
		// Its code or tables have changed, or it reads a unit whose method has.
		reasons = append(reasons, Part{Kind: KindMethod, Name: "method, or one that it reads", From: versionOf(was), To: versionOf(now)})
	}
	part := reasons[0]
	for _, reason := range reasons[1:] {
		part.Name, part.From, part.To = part.Name+", "+reason.Name, part.From+", "+reason.From, part.To+", "+reason.To
	}
	part.Name = o.name + ": " + part.Name
	return part
}

func formulasOf(unit *engine.PlannedUnit) string {
	var text strings.Builder
	for _, step := range unit.Declaration.Steps {
		if step.Formula != nil {
			text.WriteString(step.Name + "=" + step.Formula.String() + "\n")
		}
	}
	return text.String()
}

func versionOf(unit *engine.PlannedUnit) string {
	return fmt.Sprintf("%s@%.8s", unit.Declaration.Name, unit.Declaration.Digest)
}

func (m *mixer) basisCause() Part {
	return Part{Kind: KindBasis, Name: "lines and formulas of the basis", From: m.sides[0].plan.Basis.Name, To: m.sides[1].plan.Basis.Name}
}
