package plugins

import (
	"math"
	"slices"

	pluginv1 "github.com/costwright/costwright/plugins/proto/v1"
)

// Batch holds a unit's values for some rows: one in an estimate, and many in a study. Rows are independent.
// Values are in base units: metres, kilograms, seconds, kelvins, amperes, moles, and dollars of the estimate's year.
type Batch struct {
	// Variant is "default" for a method without variants.
	Variant string
	Rows    int

	given      []*pluginv1.Column
	response   *pluginv1.EvaluateResponse
	undeclared []string
}

// newBatch starts each step as NaN, so that one which the code forgets is an error and not a zero.
func newBatch(request *pluginv1.EvaluateRequest) *Batch {
	b := &Batch{Variant: request.Variant, Rows: int(request.Rows), given: request.Given, response: &pluginv1.EvaluateResponse{}}
	for _, name := range request.Wanted {
		b.response.Steps = append(b.response.Steps, &pluginv1.Column{Name: name, Values: b.blank()})
	}
	return b
}

func (b *Batch) blank() []float64 { return slices.Repeat([]float64{math.NaN()}, b.Rows) }

// Column returns a value for each row: of a step to fill, such as "direct_capital_cost" or "flows.electricity", or of an
// input or parameter that a step lists under "from". Any other name fails the call.
func (b *Batch) Column(name string) []float64 {
	for _, columns := range [][]*pluginv1.Column{b.given, b.response.Steps} {
		for _, column := range columns {
			if column.Name == name {
				return column.Values
			}
		}
	}
	if !slices.Contains(b.undeclared, name) {
		b.undeclared = append(b.undeclared, name)
	}
	return b.blank()
}

// Refuse says that the method cannot cost a row, and tells the estimator why. The row's steps need not be filled.
func (b *Batch) Refuse(row int, reason string) {
	b.response.Refusals = append(b.response.Refusals, &pluginv1.Refusal{Row: uint32(row), Reason: valid(reason)})
}
