package table

import (
	"regexp"
	"strings"

	"github.com/costwright/costwright/engine/problem"
)

// SplitHeading takes "feed [MGD]", "feed (MGD)" or "wacc %" apart. A pure number's unit may be written as "-".
func SplitHeading(heading string) (name, unit string) {
	if name, percent := strings.CutSuffix(heading, "%"); percent {
		return trim(name), "%"
	}
	depth := 0
	for i := len(heading) - 1; i >= 0; i-- {
		switch heading[i] {
		case ']', ')':
			depth++
		case '[', '(':
			if depth--; depth == 0 {
				if unit = trim(heading[i+1 : len(heading)-1]); unit == "-" {
					unit = ""
				}
				return trim(heading[:i]), unit
			}
		}
		if depth <= 0 {
			break
		}
	}
	return heading, ""
}

// Fold gives a name without what people vary in a heading: letter case, and spaces for underscores.
func Fold(name string) string {
	words := strings.Fields(strings.ToLower(wordGaps.Replace(name)))
	return dotGaps.Replace(strings.Join(words, "_"))
}

var (
	wordGaps = strings.NewReplacer("_", " ", "-", " ")
	dotGaps  = strings.NewReplacer("_._", ".", "_.", ".", "._", ".")
)

// Numbers reads the values of one table. In 1.234 and 1,234 the mark may be a decimal mark or a thousands separator.
// Numbers settles that by the table's other values, and otherwise refuses them.
type Numbers struct {
	// stated is the decimal mark that the user named, and usual the one that the kind of file implies. Either may be 0.
	stated, usual byte
	// point and comma say which decimal marks have been seen, and inBare whether a bare number showed one.
	point, comma, inBare bool
}

// Numbers prepares to read the table's values. The decimal mark is "point", "comma", or empty if it is not known.
func (r *Reader) Numbers(decimal string) (*Numbers, error) {
	stated, ok := map[string]byte{"": 0, "point": '.', ".": '.', "comma": ',', ",": ','}[strings.ToLower(decimal)]
	if !ok {
		return nil, problem.Unknown("decimal mark", decimal, []string{"point", "comma"})
	}
	n := &Numbers{stated: stated}
	switch r.separator {
	case ',', 0:
		n.usual = '.'
	case ';':
		n.usual = ','
	}
	return n, nil
}

// Observe notes the decimal mark of a cell, if it can be only one. Show it every value first, and no label.
func (n *Numbers) Observe(cell Cell) {
	if cell.Kind != Text {
		return
	}
	digits, rest := leadingNumber(cell.Text)
	if mark, sure := decimalMark(digits); sure {
		n.point, n.comma, n.inBare = n.point || mark == '.', n.comma || mark == ',', n.inBare || rest == ""
	}
}

// Value gives a cell as an estimate would state it. A bare number gets the unit, which is its column's.
// An empty cell gives empty text, and a formula is left as it is.
func (n *Numbers) Value(cell Cell, unit string) (string, error) {
	if err := cell.Usable(); err != nil {
		return "", err
	}
	// An apostrophe keeps a formula or a signed number as text in a spreadsheet, and is saved with it in CSV.
	text := strings.TrimPrefix(cell.Text, "'")
	switch digits, rest := leadingNumber(text); {
	case cell.Kind != Text || digits == "":
	case isExponent(rest):
		// No number with an exponent has a thousands separator.
		text = strings.Replace(text, ",", ".", 1)
	default:
		plain, err := n.plain(digits, rest == "")
		if err != nil {
			return "", err
		}
		if plain != digits {
			text = plain + rest
		}
	}
	return WithUnit(text, unit), nil
}

// WithUnit gives a bare number the unit, and leaves any other text as it is.
func WithUnit(text, unit string) string {
	if digits, rest := leadingNumber(text); unit != "" && digits != "" && (rest == "" || isExponent(rest)) {
		return text + " " + unit
	}
	return text
}

// Usable refuses a cell that holds something other than what it seems to.
func (c Cell) Usable() error {
	switch text := problem.Shorten(c.Text); c.Kind {
	case Date:
		return problem.New(problem.Invalid, "the cell holds the date or time %s", text).WithHint("format it as a number, and type the value again")
	case Failed:
		return problem.New(problem.Invalid, "the cell holds the error %s", text).WithHint("correct its formula in the spreadsheet")
	case Uncalculated:
		return problem.New(problem.Missing, "the formula %s was saved without its value", text).
			WithHint("open the workbook in a spreadsheet, recalculate it and save it")
	default:
		return nil
	}
}

// plain rewrites a number whose one mark is ambiguous. quantity.Parse reads all the others.
func (n *Numbers) plain(digits string, bare bool) (string, error) {
	mark, sure := decimalMark(digits)
	switch {
	case mark == 0:
		return digits, nil
	case sure && n.stated != 0 && mark != n.stated:
		return "", problem.New(problem.Invalid, "%q does not have the decimal mark that was named for the table", problem.Shorten(digits)).
			WithHint("write it with %q", string(n.stated))
	case sure && strings.IndexByte(digits, mark) < 0:
		return strings.NewReplacer(".", "", ",", "").Replace(digits), nil
	case sure && !strings.Contains(digits, "."):
		return strings.Replace(digits, ",", ".", 1), nil
	case sure:
		return digits, nil
	}
	decimal := n.stated
	switch {
	case decimal != 0:
	case n.point && !n.comma:
		decimal = '.'
	case n.comma && !n.point:
		decimal = ','
	case !n.comma && mark == '.' && n.usual == '.':
		decimal = mark
	}
	asDecimal, asThousands := strings.Replace(digits, ",", ".", 1), strings.Replace(digits, string(mark), "", 1)
	switch {
	case decimal == mark:
		return asDecimal, nil
	// A spreadsheet writes all bare numbers in its own way, but leaves text such as "1.125 kW" as it was typed.
	case n.stated != 0, decimal != 0 && bare && n.inBare && mark != n.usual:
		return asThousands, nil
	}
	return "", problem.New(problem.Invalid, "%s could be %s or %s", digits, asThousands, strings.TrimSuffix(strings.TrimRight(asDecimal, "0"), ".")).
		WithHint("write %s or %s0, or name the table's decimal mark: point or comma", asThousands, digits)
}

// decimalMark tells which mark a number implies. It is not sure of one mark before exactly three digits.
func decimalMark(digits string) (mark byte, sure bool) {
	last := strings.LastIndexAny(digits, ".,")
	if last < 0 {
		return 0, false
	}
	mark = digits[last]
	whole := strings.TrimLeft(digits[:last], "+-−")
	if strings.IndexByte(whole, mark) < 0 {
		grouped := len(digits)-last == 4 && whole != "" && len(whole) <= 3 && whole[0] != '0' && !strings.ContainsAny(whole, ".,")
		return mark, !grouped
	}
	if !thousands.MatchString(digits) {
		return 0, false
	}
	return '.' + ',' - mark, true
}

var thousands = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}(?:(?:\.\d{3})+|(?:,\d{3})+)$`)

// groupMarks may stand between a number's digits.
var groupMarks = []string{" ", "\u00a0", "\u202f", "\u2009", "'", "’", "_"}

// leadingNumber cuts text after its sign, digits and marks. With no digit there, the number is empty.
func leadingNumber(text string) (digits, rest string) {
	rest = strings.TrimLeft(text, "+-−")
	found := false
scan:
	for rest != "" {
		if c := rest[0]; isDigit(c) || c == '.' || c == ',' {
			rest, found = rest[1:], found || isDigit(c)
			continue
		}
		for _, mark := range groupMarks {
			if after, ok := strings.CutPrefix(rest, mark); ok && found && len(after) >= 3 && isDigit(after[0]) && isDigit(after[2]) {
				rest = after
				continue scan
			}
		}
		break
	}
	if !found {
		return "", text
	}
	return text[:len(text)-len(rest)], rest
}

func isExponent(text string) bool {
	return len(text) > 1 && (text[0] == 'e' || text[0] == 'E') && strings.Trim(text[1:], "+-0123456789") == ""
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
