package quantity

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/costwright/costwright/engine/internal/memo"
	"github.com/costwright/costwright/engine/problem"
)

const longestUnit = 200

var unitSpelling = strings.NewReplacer(
	"**", "^", "⁻¹", "^-1", "⁻²", "^-2", "⁻³", "^-3", "²", "^2", "³", "^3", "·", "*", "⋅", "*", "×", "*",
	"µ", "u", "μ", "u", "−", "-", " per ", "/",
	"metric ton", "metric_ton", "short ton", "short_ton", "acre-f", "acre*f",
)

// ParseUnit reads a unit, left to right: L/m^2/h is (L/m^2)/h. Empty text is a pure number.
// It accepts "USD" with no year, which names a dimension but cannot carry a value.
func ParseUnit(text string) (Unit, error) { return knownUnit(text) }

var knownUnit = memo.Of(readUnit)

func readUnit(text string) (Unit, error) {
	text = strings.TrimSpace(text)
	if text == "" || text == "dimensionless" || text == "1" {
		return One, nil
	}
	if len(text) > longestUnit {
		return Unit{}, problem.New(problem.Limit, "a unit may be at most %d characters long", longestUnit)
	}
	if text[0] == '/' {
		text = "1/" + strings.TrimSpace(text[1:])
	}
	p := unitParser{text: text, rest: unitSpelling.Replace(text)}
	unit, err := p.product()
	if err != nil {
		return Unit{}, err
	}
	if p.rest != "" {
		return Unit{}, p.unreadable()
	}
	if unit.Factor == 0 || math.IsInf(unit.Factor, 0) || math.IsNaN(unit.Factor) {
		return Unit{}, p.unreadable()
	}
	if err := p.checkMilli(unit); err != nil {
		return Unit{}, err
	}
	unit.Text = text
	if unit.Dimension.MoneyPower() != 0 {
		unit.Year = p.year
	}
	return unit, nil
}

type unitParser struct {
	text, rest string
	year       int
	sawMoney   bool
	// milli is a symbol that was read whose m may be a slip for M.
	milli string
}

// checkMilli refuses a milli where a plant would have a mega. It leaves mW/cm^2, mPa*s, mJ/cm^2 and mL/min.
func (p *unitParser) checkMilli(unit Unit) error {
	if p.milli == "" {
		return nil
	}
	alone, _ := named(p.milli)
	suspect := p.sawMoney || unit.Dimension == alone.Dimension
	if alone.Dimension == ofVolume {
		suspect = unit.Dimension == VolumeFlow && Equal(unit.Factor, alone.Factor/day)
	}
	if !suspect {
		return nil
	}
	return problem.New(problem.UnknownName, "the unit %q is ambiguous", p.text).
		WithHint("write M%s for a million; for a thousandth, use %[1]s and scale the number", p.milli[1:])
}

func (p *unitParser) unreadable() error {
	return problem.New(problem.Syntax, "cannot read the unit %q", p.text).
		WithHint("join units with * and /, with whole powers, as in kWh/m^3 or USD_2023/(m^3/h)")
}

func (p *unitParser) take(token string) bool {
	var found bool
	p.rest, found = strings.CutPrefix(strings.TrimLeftFunc(p.rest, unicode.IsSpace), token)
	return found
}

func (p *unitParser) product() (Unit, error) {
	unit, err := p.power()
	divided := false
	for err == nil {
		power := 1.0
		switch {
		case p.take("/"):
			power, divided = -1, true
		case p.take("*"):
		case p.rest == "" || p.rest[0] == ')':
			return unit, nil
		case divided:
			// In "L/m^2 h" the hour could be above or below the line.
			return Unit{}, p.unreadable()
		}
		var next Unit
		if next, err = p.power(); err == nil {
			unit, err = p.multiply(unit, next, power)
		}
	}
	return Unit{}, err
}

// multiply drops offsets: inside a compound unit a degree is a difference.
func (p *unitParser) multiply(a, b Unit, power float64) (Unit, error) {
	dimension, ok := a.Dimension.Times(b.Dimension, power)
	if !ok {
		return Unit{}, p.unreadable()
	}
	if power < 0 {
		return Unit{Factor: a.Factor / math.Pow(b.Factor, -power), Dimension: dimension}, nil
	}
	return Unit{Factor: a.Factor * math.Pow(b.Factor, power), Dimension: dimension}, nil
}

func (p *unitParser) power() (Unit, error) {
	unit, err := p.term()
	if err != nil || !p.take("^") {
		return unit, err
	}
	bracketed := p.take("(")
	digits := p.span(func(r rune) bool { return r == '-' || unicode.IsDigit(r) })
	exponent, err := strconv.Atoi(digits)
	if err != nil || bracketed && !p.take(")") {
		return Unit{}, p.unreadable()
	}
	return p.raise(unit, exponent)
}

func (p *unitParser) raise(unit Unit, exponent int) (Unit, error) {
	if unit.Dimension == ofLength && unit.Factor == 1000 && (exponent == 3 || exponent == -3) {
		return Unit{}, problem.New(problem.UnknownName, "the unit %q is ambiguous", p.text).
			WithHint("write ML for a thousand cubic metres, or TL for a cubic kilometre")
	}
	return p.multiply(One, unit, float64(exponent))
}

func (p *unitParser) span(allowed func(rune) bool) string {
	rest := strings.TrimLeftFunc(p.rest, allowed)
	span := p.rest[:len(p.rest)-len(rest)]
	p.rest = rest
	return span
}

func (p *unitParser) term() (Unit, error) {
	if p.take("(") {
		unit, err := p.product()
		if err == nil && !p.take(")") {
			err = p.unreadable()
		}
		return unit, err
	}
	name := p.span(func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_%°$", r)
	})
	if unit, ok := named(name); ok {
		if slices.Contains([]string{"mW", "mJ", "mPa", "mL", "ml"}, name) {
			p.milli = name
		}
		return unit, nil
	}
	if name == "" || unicode.IsDigit(rune(name[0])) {
		return Unit{}, p.unreadable()
	}
	if match := moneyName.FindStringSubmatch(name); match != nil && match[0] == name {
		return p.money(match[1], match[2])
	}
	if last := name[len(name)-1]; last == '2' || last == '3' {
		if unit, ok := named(name[:len(name)-1]); ok && unit.Dimension == ofLength {
			return p.raise(unit, int(last-'0'))
		}
	}
	return Unit{}, unknownUnit(name)
}

func (p *unitParser) money(prefix, digits string) (Unit, error) {
	year, _ := strconv.Atoi(digits) // no digits is no year
	if p.sawMoney && year != p.year {
		return Unit{}, problem.New(problem.DollarYear, "the unit %q mixes dollar years", p.text).WithHint("use one year in a unit")
	}
	p.year, p.sawMoney = year, true
	unit := Unit{Factor: 1, Dimension: Money}
	if prefix != "" {
		unit.Factor = prefixes[prefix].factor
	}
	return unit, nil
}

func unknownUnit(name string) error {
	if hint, ok := ambiguous[name]; ok {
		return problem.New(problem.UnknownName, "the unit %q is ambiguous", name).WithHint("%s", hint)
	}
	unknown := problem.Unknown("unit", name, allNames())
	if hint, ok := foreign[name]; ok {
		return unknown.WithHint("%s", hint)
	}
	if upper := strings.ToUpper(name); strings.Contains(upper, "USD") || strings.Contains(upper, "DOLLAR") {
		return unknown.WithHint("write money as USD_2023, kUSD_2023 or MUSD_2023")
	}
	// Letter case tells milli from mega, so a slip in it is never corrected silently.
	var sameLetters []string
	for _, symbol := range allNames() {
		if strings.EqualFold(symbol, name) {
			sameLetters = append(sameLetters, symbol)
		}
	}
	if len(sameLetters) > 1 {
		slices.Sort(sameLetters)
		return unknown.WithHint("letter case matters in a unit: write %s", strings.Join(sameLetters, " or "))
	}
	return unknown
}
