package report

import (
	"strconv"
	"strings"
	"unicode"
)

// CSVText keeps a user's text as text when a spreadsheet opens the CSV file: text that could be read as a formula
// gets a leading apostrophe. A plain number such as -5 is left as it is. Quoting is still the CSV writer's job.
func CSVText(text string) string {
	if startsFormula(text) && !isPlainNumber(text) {
		text = "'" + text
	}
	// Where the list separator is a semicolon or a tab, a spreadsheet starts a new cell after one, even inside quotes
	// that do not open the line.
	for i := len(text) - 1; i >= 0; i-- {
		if c := text[i]; (c == ';' || c == '\t' || c == '\n' || c == '\r') && startsFormula(strings.TrimLeft(text[i+1:], `"`)) {
			text = text[:i+1] + "'" + text[i+1:]
		}
	}
	return text
}

func startsFormula(text string) bool {
	text = strings.TrimLeftFunc(text, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) })
	for _, first := range text {
		return strings.ContainsRune("=+-@＝＋－＠", first)
	}
	return false
}

func isPlainNumber(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil && strings.Trim(text, "+-.0123456789eE") == ""
}

// CSVNumber writes a figure unrounded, with an exponent only if it is very large or very small.
func CSVNumber(value float64) string {
	size := max(value, -value)
	switch {
	case size == 0:
		return "0"
	case size < 1e-6 || size >= 1e21:
		return strconv.FormatFloat(value, 'e', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}
