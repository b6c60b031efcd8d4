package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine"
)

// Fixed writes a number with so many decimals and thousands separators.
func Fixed(value float64, decimals int) string {
	digits := strconv.FormatFloat(math.Abs(value), 'f', decimals, 64)
	whole := len(digits)
	if decimals > 0 {
		whole -= decimals + 1
	}
	var b strings.Builder
	if value < 0 && strings.Trim(digits, "0.") != "" {
		b.WriteByte('-')
	}
	for i := range len(digits) {
		if i > 0 && i < whole && (whole-i)%3 == 0 {
			b.WriteByte(',')
		}
		b.WriteByte(digits[i])
	}
	return b.String()
}

// Decimals is how many decimals show a number to so many significant digits.
func Decimals(value float64, significant int) int {
	if value == 0 {
		return 0
	}
	return max(0, significant-1-int(math.Floor(math.Log10(math.Abs(value)))))
}

// Number writes a figure to four significant digits, or to the unit if it is larger.
func Number(value float64) string { return Significant(value, 4) }

// Significant writes a figure to so many significant digits, or to the unit if it is larger, without trailing zeros.
func Significant(value float64, digits int) string {
	if size := math.Abs(value); value != 0 && (size < 1e-6 || size >= 1e15) {
		return strconv.FormatFloat(value, 'g', digits, 64)
	}
	text := Fixed(value, Decimals(value, digits))
	if strings.Contains(text, ".") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}

// Percent writes a share of a whole, or nothing if the whole is zero.
func Percent(part, whole float64) string {
	if whole == 0 {
		return ""
	}
	return Fixed(100*part/whole, 1) + " %"
}

// Money writes the amounts of one table with the same decimals, which follow its largest amount.
type Money struct{ decimals int }

// MoneyFor suits amounts up to this size.
func MoneyFor(largest float64) Money { return Money{min(Decimals(largest, 5), 8)} }

// MoneyOf suits a result's costs.
func MoneyOf(result *engine.Result) Money {
	largest := max(math.Abs(result.Totals[TotalCapital]), math.Abs(result.Totals[TotalOperating]))
	// Credits may cancel large costs.
	for _, share := range result.Breakdown.ByKind {
		largest = max(largest, math.Abs(share.AnnualizedCost))
	}
	return MoneyFor(largest)
}

// PerVolume suits a result's LCOW and its shares, in plain dollars.
func PerVolume(result *engine.Result) Money {
	largest := math.Abs(result.Totals[engine.LCOW])
	for _, share := range result.Breakdown.ByKind {
		if share.LCOW != nil {
			largest = max(largest, math.Abs(*share.LCOW))
		}
	}
	largest, _ = InDollars(largest, result.TotalUnits[engine.LCOW])
	return Money{min(Decimals(largest, 4), 8)}
}

// Line writes the value of a line of the totals.
func (m Money) Line(line Line) string {
	if line.Cost {
		return m.Text(line.Value)
	}
	return Number(line.Value)
}

// Decimals is how many decimals the amounts have.
func (m Money) Decimals() int { return m.decimals }

// Text writes an amount. One too small for the decimals is not shown as zero.
func (m Money) Text(amount float64) string {
	text := Fixed(amount, m.decimals)
	if amount == 0 {
		return "0"
	}
	if strings.Trim(text, "0.") == "" {
		return Significant(amount, 1)
	}
	return text
}
