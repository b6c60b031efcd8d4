package engine

import (
	"fmt"
	"math"
	"slices"

	"github.com/costwright/costwright/engine/formula"
)

// Batch is a unit's values for some rows, a column for each name. Values are in base units: metres, kilograms,
// seconds, kelvins, amperes, moles, and dollars of the estimate's year.
type Batch struct {
	Variant string
	Rows    int
	// Names lists the declaration's inputs, then its parameters, then its steps.
	Names []string
	// Given is how many of the names are inputs and parameters. Their columns must not be written.
	Given   int
	Columns [][]float64
	// Settled, if not nil, marks the columns that already hold the right values and need no work.
	Settled []bool
	// Scratch is for evaluating formulas.
	Scratch *formula.Scratch
	// Refusals holds the rows that the method has refused, with the reason.
	Refusals map[int]string

	undeclared string
}

// Column returns the values of an input or parameter to read, or of a step to fill.
func (b *Batch) Column(name string) []float64 {
	i := slices.Index(b.Names, name)
	if i < 0 {
		b.undeclared = name
		return make([]float64, b.Rows)
	}
	return b.Columns[i][:b.Rows]
}

// Err reports a name that Column was asked for but the method does not declare.
func (b *Batch) Err() error {
	if b.undeclared == "" {
		return nil
	}
	return fmt.Errorf("it uses %q, which variant %q does not declare", b.undeclared, b.Variant)
}

// Live reports whether a row is worth calculating. A row is not, if one of its given values was refused.
func (b *Batch) Live(row int) bool {
	for _, column := range b.Columns[:b.Given] {
		if math.IsNaN(column[row]) {
			return false
		}
	}
	return true
}

// Refuse says that the method cannot cost a row, and why.
func (b *Batch) Refuse(row int, reason string) {
	if b.Refusals == nil {
		b.Refusals = map[int]string{}
	}
	b.Refusals[row] = reason
}

// Names lists a batch's columns for this declaration.
func (d *Declaration) Names() []string {
	names := make([]string, 0, len(d.Inputs)+len(d.Parameters)+len(d.Steps))
	for _, input := range d.Inputs {
		names = append(names, input.Name)
	}
	for _, parameter := range d.Parameters {
		names = append(names, parameter.Name)
	}
	for _, step := range d.Steps {
		names = append(names, step.Name)
	}
	return names
}
