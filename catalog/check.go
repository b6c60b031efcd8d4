package catalog

import (
	"maps"
	"slices"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// Check finds the mistakes in one entry, as it stands among the others. It does not run a method's examples.
func (s *Snapshot) Check(key string) error {
	kindName, name := SplitKey(key)
	for _, k := range kinds() {
		if k.name == kindName {
			return k.check(s, name)
		}
	}
	return problem.New(problem.UnknownName, "%q is not a kind of catalog entry that this release knows", kindName)
}

func checkMethod(s *Snapshot, name string) error {
	m, err := s.Method(name)
	if m == nil {
		return err
	}
	problems := problem.From(err)
	// What is under a misspelt key may well use every name.
	whole := !problem.Has(err, problem.UnknownName)
	var variants []*resolver
	for _, variant := range m.Variants {
		declaration, r := m.resolve(variant)
		problems = append(problems, r.Problems...)
		problems.Add(s.checkYears(r.sheet, declaration.Parameters, s.Names(Indices)))
		variants = append(variants, r)
	}
	_, err = m.Examples()
	problems.Add(err)
	if whole {
		problems = append(problems, unused(m.entry.Key, variants)...)
	}
	if len(problems) == 0 {
		problems.Add(m.checkPin())
	}
	return problems.Err()
}

// unused finds what an entry states but none of its variants reads, which is how a misspelt name shows.
func unused(entry string, variants []*resolver) problem.List {
	read := map[string]bool{}
	var r document.Reader
	for _, variant := range variants {
		if problem.Has(variant.Problems.Err(), problem.Syntax, problem.Missing, problem.Limit) {
			// A formula that could not be read may well use the name.
			return nil
		}
		for _, name := range variant.meant {
			read[name] = true
		}
		for _, it := range variant.items {
			if variant.reached(it) || it.fields["ignored"] != nil || it.section == "prices" {
				read[it.name] = true
			}
		}
	}
	for _, variant := range variants {
		for _, it := range variant.items {
			if it.entry != entry || read[it.name] {
				continue
			}
			p := problem.New(problem.Unused, "no formula reads %s", it.name).WithHint("use it, or remove it")
			if meant, near := problem.Nearest(it.name, slices.Collect(maps.Keys(read))); near {
				p = p.WithHint("use it, or remove it; did you mean %q?", meant)
			}
			if r.Refuse(it.key, it.name, p); len(r.Problems) > problem.Most {
				return r.Problems
			}
		}
	}
	return r.Problems
}

// checkYears refuses money of a year that none of the indices has, since no estimate could use it.
func (s *Snapshot) checkYears(in *sheet, parameters []engine.Parameter, indexNames []string) error {
	var indices []*quantity.Index
	for _, name := range indexNames {
		// An index's own mistakes are reported when it is checked.
		if index, err := s.Index(name); err == nil {
			indices = append(indices, index)
		}
	}
	var r document.Reader
	for _, parameter := range parameters {
		year := parameter.Value.Unit.Year
		if year == 0 || len(indices) == 0 || slices.ContainsFunc(indices, func(x *quantity.Index) bool { return x.Values[year].Value > 0 }) {
			continue
		}
		var at *document.Node
		if it := in.byName[parameter.Name]; it != nil {
			at = it.fields["value"]
		}
		_, err := indices[0].At(year)
		r.Refuse(at, parameter.Name, err)
	}
	return r.Problems.Err()
}

// checkPart checks a part's shape. Its formulas are checked in each method or basis that uses it.
func checkPart(s *Snapshot, name string) error {
	sheet := newSheet(s, slices.Concat(methodKeys, basisKeys))
	sheet.layPart(document.Text(name), "")
	// Taking away what another layer states is a part's right, though alone it has nothing to take.
	return slices.DeleteFunc(sheet.Problems, func(p *problem.Problem) bool { return p.Code == problem.Missing }).Err()
}

func checkBasis(s *Snapshot, name string) error {
	basis, r, err := s.resolveBasis(name)
	if err != nil {
		return err
	}
	problems := r.Problems
	money := slices.AppendSeq(slices.Clone(basis.Parameters), maps.Values(basis.Prices))
	problems.Add(s.checkYears(r.sheet, money, []string{basis.Index}))
	if len(r.Problems) == 0 {
		problems = append(problems, unused(Key(Bases, name), []*resolver{r})...)
	}
	return problems.Err()
}

func checkPrice(s *Snapshot, name string) error {
	price, err := s.Price(name)
	if err != nil || price == nil {
		return err
	}
	entry, err := s.Entry(price.Key)
	if err != nil {
		return err
	}
	sheet := newSheet(s, []string{"prices"})
	sheet.lay(layer{node: entry.Document})
	return s.checkYears(sheet, []engine.Parameter{*price}, s.Names(Indices))
}

func checkIndex(s *Snapshot, name string) error {
	_, err := s.Index(name)
	return err
}

// Parts lists the keys of the parts that a method uses in any variant.
func (m *Method) Parts() []string {
	var keys []string
	for _, variant := range m.Variants {
		for name := range m.sheet(variant).parts {
			keys = append(keys, Key(Parts, name))
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}
