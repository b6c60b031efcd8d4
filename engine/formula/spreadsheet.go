package formula

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine/quantity"
)

// Sheet is the spreadsheet that a formula is written for.
type Sheet interface {
	// Name gives the cell that holds Names()[i] in base units, and its present value.
	Name(i int) (cell string, value float64)
	// Table gives the ranges that hold a table's x and y, in the table's own units.
	Table(table *Table) (x, y string)
	// Part puts a part of the formula in a cell of its own, and returns that cell. The value is NaN if it has none.
	Part(formula string, value float64) (cell string)
}

// Spreadsheet translates the formula for Excel and LibreOffice, without the leading "=". The translation works in base
// units as Evaluate does, gives 1 or 0 for a condition, and gives an error outside a table.
func (f *Formula) Spreadsheet(sheet Sheet) string {
	t := translator{sheet: sheet}
	for i := range f.names {
		cell, value := sheet.Name(i)
		t.cells, t.scratch.columns, t.scratch.uses = append(t.cells, cell), append(t.scratch.columns, []float64{value}), append(t.scratch.uses, i)
	}
	return t.translate(f.root).number()
}

// Excel allows 8,192 characters and 64 levels of functions. No operation has more than three long operands.
const (
	longestPart   = 2000
	deepestPart   = 30
	longestRepeat = 40
)

// How tightly a phrase binds. A negation counts as a sum, since -2^2 is 4 in a spreadsheet.
const (
	bindsAsComparison = iota
	bindsAsSum
	bindsAsProduct
	bindsAsPower
	bindsAsAtom
)

// phrase is a translated part of a formula.
type phrase struct {
	text         string
	binds, depth int
	// logical marks a phrase that may give TRUE or FALSE.
	logical bool
}

func (p phrase) within(binds int) string {
	if p.binds < binds {
		return "(" + p.text + ")"
	}
	return p.text
}

func (p phrase) number() string {
	if p.logical {
		return "IF(" + p.text + ",1,0)"
	}
	return p.text
}

type translator struct {
	sheet   Sheet
	cells   []string
	scratch Scratch
}

var (
	infixes = map[operation]struct {
		sign  string
		binds int
	}{opAdd: {"+", bindsAsSum}, opSubtract: {"-", bindsAsSum}, opMultiply: {"*", bindsAsProduct}, opDivide: {"/", bindsAsProduct}}
	sheetFunctions = map[operation]string{
		opMin: "MIN", opMax: "MAX", opNot: "NOT", opAbs: "ABS", opSqrt: "SQRT", opLn: "LN", opLog10: "LOG10", opExp: "EXP", opChoose: "IF",
	}
	rounding = sheetNumber(quantity.Rounding)
)

func sheetNumber(value float64) string { return strconv.FormatFloat(value, 'G', -1, 64) }

func (t *translator) translate(n *node) phrase {
	switch n.op {
	case opName:
		return phrase{text: t.cells[n.name], binds: bindsAsAtom}
	case opConstant:
		if n.value < 0 {
			return phrase{text: sheetNumber(n.value), binds: bindsAsSum}
		}
		return phrase{text: sheetNumber(n.value), binds: bindsAsAtom}
	case opLookup:
		return t.lookup(n)
	}
	longest := longestPart
	if n.op == opCeil || n.op == opFloor || n.isComparison() && !n.comparesWithZero() {
		longest = longestRepeat
	}
	operands, depth := make([]phrase, len(n.operands)), 0
	for i, operand := range n.operands {
		operands[i] = t.operand(operand, longest)
		depth = max(depth, operands[i].depth)
	}
	p := n.phrase(operands)
	if p.depth = depth; p.binds == bindsAsAtom || p.logical {
		p.depth++
	}
	return p
}

// operand translates a node, into a cell of its own if it is too long or too deep to be written in place.
func (t *translator) operand(n *node, longest int) phrase {
	p := t.translate(n)
	if n.op == opName || len(p.text) <= longest && p.depth < deepestPart {
		return p
	}
	return phrase{text: t.sheet.Part(p.number(), t.value(n)), binds: bindsAsAtom}
}

func (t *translator) value(n *node) float64 { return n.evaluate(make([]float64, 1), &t.scratch, 0)[0] }

func (n *node) isComparison() bool { return n.op == opLess || n.op == opLessOrEqual || n.op == opEqual }

func (n *node) comparesWithZero() bool {
	isZero := func(n *node) bool { return n.op == opConstant && n.value == 0 }
	return isZero(n.operands[0]) || isZero(n.operands[1])
}

func (n *node) phrase(operands []phrase) phrase {
	a := operands[0]
	if infix, ok := infixes[n.op]; ok {
		return phrase{text: a.within(infix.binds) + infix.sign + operands[1].within(infix.binds+1), binds: infix.binds}
	}
	switch n.op {
	case opPower:
		// A spreadsheet reads a^b^c from the left.
		return phrase{text: a.within(bindsAsAtom) + "^" + operands[1].within(bindsAsAtom), binds: bindsAsPower}
	case opNegate:
		return phrase{text: "-" + a.within(bindsAsAtom), binds: bindsAsSum}
	case opFloor:
		return phrase{text: fmt.Sprintf("INT(%s+%s*ABS(%[1]s))", a.text, rounding), binds: bindsAsAtom}
	case opCeil:
		return phrase{text: fmt.Sprintf("(-INT(%s*ABS(%s)-%s))", rounding, a.text, a.within(bindsAsProduct)), binds: bindsAsAtom}
	case opLess, opLessOrEqual, opEqual:
		return phrase{text: n.comparison(a, operands[1]), binds: bindsAsComparison, logical: true}
	}
	texts, logical := make([]string, len(operands)), n.op == opNot
	for i, operand := range operands {
		texts[i], logical = operand.text, logical || i > 0 && operand.logical
	}
	return phrase{text: sheetFunctions[n.op] + "(" + strings.Join(texts, ",") + ")", binds: bindsAsAtom, logical: logical}
}

func (n *node) comparison(a, b phrase) string {
	if n.comparesWithZero() {
		return a.text + map[operation]string{opLess: "<", opLessOrEqual: "<=", opEqual: "="}[n.op] + b.text
	}
	difference := a.text + "-" + b.within(bindsAsProduct)
	room := fmt.Sprintf("%s*MIN(ABS(%s),ABS(%s))", rounding, a.text, b.text)
	switch n.op {
	case opLess:
		return difference + "<-" + room
	case opLessOrEqual:
		return difference + "<=" + room
	}
	return "ABS(" + difference + ")<=" + room
}

// lookup follows Table.at, with a cell for the position of the first point that is not below x.
func (t *translator) lookup(n *node) phrase {
	x := t.operand(n.operands[0], longestRepeat).within(bindsAsAtom)
	xs, ys := t.sheet.Table(n.table)
	at, position := t.value(n.operands[0]), 1.0
	for _, point := range n.table.Points {
		if point[0] < at-quantity.Rounding*math.Abs(at) {
			position++
		}
	}
	room := rounding + "*ABS(" + x + ")"
	i := t.sheet.Part(fmt.Sprintf("1+SUMPRODUCT(--(%s<%s-%s))", xs, x, room), position+poison(at))
	index := func(cells, shift string) string { return "INDEX(" + cells + "," + i + shift + ")" }
	x0, x1, y0, y1 := index(xs, "-1"), index(xs, ""), index(ys, "-1"), index(ys, "")
	between := fmt.Sprintf("%s+(%s-%[1]s)*(%[3]s-%s)/(%s-%[4]s)", y0, y1, x, x0, x1)
	switch n.table.Interpolation {
	case Next:
		between = y1
	case Log:
		between = fmt.Sprintf("%s*(%s/%[1]s)^(LN(%[3]s/%s)/LN(%s/%[4]s))", y0, y1, x, x0, x1)
	}
	text := fmt.Sprintf("IF(%s>%d,NA(),IF(%s<=%s+%s,%s,IF(%[1]s=1,NA(),%[7]s)))", i, len(n.table.Points), x1, x, room, y1, between)
	return phrase{text: text, binds: bindsAsAtom, depth: 10}
}
