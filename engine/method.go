// Package engine costs an estimate: it resolves the estimate against a catalog, runs each unit's method and rolls the
// costs up on a basis. It has no I/O, clock or database.
//
// Cost is the short way in. Prepare gives the Plan behind it, which is a graph of every figure from the stated
// values to the totals, and a Run evaluates that graph for many rows at once.
package engine

import (
	"context"

	"github.com/costwright/costwright/engine/formula"
	"github.com/costwright/costwright/engine/quantity"
)

// Catalog is one revision of the numbers and methods that an estimate is resolved against.
type Catalog interface {
	// Method finds a method. An empty variant asks for the default.
	Method(name, variant string) (Method, error)
	Basis(name string) (*Basis, error)
	// Price returns nil if the catalog's list has no price for the flow.
	Price(flow string) (*Parameter, error)
	Index(name string) (*quantity.Index, error)
}

// Method is one variant of a way to cost a unit, whether written as formulas, in Go or in a plugin.
// It maps numbers to direct costs and flow rates. Units, dollar years, the cost factor, prices and utilization
// are the engine's work. A Method must be safe for concurrent use.
type Method interface {
	Declaration() *Declaration
	// Evaluate fills the batch's steps. It refuses a row through the batch; an error means that the method is broken.
	Evaluate(ctx context.Context, batch *Batch) error
}

// Declaration is what one variant of a method takes and gives.
type Declaration struct {
	Name, Variant, Title, Description, Source string
	// Digest identifies the catalog entry.
	Digest     string
	CostFactor string
	Inputs     []Input
	Calculation
	Flows []Flow
	// IgnoredInputs and IgnoredParameters belong to the method, but this variant does not read them.
	IgnoredInputs     []Input
	IgnoredParameters []Parameter
}

// Calculation is what methods and bases have in common.
type Calculation struct {
	Parameters []Parameter
	Tables     []*formula.Table
	// Steps come after the steps that they use.
	Steps      []Step
	Conditions []Condition
}

// The cost factors.
const (
	TIC          = "TIC"
	TPEC         = "TPEC"
	NoCostFactor = "none"
)

// Names that the engine gives a meaning to in a method.
const (
	DirectCapitalCost     = "direct_capital_cost"
	CapitalCost           = "capital_cost"
	FixedOperatingCost    = "fixed_operating_cost"
	VariableOperatingCost = "variable_operating_cost"
	ParallelUnits         = "parallel_units"
	Electricity           = "electricity"
	// FlowPrefix and PricePrefix start the names of the steps that give a flow's rate and its own price.
	FlowPrefix  = "flows."
	PricePrefix = "prices."
)

// Input is a value that the estimate must state.
type Input struct {
	Name, Description string
	Unit              quantity.Unit
	Limits            Limits
}

// Parameter is a value from the catalog, which an estimate may override.
type Parameter struct {
	Name, Description, Source string
	Value                     quantity.Quantity
	Limits                    Limits
	// Key is where the catalog states the value, such as methods.compressor.unit_cost.
	// It is empty for the dollars in a formula's unit literals, which cannot be overridden.
	Key string
}

// Role says where a step appears in the result.
type Role uint8

// The roles of a step.
const (
	Working      Role = iota // only in the explanation
	Output                   // among a unit's outputs, or the totals
	CapitalLine              // a basis's addition to capital cost
	FixedLine                // a basis's addition to fixed operating cost
	VariableLine             // a basis's addition to variable operating cost
)

// Step is a named value that a method or basis calculates.
type Step struct {
	Name, Description string
	Unit              quantity.Unit
	Limits            Limits
	Role              Role
	// Formula is nil for a step that Go code or a plugin calculates.
	Formula *formula.Formula
	// Uses names what the step depends on: for a formula, its Names.
	Uses []string
	// PricedAs marks an output that is a rate of this flow, which the engine turns into an annual cost.
	PricedAs string
	// Statable marks a basis's step that an estimate may state in its parameters.
	Statable bool
}

// Flow is something that a unit consumes or, at a negative rate or price, earns from.
type Flow struct {
	Name string
	// IncludesUptime marks an annual average, to which utilization is not applied again.
	IncludesUptime bool
}

// Condition is a caveat that the result shows or, if Required, something without which it is refused.
type Condition struct {
	Text string
	// Step names the step that is 1 when the condition holds. A caveat with none always applies.
	Step     string
	Required bool
}
