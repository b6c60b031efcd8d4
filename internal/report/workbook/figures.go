package workbook

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/quantity"
	"github.com/costwright/costwright/internal/report"
)

func (b *book) writeSection(s *section) {
	s.sheet.addBand(s.title)
	for _, i := range s.figures {
		if s.sheet == b.calculation {
			b.writeStep(i)
		} else {
			b.writeStated(i)
		}
	}
}

// writeStated writes a value that the reader may change, in the unit in which it was stated.
func (b *book) writeStated(i int) {
	f, at := &b.plan.Figures[i], b.places[i]
	value, unit, format := f.Stated.Value, f.Stated.Unit, ""
	if unit.Text == "%" {
		// Typing 8% gives a spreadsheet 0.08, which must not be read as 0.08 %.
		value, unit, format = f.Stated.Base(), quantity.One, "0.0####%"
	}
	escalation := 1.0
	if len(f.Uses) > 0 {
		escalation = math.Pow(b.logged(f.Uses[1])/b.logged(f.Uses[0]), float64(unit.Dimension.MoneyPower()))
	}
	own := at.sheet.at(valueColumn, at.row, at.sheet)
	// Limits are put in the cell's own unit and dollar year, so that they hold when an index value is changed.
	checks := limitsOf(f)
	checks.convert = func(base float64) float64 { return unit.FromBase(base / escalation) }
	if f.Kind == engine.KindIndex {
		checks.Low = aboveZero
	}
	at.sheet.add(
		text(f.ShortName(), style{}), cell{value: value, style: style{look: editable, format: format}}, text(unit.Text, style{indented: true}),
		cell{value: value, style: style{look: quiet, format: format}},
		checks.check(own, b.logged(i), changedTest(at.row)), text(sourceOf(f), style{}), text(notesOf(f), style{look: quiet}),
		cell{toBase(own, unit) + b.escalation(f, at.sheet), b.logged(i), baseStyle},
	)
}

var baseStyle = style{look: quiet, format: "0.00000E+00"}

// escalation is the end of a formula that moves a stated figure's money to the estimate's year.
func (b *book) escalation(f *engine.Figure, from *sheet) string {
	if len(f.Uses) == 0 {
		return ""
	}
	ratio := "*(" + b.base(f.Uses[1], from) + "/" + b.base(f.Uses[0], from) + ")"
	if power := f.Stated.Unit.Dimension.MoneyPower(); power != 1 {
		ratio += fmt.Sprintf("^(%d)", power)
	}
	return ratio
}

func toBase(cell string, unit quantity.Unit) string {
	if unit.Factor != 1 {
		cell += scaling(unit.Factor, "*", "/")
	}
	if unit.Offset != 0 {
		cell += "+" + number(unit.Offset)
	}
	return cell
}

func fromBase(cell string, unit quantity.Unit) string {
	if unit.Offset != 0 {
		cell = "(" + cell + "-" + number(unit.Offset) + ")"
	}
	if unit.Factor != 1 {
		cell += scaling(unit.Factor, "/", "*")
	}
	return cell
}

// scaling applies a factor in the form that a reader knows: /3600, not *0.000277777777777778.
func scaling(factor float64, by, byInverse string) string {
	if inverse := number(1 / factor); len(inverse) < len(number(factor)) {
		return byInverse + inverse
	}
	return by + number(factor)
}

func sourceOf(f *engine.Figure) string {
	switch {
	case f.Parameter == nil:
		return "The estimate"
	case f.InEstimate:
		return "The estimate, in place of the catalog's " + f.Parameter.Value.Rounded()
	}
	return f.Parameter.Source
}

func notesOf(f *engine.Figure) string {
	notes := []string{f.Description, f.Checks().Requirement}
	if allowed := f.Limits().String(); allowed != "" {
		notes = append(notes, "Must be "+allowed)
	}
	if valid := f.Limits().Valid(); valid != "" {
		notes = append(notes, "Valid range: "+valid)
	}
	if f.Rule == engine.Stated && !f.Matters {
		notes = append(notes, "Nothing in this estimate depends on it")
	}
	for i, note := range notes {
		notes[i] = strings.TrimSuffix(note, ".")
	}
	return report.Join(". ", notes...)
}

// writeStep writes a figure that follows from others.
func (b *book) writeStep(i int) {
	f, s := &b.plan.Figures[i], b.calculation
	own, value := b.base(i, s), b.Run.Value(i, 0)
	shown := style{format: formatFor(value)}
	logged := style{look: quiet, format: shown.format}
	check := limitsOf(f).check(own, b.logged(i), `""`)
	if f.Rule == engine.ByCode {
		shown.look = frozen
		check.formula = fmt.Sprintf(`IF(%s=0,%s,"%s")`, b.changesTo(f), check.formula, stale)
	}
	s.add(
		text(f.ShortName(), style{}), cell{fromBase(own, f.Unit), value, shown}, text(f.Unit.Text, style{indented: true}),
		cell{value: value, style: logged}, check, text(b.inWords(f), style{}), text(notesOf(f), style{look: quiet}),
		cell{b.formulaOf(i), b.logged(i), baseStyle},
	)
}

// mostTerms is the longest sum that is written in place.
const mostTerms = 24

var signs = map[engine.Rule][2]string{engine.Sum: {"+", " + "}, engine.Product: {"*", " × "}, engine.Ratio: {"/", " / "}}

func (b *book) formulaOf(i int) string {
	f := &b.plan.Figures[i]
	switch f.Rule {
	case engine.Stated:
		return number(f.Stated.Base()) + b.escalation(f, b.calculation)
	case engine.ByFormula:
		return f.Formula.Spreadsheet(&formulaSheet{b, f})
	case engine.ByCode:
		return fmt.Sprintf("IF(%s=0,%s,NA())", b.changesTo(f), number(b.logged(i)))
	case engine.Sum:
		return b.sum(f.ShortName(), f.Uses, b.calculation)
	}
	return b.joined(f.Uses, signs[f.Rule][0], b.calculation)
}

func (b *book) joined(figures []int, sign string, from *sheet) string {
	cells := make([]string, len(figures))
	for i, figure := range figures {
		cells[i] = b.base(figure, from)
	}
	return strings.Join(cells, sign)
}

func (b *book) inWords(f *engine.Figure) string {
	switch {
	case f.Rule == engine.ByFormula:
		return f.Formula.String()
	case f.Rule == engine.ByCode:
		return "A value from the method's code, not a live formula"
	case f.Rule == engine.Stated:
		return f.Stated.String() + " in the estimate's dollars"
	case len(f.Uses) == 0:
		return "None"
	case len(f.Uses) > mostTerms:
		return "The sum of " + strconv.Itoa(len(f.Uses)) + " terms, listed in Workings"
	}
	names := make([]string, len(f.Uses))
	for i, used := range f.Uses {
		names[i] = b.LocalName(&b.plan.Figures[used], f.Spot.Unit)
	}
	return strings.Join(names, signs[f.Rule][1])
}
