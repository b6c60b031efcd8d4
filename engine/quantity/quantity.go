package quantity

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/costwright/costwright/engine/problem"
)

// Quantity is a number and its unit.
type Quantity struct {
	Value float64
	Unit  Unit
}

// Base is the quantity in base units, still in its own dollar year.
func (q Quantity) Base() float64 { return q.Unit.ToBase(q.Value) }

// String gives text that Parse reads back exactly.
func (q Quantity) String() string {
	format := byte('f')
	if size := math.Abs(q.Value); size != 0 && (size < 1e-6 || size >= 1e15) {
		format = 'g'
	}
	return join(strconv.FormatFloat(q.Value, format, -1, 64), q.Unit)
}

// Rounded gives the quantity to six significant digits, for messages.
func (q Quantity) Rounded() string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(q.Value, 'g', 6, 64), 64) // reads back what was just written
	return Quantity{rounded, q.Unit}.String()
}

func join(number string, unit Unit) string {
	if unit.Text == "" {
		return number
	}
	return number + " " + unit.Text
}

var (
	leadingNumber = regexp.MustCompile(`^[-+]?(?:\d{1,3}(?:[ '’_]\d{3})+\b[\d.,]*|[\d.,]*\d\.?)(?:[eE][-+]?\d+)?`)
	commaGroups   = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$`)
	pointGroups   = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:\.\d{3})+,\d+$`)
	groupMarks    = strings.NewReplacer(" ", "", "'", "", "’", "", "_", "")
)

// Parse reads a number and a unit, such as "10 MGD", "7 %" or "0.11 USD_2022/kWh". Money must carry its year.
// It takes thousands separators and decimal commas where they can mean only one thing.
func Parse(text string) (Quantity, error) {
	text = strings.TrimSpace(strings.Map(plainCharacter, text))
	digits := leadingNumber.FindString(text)
	if digits == "" {
		return Quantity{}, notAQuantity(text)
	}
	value, err := parseNumber(digits)
	if err != nil {
		return Quantity{}, err
	}
	unit, err := ParseUnit(text[len(digits):])
	if err != nil {
		return Quantity{}, err
	}
	if math.IsInf(unit.ToBase(value), 0) {
		return Quantity{}, problem.New(problem.NotFinite, "%q is too large", problem.Shorten(text))
	}
	return Quantity{value, unit}, unit.Dated()
}

func plainCharacter(r rune) rune {
	switch {
	case unicode.IsSpace(r):
		return ' '
	case r == '−':
		return '-'
	}
	return r
}

func notAQuantity(text string) error {
	switch {
	case text == "":
		return problem.New(problem.Missing, "there is no value").WithHint("write a number and its unit, such as 450 kW")
	case strings.Contains(text, "$") || strings.HasPrefix(text, "USD"):
		return problem.New(problem.DollarYear, "cannot read the money %q", problem.Shorten(text)).
			WithHint("write the number and then dollars of a year, as in 1500 USD_2023")
	}
	return problem.New(problem.Invalid, "%q does not start with a number", problem.Shorten(text)).
		WithHint("write a number and its unit, such as 450 kW; in an estimate, a formula starts with =")
}

func parseNumber(text string) (float64, error) {
	digits := groupMarks.Replace(text)
	switch commas := strings.Count(digits, ","); {
	case commas == 0:
	case commaGroups.MatchString(digits):
		if commas == 1 && !strings.Contains(digits, ".") {
			return 0, problem.New(problem.Invalid, "the comma in %q could be a thousands separator or a decimal comma", text).
				WithHint("write %s or %s", strings.ReplaceAll(digits, ",", ""), strings.ReplaceAll(digits, ",", "."))
		}
		digits = strings.ReplaceAll(digits, ",", "")
	case pointGroups.MatchString(digits):
		digits = strings.NewReplacer(".", "", ",", ".").Replace(digits)
	default:
		digits = strings.Replace(digits, ",", ".", 1)
	}
	value, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		return 0, problem.New(problem.Invalid, "cannot read the number %q", problem.Shorten(text)).
			WithHint("write it with a decimal point and no separators, as in 1234.5 or 1.2e6")
	}
	return value, nil
}
