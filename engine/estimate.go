package engine

import (
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine/problem"
)

// MaxUnits is the most units that one estimate may hold.
const MaxUnits = 10_000

// Estimate is a plant to cost. Each value is text: a quantity such as "450 kW", or a formula that starts with "=".
// As JSON it is an estimate file.
type Estimate struct {
	Name string `json:"name,omitempty"`
	BasisOfEstimate
	Basis       string            `json:"basis,omitempty"`
	Currency    string            `json:"currency,omitempty"`
	Variables   map[string]string `json:"variables,omitempty"`
	Parameters  map[string]string `json:"parameters,omitempty"`
	Prices      map[string]string `json:"prices,omitempty"`
	ProductFlow string            `json:"product_flow,omitempty"`
	Units       []Unit            `json:"units"`
	// Flows is consumption that belongs to no unit.
	Flows map[string]string `json:"flows,omitempty"`
	// Uncertainty maps a figure's name to the fields of its distribution. Costing an estimate does not use it.
	Uncertainty map[string]map[string]string `json:"uncertainty,omitempty"`

	// Locate, if set, says where a value stands in the file that the estimate was read from.
	Locate func(Spot) problem.Place `json:"-"`
}

// BasisOfEstimate says what an estimate is for and what it assumes. It changes no figure.
type BasisOfEstimate struct {
	Project string `json:"project,omitempty"`
	Purpose string `json:"purpose,omitempty"`
	// AACEClass runs from 5 (screening) to 1 (bid), or is 0 if not stated.
	AACEClass   int      `json:"aace_class,omitempty"`
	Assumptions []string `json:"assumptions,omitempty"`
	Exclusions  []string `json:"exclusions,omitempty"`
}

// Unit is one piece of equipment or process step.
type Unit struct {
	Name          string            `json:"name"`
	Method        string            `json:"method"`
	Variant       string            `json:"variant,omitempty"`
	CostFactor    string            `json:"cost_factor,omitempty"`
	ParallelUnits string            `json:"parallel_units,omitempty"`
	Inputs        map[string]string `json:"inputs,omitempty"`
	Parameters    map[string]string `json:"parameters,omitempty"`
	// Prices come before every other price, for this unit alone.
	Prices map[string]string `json:"prices,omitempty"`
}

// Spot addresses a value in an estimate.
type Spot struct {
	// Unit counts from 1. It is 0 outside the units.
	Unit int
	// Section is a key such as "inputs" or "method", and Name an entry within it. Either may be empty.
	Section, Name string
	// OnKey asks for the place of the key, not of its value.
	OnKey bool
}

// Field gives the spot within its unit or estimate: "inputs.flow_in".
func (s Spot) Field() string { return strings.TrimSuffix(s.Section+"."+s.Name, ".") }

func (s Spot) key() Spot {
	s.OnKey = true
	return s
}

// Refuse places a problem at a spot of the estimate.
func (e *Estimate) Refuse(spot Spot, p *problem.Problem) *problem.Problem {
	if spot.Unit > 0 {
		p.Unit = problem.Shorten(e.Units[spot.Unit-1].Name)
	}
	if p.Field == "" {
		p.Field = problem.Shorten(spot.Field())
	}
	if e.Locate != nil && p.File == "" {
		return p.Within(e.Locate(spot))
	}
	return p
}

// Text is what the estimate states at a stated figure's spot, or nothing.
func (e *Estimate) Text(spot Spot) string {
	section, single := e.holders(spot)
	if section != nil {
		return (*section)[spot.Name]
	}
	return *single
}

// With returns a copy of the estimate in which a spot holds the text. The spot is a stated figure's.
func (e *Estimate) With(spot Spot, text string) *Estimate {
	changed := *e
	if spot.Unit > 0 {
		changed.Units = slices.Clone(e.Units)
	}
	if section, single := changed.holders(spot); section != nil {
		values := map[string]string{}
		maps.Copy(values, *section)
		values[spot.Name] = text
		*section = values
	} else {
		*single = text
	}
	return &changed
}

// holders finds the section that a spot is in or, if it is in none, its one field.
func (e *Estimate) holders(spot Spot) (section *map[string]string, single *string) {
	if spot.Unit > 0 {
		unit := &e.Units[spot.Unit-1]
		return map[string]*map[string]string{"inputs": &unit.Inputs, "parameters": &unit.Parameters, "prices": &unit.Prices}[spot.Section],
			&unit.ParallelUnits
	}
	return map[string]*map[string]string{
		"variables": &e.Variables, "parameters": &e.Parameters, "prices": &e.Prices, "flows": &e.Flows,
	}[spot.Section], &e.ProductFlow
}

func sortedKeys[V any](m map[string]V) []string {
	if len(m) == 0 {
		return nil
	}
	keys := slices.AppendSeq(make([]string, 0, len(m)), maps.Keys(m))
	slices.Sort(keys)
	return keys
}
