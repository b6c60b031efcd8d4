package batch

import (
	"maps"
	"slices"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
)

// Summary describes a batch.
type Summary struct {
	ID       string          `json:"id"`
	Catalog  engine.Revision `json:"catalog"`
	Name     string          `json:"name,omitempty"`
	Currency string          `json:"currency"`
	Table    Layout          `json:"table"`
	Totals   []Total         `json:"totals"`
	// Rows is how many the table has.
	Rows int `json:"rows"`
	Count
	// Notes name what in the table has no effect.
	Notes []string `json:"notes,omitempty"`
	// Caveats are those of the estimate as it stands. A table, CSV file or workbook does not repeat them in each row.
	Caveats []engine.Warning `json:"caveats,omitempty"`
}

// Count says how the logged rows ended.
type Count struct {
	Costed  int `json:"costed"`
	Refused int `json:"refused"`
	// Warned counts the costed rows that have a warning other than the summary's caveats.
	Warned int `json:"warned"`
	// Problems are those of the first few refused rows.
	Problems problem.List `json:"problems,omitempty"`
}

const mostProblems = 5

// Tally counts a costed chunk's rows.
func (s *Summary) Tally(chunk *Chunk) Count {
	count := Count{Refused: len(chunk.Refusals), Costed: len(chunk.Cells) - len(chunk.Refusals)}
	own := s.ownWarnings(chunk)
	for _, positions := range chunk.Warned {
		if slices.ContainsFunc(positions, func(i int) bool { return own[i] }) {
			count.Warned++
		}
	}
	for _, row := range slices.Sorted(maps.Keys(chunk.Refusals)) {
		count.Add(Count{Problems: chunk.Refusals[row].Problems})
	}
	return count
}

// ownWarnings marks the chunk's warnings that are not among the summary's caveats.
func (s *Summary) ownWarnings(chunk *Chunk) []bool {
	own := make([]bool, len(chunk.Warnings))
	for i, warning := range chunk.Warnings {
		own[i] = !slices.Contains(s.Caveats, warning)
	}
	return own
}

// Add counts rows that come later.
func (c *Count) Add(later Count) {
	c.Costed, c.Refused, c.Warned = c.Costed+later.Costed, c.Refused+later.Refused, c.Warned+later.Warned
	c.Problems = append(c.Problems, later.Problems[:min(len(later.Problems), mostProblems-len(c.Problems))]...)
}

// Err is nil unless a row was refused.
func (c *Count) Err() error {
	if c.Refused == 0 {
		return nil
	}
	return c.Problems
}
