// Package registry turns a catalog snapshot into runnable methods: built in, formulas, or a plugin's.
//
// To cost an estimate with the shipped catalog and no database:
//
//	result, err := engine.Cost(ctx, estimate, registry.New(catalog.Shipped(), nil))
package registry

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
	"github.com/costwright/costwright/plugins/builtin"
)

// Code fills a batch's code steps.
type Code func(ctx context.Context, batch *engine.Batch) error

// Plugins runs methods in plugin processes.
type Plugins interface {
	// Code returns the code of a method whose Plugin is set, as the snapshot pins it.
	Code(snapshot *catalog.Snapshot, method *catalog.Method) (Code, error)
}

// Registry is an engine.Catalog. It compiles a method when it is first used, and is safe for concurrent use.
type Registry struct {
	snapshot *catalog.Snapshot
	plugins  Plugins
	methods  cache[[2]string, engine.Method]
	bases    cache[string, *engine.Basis]
	prices   cache[string, *engine.Parameter]
	indices  cache[string, *quantity.Index]
}

// New makes a snapshot's registry. With no plugins, a plugin's method is an error.
func New(snapshot *catalog.Snapshot, plugins Plugins) *Registry {
	return &Registry{snapshot: snapshot, plugins: plugins}
}

// Snapshot is the catalog that the registry reads.
func (r *Registry) Snapshot() *catalog.Snapshot { return r.snapshot }

// Method finds a method. An empty variant asks for the default.
func (r *Registry) Method(name, variant string) (engine.Method, error) {
	return r.methods.get([2]string{name, variant}, func() (engine.Method, error) {
		entry, err := r.snapshot.Method(name)
		if err != nil {
			return nil, err
		}
		declaration, err := entry.Declare(variant)
		if err != nil {
			return nil, err
		}
		code, err := r.code(entry)
		if err != nil {
			return nil, err
		}
		return newMethod(declaration, code), nil
	})
}

func (r *Registry) code(method *catalog.Method) (Code, error) {
	switch {
	case method.Plugin != "" && r.plugins == nil:
		return nil, problem.New(problem.Plugin, "%s needs the plugin %s, and no plugins can be run here", method.Name, method.Plugin)
	case method.Plugin != "":
		return r.plugins.Code(r.snapshot, method)
	case method.Builtin == "":
		return nil, nil //nolint:nilnil // a formula method has no code
	}
	calculate, ok := builtin.Calculations()[method.Builtin]
	if !ok {
		return nil, problem.Unknown("built-in code", method.Builtin, slices.Collect(maps.Keys(builtin.Calculations()))).
			WithHint("the catalog may be from a newer release; upgrade the engine")
	}
	return func(_ context.Context, batch *engine.Batch) error {
		calculate(batch)
		if err := batch.Err(); err != nil {
			return problem.New(problem.Invalid, "the entry of %s does not fit its code %s: %v", method.Name, method.Builtin, err)
		}
		return nil
	}, nil
}

// Basis finds a basis.
func (r *Registry) Basis(name string) (*engine.Basis, error) {
	return r.bases.get(name, func() (*engine.Basis, error) { return r.snapshot.Basis(name) })
}

// Price finds a price in the catalog's list. It is nil if there is none.
func (r *Registry) Price(flow string) (*engine.Parameter, error) {
	if !r.snapshot.Has(catalog.Key(catalog.Prices, flow)) {
		// Users name flows freely, so misses are not kept.
		return r.snapshot.Price(flow)
	}
	return r.prices.get(flow, func() (*engine.Parameter, error) { return r.snapshot.Price(flow) })
}

// Index finds a cost index.
func (r *Registry) Index(name string) (*quantity.Index, error) {
	return r.indices.get(name, func() (*quantity.Index, error) { return r.snapshot.Index(name) })
}

// cache keeps what was made without error. Two callers may both make a value; either will do.
type cache[K comparable, V any] struct{ values sync.Map }

func (c *cache[K, V]) get(key K, build func() (V, error)) (V, error) {
	cached, _ := c.values.Load(key)
	if value, ok := cached.(V); ok {
		return value, nil
	}
	value, err := build()
	if err == nil {
		c.values.Store(key, value)
	}
	return value, err
}
