package registry

import (
	"context"
	"math"

	"github.com/costwright/costwright/engine"
)

// method runs a declaration: its code first, if it has any, and then its formulas in order.
type method struct {
	declaration *engine.Declaration
	code        Code
	// uses holds, for each step, the columns of the names that it uses.
	uses [][]int
}

func newMethod(declaration *engine.Declaration, code Code) *method {
	columns := map[string]int{}
	for i, name := range declaration.Names() {
		columns[name] = i
	}
	m := &method{declaration: declaration, code: code, uses: make([][]int, len(declaration.Steps))}
	for i, step := range declaration.Steps {
		for _, name := range step.Uses {
			m.uses[i] = append(m.uses[i], columns[name])
		}
	}
	return m
}

func (m *method) Declaration() *engine.Declaration { return m.declaration }

func (m *method) Evaluate(ctx context.Context, b *engine.Batch) error {
	if m.code != nil {
		if err := m.runCode(ctx, b); err != nil {
			return err
		}
	}
	for i := range m.declaration.Steps {
		if formula := m.declaration.Steps[i].Formula; formula != nil && !settled(b, b.Given+i) {
			formula.Evaluate(b.Columns[b.Given+i][:b.Rows], b.Columns, m.uses[i], b.Scratch)
		}
	}
	return nil
}

func settled(b *engine.Batch, column int) bool { return b.Settled != nil && b.Settled[column] }

// runCode blanks the code's steps first, so that one which it forgets is an error and not a stale number.
func (m *method) runCode(ctx context.Context, b *engine.Batch) error {
	needed := false
	for i := range m.declaration.Steps {
		if m.declaration.Steps[i].Formula != nil || settled(b, b.Given+i) {
			continue
		}
		needed = true
		column := b.Columns[b.Given+i][:b.Rows]
		for row := range column {
			column[row] = math.NaN()
		}
	}
	if !needed {
		return nil
	}
	return m.code(ctx, b)
}
