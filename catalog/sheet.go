package catalog

import (
	"cmp"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/formula"
	"github.com/costwright/costwright/engine/problem"
)

// section is a key of a method, part or basis that holds named items.
type section struct {
	// fields lists an item's keys. An item written as one value sets the first.
	fields []string
	// prefix keeps names that formulas cannot read apart from those that they can.
	prefix string
	role   engine.Role
}

var (
	limitKeys = []string{"min", "max", "above", "below", "whole", "valid"}
	stepKeys  = slices.Concat([]string{"formula", "from", "unit", "description"}, limitKeys)
	costKeys  = []string{engine.DirectCapitalCost, engine.FixedOperatingCost, engine.VariableOperatingCost}

	sections = map[string]section{
		"inputs":         {fields: slices.Concat([]string{"unit", "description", "ignored"}, limitKeys)},
		"parameters":     {fields: slices.Concat([]string{"value", "unit", "source", "description", "ignored"}, limitKeys)},
		"tables":         {fields: []string{"points", "x", "y", "interpolation", "source", "description"}},
		"let":            {fields: stepKeys},
		"costs":          {fields: stepKeys},
		"outputs":        {fields: slices.Concat(stepKeys, []string{"priced_as"}), role: engine.Output},
		"flows":          {fields: slices.Concat(stepKeys, []string{"price", "includes_uptime"}), prefix: engine.FlowPrefix},
		"prices":         {fields: priceKeys, prefix: engine.PricePrefix},
		"capital_lines":  {fields: stepKeys, role: engine.CapitalLine},
		"fixed_lines":    {fields: stepKeys, role: engine.FixedLine},
		"variable_lines": {fields: stepKeys, role: engine.VariableLine},
		"totals":         {fields: slices.Concat(stepKeys, []string{"statable"}), role: engine.Output},
	}

	commonKeys = []string{"title", "description", "source", "uses", "parameters", "tables", "let", "caveats", "requires"}
	methodKeys = slices.Concat(commonKeys, costKeys, []string{"cost_factor", "inputs", "outputs", "flows"})
	basisKeys  = slices.Concat(commonKeys, []string{"index", "prices", "capital_lines", "fixed_lines", "variable_lines", "totals"})
)

// sheet is a variant of a method, or a basis, with its layers merged: parts, then the file, then the variant.
type sheet struct {
	document.Reader
	snapshot *Snapshot
	// keys is what a part may hold here.
	keys   []string
	items  []*item
	byName map[string]*item
	// headings holds the last stated title, description, source, cost factor and index.
	headings          map[string]*document.Node
	caveats, requires []*document.Node
	// parts holds the parts laid so far: false while one is being laid.
	parts map[string]bool
	// bases holds the keys of the bases laid so far.
	bases []string
}

// item is an input, parameter, table, step or price.
type item struct {
	name, section string
	key           *document.Node
	fields        map[string]*document.Node
	// entry is the key of the last entry to state the item, and origin the key of its value within the catalog.
	entry, origin string
	// source is that of the layer which gave the value.
	source string
}

func newSheet(snapshot *Snapshot, keys []string) *sheet {
	return &sheet{snapshot: snapshot, keys: keys, byName: map[string]*item{}, headings: map[string]*document.Node{}, parts: map[string]bool{}}
}

// layer is one mapping to lay on a sheet.
type layer struct {
	node *document.Node
	// entry is the key of the entry that holds it; path adds the variant.
	entry, path string
	source      string
}

// lay merges a layer's parts and then the layer itself. The caller has checked its keys.
func (s *sheet) lay(l layer) {
	for _, part := range s.names(l.node.Get("uses"), "uses") {
		s.layPart(part, l.source)
	}
	stated := map[string]bool{}
	for _, field := range l.node.Entries() {
		switch key := field.Key.Text; {
		case !slices.Contains(s.keys, key), key == "uses":
		case key == "caveats":
			s.caveats = append(s.caveats, s.oneOrMore(field.Value, key)...)
		case key == "requires":
			s.requires = append(s.requires, s.List(field.Value, key)...)
		case slices.Contains(costKeys, key):
			s.layItem(l, "costs", field, stated)
		case sections[key].fields != nil:
			for _, named := range s.Fields(field.Value, key) {
				s.layItem(l, key, named, stated)
			}
		case s.Text(field.Value, key) != "":
			s.headings[key] = field.Value
		}
	}
}

func (s *sheet) oneOrMore(n *document.Node, field string) []*document.Node {
	if n != nil && n.Kind == document.Scalar {
		return []*document.Node{n}
	}
	return s.List(n, field)
}

func (s *sheet) names(n *document.Node, field string) []*document.Node {
	return slices.DeleteFunc(slices.Clone(s.oneOrMore(n, field)), func(name *document.Node) bool { return s.Text(name, field) == "" })
}

func (s *sheet) layPart(name *document.Node, source string) {
	if done, seen := s.parts[name.Text]; seen {
		if !done {
			s.Refuse(name, "uses", problem.New(problem.Circular, "the part %s uses itself", name.Text))
		}
		return
	}
	entry, err := s.snapshot.Entry(Key(Parts, name.Text))
	if err != nil {
		s.Refuse(name, "uses", err)
		return
	}
	s.parts[name.Text] = false
	s.Fields(entry.Document, "", append([]string{"part"}, s.keys...)...)
	// A part's headings describe the part, not what uses it.
	part := entry.Document.With(nil, "title").With(nil, "description").With(nil, "source")
	s.lay(layer{part, entry.Key, entry.Key, cmp.Or(entry.Document.Get("source").String(), source)})
	s.parts[name.Text] = true
}

func (s *sheet) layItem(l layer, sectionName string, field document.Field, stated map[string]bool) {
	section := sections[sectionName]
	name := section.prefix + field.Key.Text
	old := s.byName[name]
	if field.Value.IsNull() {
		if old != nil && old.section == sectionName {
			s.remove(old)
		} else if old == nil && sectionName != "costs" {
			s.Refuse(field.Key, name, problem.New(problem.Missing, "%s has no value, and there is nothing of that name to remove", name).
				WithHint("give it a value, or delete the line"))
		}
		return
	}
	if err := checkName(sectionName, field.Key.Text, stated[name]); err != nil {
		s.Refuse(field.Key, "", err)
		return
	}
	if old != nil && old.section != sectionName && sections[old.section].role > engine.Output && l.node.Get(old.section).Get(name) == nil {
		s.Refuse(field.Key, name, problem.New(problem.Duplicate, "this would take the place of the line %s under %s, whose cost would drop out", name, old.section).
			WithHint("state it under %s to change the line, or choose another name; %[1]s: {%s: null} removes the line", old.section, name))
		return
	}
	stated[name] = true
	it := old
	if old == nil || old.section != sectionName {
		s.remove(old)
		it = &item{name: name, section: sectionName, fields: map[string]*document.Node{}}
		s.items, s.byName[name] = append(s.items, it), it
	}
	it.key, it.entry = field.Key, l.entry
	fields := []document.Field{{Key: document.Text(section.fields[0]), Value: field.Value}}
	if field.Value.Kind != document.Scalar {
		fields = s.Fields(field.Value, name, section.fields...)
	}
	it.merge(fields, l)
}

func (s *sheet) remove(it *item) {
	if it != nil {
		delete(s.byName, it.name)
		s.items = slices.DeleteFunc(s.items, func(other *item) bool { return other == it })
	}
}

func (it *item) merge(fields []document.Field, l layer) {
	for _, field := range fields {
		switch field.Key.Text {
		case "value", "points":
			// A new figure must not keep the old figure's source.
			delete(it.fields, "source")
			it.origin, it.source = l.path+"."+it.name, l.source
		case "formula", "from":
			delete(it.fields, "formula")
			delete(it.fields, "from")
		}
	}
	for _, field := range fields {
		if it.fields[field.Key.Text] = field.Value; field.Value.IsNull() {
			delete(it.fields, field.Key.Text)
		}
	}
}

// engineNames are the names of a unit's figures that the engine makes.
var engineNames = slices.Concat(costKeys, []string{engine.CapitalCost, "running_power"})

func checkName(section, name string, repeated bool) error {
	switch {
	case repeated:
		return problem.New(problem.Duplicate, "the name %s is given twice", name).WithHint("rename one of them")
	case sections[section].prefix != "":
		return checkFlowName(name)
	case section != "costs" && slices.Contains(engineNames, name):
		return problem.New(problem.Invalid, "the name %s is the engine's own", name).WithHint("choose another")
	case !formula.IsName(name) || len(name) > longestName:
		return problem.New(problem.Invalid, "a formula could not refer to %q", problem.Shorten(name)).
			WithHint("use letters, digits and _, starting with a letter")
	}
	return nil
}

func checkFlowName(name string) error {
	if !flowName.MatchString(name) || len(name) > longestName {
		return problem.New(problem.Invalid, "%q cannot name a flow", problem.Shorten(name)).WithHint("use letters, digits, _ and -")
	}
	if name != engine.Electricity && strings.EqualFold(name, engine.Electricity) {
		return problem.New(problem.Invalid, "the flow %s would not count as electric power", name).WithHint("write %s", engine.Electricity)
	}
	return nil
}

func (s *sheet) heading(key string) string { return s.Text(s.headings[key], key) }
