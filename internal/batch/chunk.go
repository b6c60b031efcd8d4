package batch

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
)

// ChunkRows is how many rows each chunk but the last holds. Rows are found in the log by it, so it can never change.
const ChunkRows = 1000

// Chunk is a run of a batch's rows. Within it a row is counted from 0.
type Chunk struct {
	// First is the number in the batch of its first row, counted from 1.
	First int `json:"first"`
	// Lines holds the number that each row has in the file.
	Lines []int `json:"lines"`
	// Cells holds each row's text. A value has a decimal point, and is empty if the estimate's own was kept.
	Cells    [][]string      `json:"cells"`
	Refusals map[int]Refusal `json:"refusals,omitempty"`

	// The rest is set when the chunk is costed.
	Totals []Values `json:"totals,omitempty"`
	// Warnings holds each warning once, and Warned the positions in it of each row's.
	Warnings []engine.Warning `json:"warnings,omitempty"`
	Warned   [][]int          `json:"warned,omitempty"`
}

// Refusal is why a row has no result.
type Refusal struct {
	Problems problem.List `json:"problems"`
	// Unread is true if its cells could not be made into an estimate.
	Unread bool `json:"unread,omitempty"`
}

// Total names one of the basis's totals.
type Total struct {
	Name string `json:"name"`
	Unit string `json:"unit"`
}

// Values is a total's value in each row.
type Values struct {
	Total
	// Doubles holds little-endian IEEE 754 numbers: one for each row, or one for all of them. JSON has it in base64.
	Doubles []byte `json:"doubles"`
}

const doubleSize = 8

// At is the value in a row that was not refused.
func (v *Values) At(row int) float64 {
	if len(v.Doubles) == doubleSize {
		row = 0
	}
	return math.Float64frombits(binary.LittleEndian.Uint64(v.Doubles[row*doubleSize:]))
}

func (v *Values) set(row int, value float64) {
	binary.LittleEndian.PutUint64(v.Doubles[row*doubleSize:], math.Float64bits(value))
}

// shrink keeps one value if every costed row has it.
func (v *Values) shrink(c *Chunk) {
	var common []byte
	for row := range c.Cells {
		value := v.Doubles[row*doubleSize:][:doubleSize]
		switch {
		case c.Refused(row):
		case common == nil:
			common = value
		case !bytes.Equal(common, value):
			return
		}
	}
	copy(v.Doubles, common)
	v.Doubles = v.Doubles[:doubleSize]
}

func (c *Chunk) refuse(row int, refusal Refusal) {
	if c.Refusals == nil {
		c.Refusals = map[int]Refusal{}
	}
	c.Refusals[row] = refusal
}

// Refused reports whether a row has no result.
func (c *Chunk) Refused(row int) bool {
	_, refused := c.Refusals[row]
	return refused
}

// WarningsOf lists a row's warnings.
func (c *Chunk) WarningsOf(row int) []engine.Warning {
	warnings := make([]engine.Warning, len(c.Warned[row]))
	for i, position := range c.Warned[row] {
		warnings[i] = c.Warnings[position]
	}
	return warnings
}

// Whole reports whether a costed chunk that was read from outside has all its parts.
func (c *Chunk) Whole(layout Layout) bool {
	rows := len(c.Cells)
	unknown := func(position int) bool { return position < 0 || position >= len(c.Warnings) }
	return len(c.Lines) == rows && len(c.Warned) == rows &&
		!slices.ContainsFunc(c.Cells, func(cells []string) bool { return len(cells) != len(layout.Columns) }) &&
		!slices.ContainsFunc(c.Warned, func(positions []int) bool { return slices.ContainsFunc(positions, unknown) }) &&
		!slices.ContainsFunc(c.Totals, func(v Values) bool { return len(v.Doubles) != doubleSize && len(v.Doubles) != rows*doubleSize })
}

// RowID addresses a row of a batch, counted from 1.
func RowID(batch string, row int) string { return batch + ":" + strconv.Itoa(row) }

// ChunkID is the id of the record that holds a row. Since the log takes an id only once, no row can be logged twice.
func ChunkID(batch string, row int) string { return fmt.Sprintf("%s-%d", batch, (row-1)/ChunkRows+1) }
