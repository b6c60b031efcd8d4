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
	// Nothing builds on a method, so a change to methods alone cannot break another entry.
	shared := false
	for _, change := range changes {
		kind, _ := catalog.SplitKey(change.Key)
		changed[change.Key], shared = true, shared || kind != catalog.Methods
	}
	var problems problem.List
	for _, change := range changes {
		if change.Document != nil {
			problems = append(problems, about(change.Key, "", after.checkEntry(ctx, change.Key, changed))...)
		}
	}
	if len(problems) > 0 || !shared {
		return problems.Err()
	}
	for _, key := range slices.Sorted(maps.Keys(after.snapshot.Manifest())) {
		if changed[key] {
			continue
		}
		// An entry that was already at fault must not block every change.
		if err := after.checkEntry(ctx, key, changed); err != nil && r.snapshot.Check(key) == nil {
			problems = append(problems, about(key, "this would break ", err)...)
		}
		problems.Add(r.checkPrices(after, key, changed))
	}
	if key := catalog.Key(catalog.Bases, engine.DefaultBasis); r.snapshot.Has(key) && !after.snapshot.Has(key) {
		problems.Add(problem.New(problem.Missing, "%s serves every estimate that names no basis, so it cannot be removed", key))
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
		if err := checkBuiltin(method); err != nil {
			return err
		}
	}
	return r.RunExamples(ctx, name)
}

// checkBuiltin holds an entry to the shipped one for the same code, which cannot check dimensions itself.
func checkBuiltin(method *catalog.Method) error {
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
	return problem.Unknown("built-in code", method.Builtin, known)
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
