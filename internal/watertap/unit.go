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
)

// unit is the import of a unit file.
type unit struct {
	*file
	name string
	// method is the catalog entry, as far as it has been changed.
	method *document.Node
	// subtypes holds each subtype's own entries.
	subtypes *document.Node
	// added holds the variants that the catalog did not have.
	added map[string]bool
}

// maxSubtypes keeps an import quick, since each variant is resolved several times.
const maxSubtypes = 200

func (f *file) readUnit() []catalog.Entry {
	u := &unit{file: f, name: f.methodName(), added: map[string]bool{}}
	u.Key = catalog.Key(catalog.Methods, u.name)
	if !u.readSubtypes() {
		return nil
	}
	if u.New = !u.snapshot.Has(u.Key); u.New {
		u.method, u.added[catalog.BaseVariant] = u.newMethod(), true
	} else {
		entry, err := u.snapshot.Entry(u.Key)
		u.method = entry.Document
		u.Problems.Add(err)
	}
	var targets []*target
	for _, step := range []func(){u.addVariants, func() { targets = u.targets() }, func() { u.apply(targets) }, u.listUnused} {
		if len(u.Problems) > 0 {
			return nil
		}
		step()
	}
	if len(u.Changes) == 0 {
		return nil
	}
	return []catalog.Entry{{Key: u.Key, Document: u.method}}
}

func (u *unit) readSubtypes() bool {
	if count := len(u.root.Entries()); count > maxSubtypes {
		u.Refuse(u.root, "", problem.New(problem.Limit, "%d subtypes is past the limit of %d", count, maxSubtypes).WithHint("import them in several files of this name"))
		return false
	}
	u.subtypes = &document.Node{Kind: document.Mapping, Fields: u.names(u.root, "")}
	for _, subtype := range u.subtypes.Fields {
		u.Fields(subtype.Value, subtype.Key.Text)
		u.Fields(subtype.Value.Get(capitalCost), subtype.Key.Text+"."+capitalCost)
	}
	if u.subtypes.Get(catalog.BaseVariant).IsNull() {
		u.Refuse(u.root, "", problem.New(problem.Missing, "a unit file needs a default").WithHint("put the entries beneath default:"))
	}
	return u.checkStem()
}

// entry finds a top-level entry as WaterTAP does: a subtype's own replaces the whole of default's.
func (u *unit) entry(subtype, name string) *document.Node {
	return cmp.Or(u.subtypes.Get(subtype, name), u.subtypes.Get(catalog.BaseVariant, name))
}

// setting reads a word in the subtype's capital_cost.
func (u *unit) setting(subtype, name string) *document.Node {
	n := u.entry(subtype, capitalCost).Get(name)
	u.used[n] = true
	return n
}

// parameter finds a parameter's entry, in capital_cost or beside it.
func (u *unit) parameter(subtype, name string) (value figure, entry *document.Node, ok bool) {
	inner, outer := u.entry(subtype, capitalCost).Get(name), u.entry(subtype, name)
	if entry = cmp.Or(inner, outer); entry == nil {
		return figure{}, nil, false
	}
	if value, ok = u.figure(entry, name); inner != nil && inner.Get("reference") == nil {
		value.source = u.source(u.entry(subtype, capitalCost))
	}
	if ok && inner != nil && outer != nil {
		if other, read := u.figure(outer, name); read && !same(value.Quantity, other.Quantity) {
			u.Refuse(outer, name, problem.New(problem.Duplicate, "%s has it both inside capital_cost and beside it, and WaterTAP reads only one", subtype).
				WithHint("keep the one where the original file has it; a subtype needs the whole capital_cost to change any of it"))
		}
	}
	return value, entry, ok
}

// current reads the method as it now stands. It is nil after a problem.
func (u *unit) current() *catalog.Method {
	m, err := u.snapshot.With(catalog.Entry{Key: u.Key, Document: u.method}).Method(u.name)
	if u.Problems.Add(err); err != nil {
		return nil
	}
	return m
}

func (u *unit) declare(variant string) *engine.Declaration {
	m := u.current()
	if m == nil {
		return nil
	}
	declaration, err := m.Declare(variant)
	u.Problems.Add(err)
	return declaration
}

// addVariants gives each new subtype the formulas that WaterTAP would cost it with. Its values come later.
func (u *unit) addVariants() {
	m := u.current()
	if m == nil {
		return
	}
	for _, subtype := range u.subtypes.Fields {
		name := subtype.Key.Text
		if _, isOption := optionOf(u.name, name); isOption {
			u.Refuse(subtype.Key, name, problem.New(problem.Conflict, "the variant %s stands for a build option, not a subtype", name).WithHint("rename the subtype"))
		}
		if slices.Contains(m.Variants, name) || name == catalog.BaseVariant {
			continue
		}
		like := cmp.Or(u.costedLike(name), m.DefaultVariant)
		variant := mapping("title", strings.ReplaceAll(name, "_", " "))
		if named, ok := namedFlows[u.name]; ok && u.method.Get("variants", named.variant) != nil {
			old := u.method.Get("variants", named.variant)
			variant = old.With(variant.Get("title"), "title").With(nil, "flows", named.variant+named.suffix).
				With(old.Get("flows", named.variant+named.suffix), "flows", name+named.suffix)
			u.note("%s bills the flow %s, which needs a price from a case study, the catalog or the estimate.", name, name+named.suffix)
		} else if u.method.Get("variants", like) != nil {
			variant = variant.With(document.Text(like), "extends")
		}
		u.method, u.added[name] = u.method.With(variant, "variants", name), true
	}
}

// costedLike names a variant with the subtype's cost_method, if the technology has a choice of them.
func (u *unit) costedLike(subtype string) string {
	choices := costMethods[u.name]
	if choices == nil || u.setting(subtype, costMethod) == nil {
		return ""
	}
	chosen := u.setting(subtype, costMethod)
	if choices[chosen.Text] == "" {
		u.Refuse(chosen, costMethod, problem.Unknown(costMethod, chosen.Text, slices.Collect(maps.Keys(choices))))
	}
	return choices[chosen.Text]
}

// listUnused names an entry once if no subtype's was used, and otherwise with its subtype.
func (u *unit) listUnused() {
	type left struct{ subtype, path, reason string }
	var all []left
	usedSomewhere := map[string]bool{}
	var visit func(subtype, prefix string, n *document.Node)
	visit = func(subtype, prefix string, n *document.Node) {
		for _, field := range n.Entries() {
			switch name := field.Key.Text; {
			case name == "reference" && prefix != "", u.used[n] && (name == "value" || name == "units"):
			case u.used[field.Value], prefix+name == capitalCost:
				usedSomewhere[prefix+name] = true
				visit(subtype, prefix+name+".", field.Value)
			default:
				all = append(all, left{subtype, prefix + name, u.whyUnused(subtype, name)})
			}
		}
	}
	for _, subtype := range u.subtypes.Fields {
		visit(subtype.Key.Text, "", subtype.Value)
	}
	listed := map[string]bool{}
	for _, l := range all {
		if usedSomewhere[l.path] {
			l.path = l.subtype + "." + l.path
		}
		if !listed[l.path] {
			listed[l.path] = true
			u.leave(l.path, l.reason)
		}
	}
}

const noCostReadsIt = "since no cost depends on it"

func (u *unit) whyUnused(subtype, name string) string {
	switch {
	case isSimulated(name):
		return "since Costwright does not simulate"
	case u.New:
		return "since the general power law has no place for it"
	case isConstant(u.name, subtype, name):
		return "since WaterTAP takes it from its code"
	}
	return noCostReadsIt
}
