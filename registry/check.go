package registry

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// CheckChanges reports everything that stands against making these changes to the registry's catalog: mistakes in
// the entries, examples that do not hold, and other entries that the changes would break.
func (r *Registry) CheckChanges(ctx context.Context, changes []catalog.Entry) error {
	after := New(r.snapshot.With(changes...), r.plugins)
	changed := map[string]bool{}
	for _, change := range changes {
		changed[change.Key] = true
	}
	var problems problem.List
	for _, change := range changes {
		if change.Document != nil {
			problems = append(problems, about(change.Key, "", after.checkEntry(ctx, change.Key, changed))...)
			problems.Add(r.checkNoTwin(after, change))
		}
	}
	if len(problems) > 0 {
		return problems.Err()
	}
	exposed := map[string]bool{}
	for key := range changed {
		if kind, _ := catalog.SplitKey(key); kind != catalog.Indices || r.losesYears(after, key) {
			for _, dependent := range dependents[kind] {
				exposed[dependent] = true
			}
			problems.Add(r.checkYearsKept(after, key))
		}
	}
	for _, key := range slices.Sorted(maps.Keys(after.snapshot.Manifest())) {
		if kind, _ := catalog.SplitKey(key); exposed[kind] && !changed[key] {
			problems.Add(r.broken(key, after.checkEntry(ctx, key, changed)))
		}
		problems.Add(r.checkPrices(after, key, changed))
	}
	if key := catalog.Key(catalog.Bases, engine.DefaultBasis); r.snapshot.Has(key) && !after.snapshot.Has(key) {
		problems.Add(problem.New(problem.Missing, "%s serves every estimate that names no basis, so it cannot be removed", key))
	}
	return problems.Err()
}

// checkNoTwin refuses a new entry that differs from another only in case. It was most likely meant to replace that one,
// and some file systems could not hold an export of both.
func (r *Registry) checkNoTwin(after *Registry, change catalog.Entry) error {
	if r.snapshot.Has(change.Key) {
		return nil
	}
	for key := range after.snapshot.Manifest() {
		if key != change.Key && strings.EqualFold(key, change.Key) {
			_, name := catalog.SplitKey(key)
			return problem.New(problem.Duplicate, "%s differs from %s only in case", change.Key, key).At(change.Document.Place()).
				WithHint("did you mean %q? If not, choose another name", name)
		}
	}
	return nil
}

// dependents lists, for a kind of entry, the kinds whose check a change to it can fail. Nothing builds on a method.
var dependents = map[string][]string{
	catalog.Parts:   {catalog.Parts, catalog.Methods, catalog.Bases, catalog.Plugins},
	catalog.Bases:   {catalog.Bases},
	catalog.Indices: {catalog.Methods, catalog.Bases, catalog.Prices},
	catalog.Plugins: {catalog.Methods},
}

// broken reports what is wrong with an entry after a change. One that was already at fault must not block every change.
func (r *Registry) broken(key string, err error) error {
	if err == nil || problem.IsRefusal(r.snapshot.Check(key)) {
		return nil
	}
	return about(key, "this would break ", err).Err()
}

// losesYears is false for a change to an index that only adds or corrects years, which breaks nothing.
func (r *Registry) losesYears(after *Registry, key string) bool {
	if !r.snapshot.Has(key) {
		return false
	}
	_, name := catalog.SplitKey(key)
	old, oldErr := r.Index(name)
	now, nowErr := after.Index(name)
	return oldErr != nil || nowErr != nil || slices.ContainsFunc(slices.Collect(maps.Keys(old.Values)), func(year int) bool {
		return now.Values[year].Value == 0
	})
}

// checkYearsKept refuses to take a year out of a basis's index while a method or price is stated in it.
// The entry's own check would be content with another index that has the year.
func (r *Registry) checkYearsKept(after *Registry, key string) error {
	kind, name := catalog.SplitKey(key)
	if kind != catalog.Indices || !slices.ContainsFunc(after.snapshot.Names(catalog.Bases), func(basis string) bool {
		b, err := after.Basis(basis)
		return err == nil && b.Index == name
	}) {
		return nil
	}
	alone := func(s *catalog.Snapshot) *catalog.Snapshot {
		for _, other := range s.Names(catalog.Indices) {
			if other != name {
				s = s.With(catalog.Entry{Key: catalog.Key(catalog.Indices, other)})
			}
		}
		return s
	}
	was, now := New(alone(r.snapshot), nil), alone(after.snapshot)
	var problems problem.List
	for _, kind := range []string{catalog.Methods, catalog.Prices} {
		for _, entry := range now.Names(kind) {
			problems.Add(was.broken(catalog.Key(kind, entry), now.Check(catalog.Key(kind, entry))))
		}
	}
	return problems.Err()
}

// about names the entry in problems that do not point into its own file.
func about(key, lead string, err error) problem.List {
	problems := problem.From(err)
	for _, p := range problems {
		if p.File == "" || lead != "" {
			p.Message = lead + key + ": " + p.Message
		}
	}
	return problems
}

func (r *Registry) checkEntry(ctx context.Context, key string, changed map[string]bool) error {
	kind, name := catalog.SplitKey(key)
	if err := r.snapshot.Check(key); err != nil || kind != catalog.Methods {
		return err
	}
	method, err := r.snapshot.Method(name)
	if err != nil {
		return err
	}
	if !changed[key] && !slices.ContainsFunc(method.Parts(), func(part string) bool { return changed[part] }) {
		return nil
	}
	if method.Builtin != "" {
		if err := r.checkBuiltin(method); err != nil {
			return err
		}
	}
	return r.RunExamples(ctx, name)
}

// checkBuiltin holds an entry to the shipped one for the same code, which cannot check dimensions itself.
func (r *Registry) checkBuiltin(method *catalog.Method) error {
	var known []string
	for _, name := range catalog.Shipped().Names(catalog.Methods) {
		shipped, err := catalog.Shipped().Method(name)
		if err != nil || shipped.Builtin == "" {
			continue
		}
		if known = append(known, shipped.Builtin); shipped.Builtin == method.Builtin {
			signature, err := shipped.Signature()
			if err != nil {
				return err
			}
			return method.CheckSignature(signature)
		}
	}
	entry, err := r.snapshot.Entry(catalog.Key(catalog.Methods, method.Name))
	if err != nil {
		return err
	}
	return problem.Unknown("built-in code", method.Builtin, known).At(entry.Document.Get("builtin").Place())
}

// checkPrices refuses a change that takes away a price which a method's flow is billed at, or changes what it is per.
func (r *Registry) checkPrices(after *Registry, key string, changed map[string]bool) error {
	kind, name := catalog.SplitKey(key)
	if kind != catalog.Methods {
		return nil
	}
	var problems problem.List
	for changedKey := range changed {
		flow, isPrice := strings.CutPrefix(changedKey, catalog.Prices+".")
		if !isPrice {
			continue
		}
		old, _ := r.Price(flow)
		now, _ := after.Price(flow)
		if old == nil || now != nil && now.Value.Unit.Dimension == old.Value.Unit.Dimension {
			continue
		}
		if after.bills(name, flow, old.Value.Unit) {
			problems.Add(problem.New(problem.NoPrice, "this would break %s: it bills %s at a price in %s", key, flow, old.Value.Unit).
				WithHint("keep %s, in a unit of that kind", changedKey))
		}
	}
	return problems.Err()
}

// bills reports whether a variant of the method relies on a listed price in that unit.
func (r *Registry) bills(name, flow string, price quantity.Unit) bool {
	method, err := r.snapshot.Method(name)
	return err == nil && slices.ContainsFunc(method.Variants, func(variant string) bool {
		d, err := method.Declare(variant)
		return err == nil && !slices.Contains(d.Names(), engine.PricePrefix+flow) && slices.ContainsFunc(d.Steps, func(step engine.Step) bool {
			return step.Name == engine.FlowPrefix+flow && quantity.PriceUnit(step.Unit).Dimension == price.Dimension
		})
	})
}
