package workbook

import (
	"fmt"
	"math"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/quantity"
)

// What a Check cell can say. The first four withhold the results.
const (
	noNumber     = "No number"
	outOfRange   = "Out of range"
	notMet       = "Not met"
	stale        = "Stale"
	extrapolated = "Extrapolated"
	changed      = "Changed"
	nowApplies   = "Now applies"
)

// How the status starts.
const (
	noResult = "NO RESULT"
	whatIf   = "WHAT-IF"
	asLogged = "As logged"
)

const (
	checksName = "Checks"
	// faultCount is the first row of that sheet.
	faultCount = checksName + "!$B$4"
)

func changedTest(row int) string {
	return fmt.Sprintf(`IF(%s%d=%s%[2]d,"","%[4]s")`, valueColumn, row, loggedColumn, changed)
}

// limits are what a cell is held to.
type limits struct {
	engine.Checks
	whole bool
	// convert, if set, puts a bound in the cell's unit.
	convert func(base float64) float64
}

func limitsOf(f *engine.Figure) limits { return limits{Checks: f.Checks(), whole: f.Limits().Whole} }

// aboveZero is the engine's low bound for "above 0". It is too small for a spreadsheet to hold.
const aboveZero = math.SmallestNonzeroFloat64

// check is the Check cell of another cell. If all is well it gives otherwise.
func (checks limits) check(own string, logged float64, otherwise string) cell {
	convert := checks.convert
	if convert == nil {
		convert = quantity.One.FromBase
	}
	outside := func(low, high float64) (tests []string) {
		for i, bound := range []float64{low, high} {
			sign := "<>"[i : i+1]
			switch size := math.Abs(bound); {
			case math.IsInf(bound, 0):
			case size == aboveZero:
				tests = append(tests, own+sign+"="+number(convert(0)))
			default:
				tests = append(tests, own+sign+number(convert(bound)))
			}
		}
		return tests
	}
	formula := otherwise
	wrap := func(tests []string, word string) {
		test := strings.Join(tests, ",")
		if len(tests) > 1 {
			test = "OR(" + test + ")"
		}
		if test != "" {
			formula = fmt.Sprintf(`IF(%s,"%s",%s)`, test, word, formula)
		}
	}
	wrap(outside(checks.ValidLow, checks.ValidHigh), extrapolated)
	refusals := outside(checks.Low, checks.High)
	if checks.whole {
		refusals = append(refusals, fmt.Sprintf("ABS(%s-ROUND(%[1]s,0))>%s*ABS(%[1]s)", own, number(quantity.Rounding)))
	}
	if checks.Requirement != "" {
		wrap(refusals, notMet)
	} else {
		wrap(refusals, outOfRange)
	}
	now := ""
	if logged < checks.ValidLow || logged > checks.ValidHigh {
		now = extrapolated
	}
	return cell{fmt.Sprintf(`IF(ISNUMBER(%s),%s,"%s")`, own, formula, noNumber), now, style{indented: true}}
}

// fault is a row of the Checks sheet that withholds the results.
type fault struct {
	sheet *sheet
	word  string
	// says follows the name of the first figure at fault.
	says string
}

// faults come before those that follow from them.
func (b *book) faults() (faults []fault) {
	for _, s := range b.editableSheets() {
		faults = append(faults, fault{s, noNumber, "is not a number"}, fault{s, outOfRange, "is outside its limits"})
	}
	return append(faults,
		fault{b.calculation, outOfRange, "is outside its limits"},
		fault{b.calculation, notMet, "is a requirement that is not met"},
		fault{b.calculation, stale, "is stale. It comes from code that a workbook cannot run, and its inputs have changed"},
		fault{b.calculation, noNumber, "cannot be calculated from these values"},
	)
}

func (b *book) editableSheets() (sheets []*sheet) {
	for _, s := range []*sheet{b.inputs, b.parameters, b.indices, b.tables} {
		if !s.isEmpty() {
			sheets = append(sheets, s)
		}
	}
	return sheets
}

// The rows of the Checks sheet, after the count of faults.
const (
	changedRow = headRows + 2 + iota
	extrapolatedRow
	caveatsRow
	driftRow
	firstFaultRow = driftRow + 2
)

func (b *book) writeChecks() {
	s, faults := b.checks, b.faults()
	count := func(label string, terms []string, now int, l look) {
		s.add(text(label, style{look: l}), cell{strings.Join(terms, "+"), now, style{look: l}}, cell{style: style{look: l}})
	}
	countIf := func(on *sheet, column, word string) string {
		return fmt.Sprintf(`COUNTIF(%s,"%s")`, on.body(column), word)
	}
	var changes []string
	extrapolations := []string{countIf(b.calculation, checkColumn, extrapolated)}
	for _, on := range b.editableSheets() {
		changes = append(changes, fmt.Sprintf("IFERROR(SUMPRODUCT(--(%s<>%s)),1)", on.body(valueColumn), on.body(loggedColumn)))
		extrapolations = append(extrapolations, countIf(on, checkColumn, extrapolated))
	}
	var drifts []string
	for _, total := range b.plan.Totals {
		if at := b.places[total.Figure]; total.Name == engine.TotalAnnualizedCost || total.Name == engine.LCOW {
			now, then := at.sheet.at(valueColumn, at.row, s), at.sheet.at(loggedColumn, at.row, s)
			drifts = append(drifts, fmt.Sprintf("IFERROR(IF(ABS(%s-%s)>1E-9*ABS(%[2]s),1,0),1)", now, then))
		}
	}
	count("Faults. While there is one, the results are withheld", []string{fmt.Sprintf("SUM(B%d:B%d)", firstFaultRow, firstFaultRow+len(faults)-1)}, 0, total)
	count("Values that have been changed", changes, 0, normal)
	count("Values outside the range in which a correlation is valid", extrapolations, b.extrapolations(), normal)
	count("Caveats that apply only since the changes", []string{countIf(b.notes, "C", nowApplies)}, 0, normal)
	count("Headline totals that differ from the log", drifts, 0, normal)
	s.addBand("Faults")
	for _, f := range faults {
		first := fmt.Sprintf(`IF(B%d=0,"",INDEX(%s,MATCH("%s",%s,0)))`, s.rows+1, f.sheet.body(nameColumn), f.word, f.sheet.body(checkColumn))
		s.add(text(f.sheet.name+": "+f.word, style{}), cell{formula: countIf(f.sheet, checkColumn, f.word), value: 0}, cell{first, "", style{indented: true}})
	}
}

func (b *book) extrapolations() (count int) {
	for _, warning := range b.Result.Warnings {
		if warning.Code == engine.WarnRange {
			count++
		}
	}
	return count
}

const outsideValid = " Values outside a valid range: "

// status is the formula of the line that heads every sheet.
func (b *book) status() string {
	count := func(row int) string { return b.checks.at("B", row, nil) }
	mention := func(row int, words string) string {
		return fmt.Sprintf(`&IF(%s>0,"%s"&%[1]s&".","")`, count(row), words)
	}
	formula := fmt.Sprintf(`IF(%s>0,"%s: these are not the logged figures. Values changed: "&%[1]s&".",IF(%[3]s>0,"%s",%s))`,
		count(changedRow), whatIf, count(driftRow), "EDITED: the totals differ from the log, though no input does.", `"`+unchanged+`"`) +
		mention(extrapolatedRow, outsideValid) + mention(caveatsRow, " New caveats in Notes: ")
	faults := b.faults()
	for i := len(faults) - 1; i >= 0; i-- {
		f, row := faults[i], firstFaultRow+i
		formula = fmt.Sprintf(`IF(%s>0,"%s: "&%s&" (%s sheet) %s.",%s)`, count(row), noResult, b.checks.at("C", row, nil), f.sheet.name, f.says, formula)
	}
	return formula
}

const unchanged = asLogged + ": no value has been changed."

func (b *book) loggedStatus() string {
	if count := b.extrapolations(); count > 0 {
		return fmt.Sprint(unchanged, outsideValid, count, ".")
	}
	return unchanged
}
