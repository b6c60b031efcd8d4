// Package reference finds and describes a catalog's methods, for `engine methods`, the API, the web app and the manual.
package reference

import "github.com/costwright/costwright/catalog"

// Summary is a method as a list shows it.
type Summary struct {
	Name        string `json:"name"`
	Title       string `json:"title"`
	Description string `json:"description,omitempty"`
	Source      string `json:"source"`
	// Kind is formula, builtin or plugin.
	Kind         string   `json:"kind"`
	VariantNames []string `json:"variant_names"`
	// DefaultVariant is empty if an estimate must name one.
	DefaultVariant string `json:"default_variant,omitempty"`
}

// Method is all that there is to say about a method. Quantities are text that an estimate would accept.
type Method struct {
	Summary
	Digest string `json:"digest"`
	// Code names the built-in code or the plugin, if there is one.
	Code string `json:"code,omitempty"`
	// Variants starts with the default.
	Variants []Variant `json:"variants"`
	Examples []Example `json:"examples"`
}

// Variant is one way in which a method costs a unit.
type Variant struct {
	Name        string `json:"name"`
	Title       string `json:"title"`
	Description string `json:"description,omitempty"`
	Source      string `json:"source"`
	CostFactor  string `json:"cost_factor"`
	// ParallelUnits says whether a unit may state parallel_units.
	ParallelUnits bool        `json:"parallel_units"`
	Inputs        []Input     `json:"inputs"`
	Parameters    []Parameter `json:"parameters"`
	Tables        []Table     `json:"tables"`
	// Formulas holds the working steps and the costs, each after those that it uses.
	Formulas []Step      `json:"formulas"`
	Outputs  []Step      `json:"outputs"`
	Flows    []Flow      `json:"flows"`
	Caveats  []Condition `json:"caveats"`
	Requires []Condition `json:"requires"`
}

// Limits bound a value. Outside ValidMin and ValidMax it is warned of; outside the others it is refused.
type Limits struct {
	Min      string `json:"min,omitempty"`
	Max      string `json:"max,omitempty"`
	Above    string `json:"above,omitempty"`
	Below    string `json:"below,omitempty"`
	Whole    bool   `json:"whole,omitempty"`
	ValidMin string `json:"valid_min,omitempty"`
	ValidMax string `json:"valid_max,omitempty"`
	// Text says it all in words.
	Text string `json:"text,omitempty"`
}

// Input is a value that the estimate must state. Its unit is empty for a pure number.
type Input struct {
	Name        string `json:"name"`
	Unit        string `json:"unit"`
	Description string `json:"description,omitempty"`
	Limits      Limits `json:"limits,omitzero"`
}

// Parameter is a value from the catalog, which an estimate may override.
type Parameter struct {
	Name        string `json:"name"`
	Value       string `json:"value"`
	Description string `json:"description,omitempty"`
	Source      string `json:"source"`
	// Key is where the catalog states the value.
	Key    string `json:"key"`
	Limits Limits `json:"limits,omitzero"`
}

// Table is a curve given as points, in the units X and Y.
type Table struct {
	Name          string       `json:"name"`
	X             string       `json:"x"`
	Y             string       `json:"y"`
	Interpolation string       `json:"interpolation"`
	Source        string       `json:"source"`
	Points        [][2]float64 `json:"points"`
}

// Step is a value that the method calculates.
type Step struct {
	Name string `json:"name"`
	Unit string `json:"unit"`
	// Formula is empty for a step that code calculates, and From then names what the code reads.
	Formula     string   `json:"formula,omitempty"`
	From        []string `json:"from,omitempty"`
	Description string   `json:"description,omitempty"`
	Limits      Limits   `json:"limits,omitzero"`
	// PricedAs marks an output that is a rate of this flow, and is reported as an annual cost.
	PricedAs string `json:"priced_as,omitempty"`
}

// Flow is the rate of something that the unit consumes or sells.
type Flow struct {
	Step
	// OwnPrice is the formula of the method's own price, if it has one.
	OwnPrice       string `json:"own_price,omitempty"`
	IncludesUptime bool   `json:"includes_uptime,omitempty"`
}

// Condition is a caveat or a requirement. A caveat with no formula always applies.
type Condition struct {
	Formula string `json:"formula,omitempty"`
	Text    string `json:"text"`
}

// Example is a worked example: a unit, and the figures that the method gives for it.
type Example struct {
	Description   string            `json:"description,omitempty"`
	Variant       string            `json:"variant,omitempty"`
	ParallelUnits string            `json:"parallel_units,omitempty"`
	Inputs        map[string]string `json:"inputs,omitempty"`
	Parameters    map[string]string `json:"parameters,omitempty"`
	Expect        map[string]string `json:"expect"`
}

func summarize(m *catalog.Method) Summary {
	summary := Summary{
		Name: m.Name, Title: m.Title, Description: m.Description, Source: m.Source, Kind: "formula",
		VariantNames: m.Variants, DefaultVariant: m.DefaultVariant,
	}
	if m.Builtin != "" {
		summary.Kind = "builtin"
	} else if m.Plugin != "" {
		summary.Kind = "plugin"
	}
	return summary
}
