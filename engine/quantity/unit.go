package quantity

import (
	"regexp"
	"strconv"
	"sync"

	"github.com/costwright/costwright/engine/problem"
)

// Unit is a unit of measure. A value v of it is v × Factor + Offset in base units, in dollars of Year.
type Unit struct {
	// Text is the unit as it was written. It is empty for a pure number.
	Text      string
	Factor    float64
	Offset    float64
	Dimension Dimension
	// Year is the dollar year of the money in the unit. It is 0 if there is none, or if it is just "USD".
	Year int
}

// One is the unit of a pure number.
var One = Unit{Factor: 1}

// String gives the unit as written, or words for a pure number.
func (u Unit) String() string {
	if u.Text == "" {
		return "a pure number"
	}
	return u.Text
}

// ToBase converts a value of this unit to base units. It leaves the dollar year as it is.
func (u Unit) ToBase(value float64) float64 { return float64(value*u.Factor) + u.Offset }

// FromBase converts a value in base units to this unit. It leaves the dollar year as it is.
func (u Unit) FromBase(value float64) float64 { return (value - u.Offset) / u.Factor }

// Dated refuses a unit that holds money with no dollar year.
func (u Unit) Dated() error {
	if u.Dimension.MoneyPower() == 0 || u.Year != 0 {
		return nil
	}
	return problem.New(problem.DollarYear, "the money in %q has no dollar year", u.Text).
		WithHint("write the year the price is from, as in %s", moneyName.ReplaceAllString(u.Text, "${1}USD_2023"))
}

var moneyName = regexp.MustCompile(`([kM]?)(?:USD|usd|\$)(?:_(\d{4}))?`)

// InCurrency returns the unit with its money, if it has any, replaced by the currency.
func (u Unit) InCurrency(currency Unit) Unit {
	if u.Dimension.MoneyPower() == 0 {
		return u
	}
	return MustUnit(moneyName.ReplaceAllLiteralString(u.Text, currency.Text))
}

// ParseCurrency reads USD_2023, kUSD_2023 or MUSD_2023.
func ParseCurrency(text string) (Unit, error) {
	unit, err := ParseUnit(text)
	if err != nil || moneyName.FindString(unit.Text) != unit.Text || unit.Dimension != Money {
		return Unit{}, problem.New(problem.Invalid, "%q is not a currency", problem.Shorten(text)).
			WithHint("write dollars of a year: USD_2023, kUSD_2023 or MUSD_2023")
	}
	return unit, unit.Dated()
}

// Dollar is one dollar of the year.
func Dollar(year int) Unit {
	return Unit{Text: "USD_" + strconv.Itoa(year), Factor: 1, Dimension: Money, Year: year}
}

// MustUnit is ParseUnit for text that is known to be right.
func MustUnit(text string) Unit {
	unit, err := ParseUnit(text)
	if err != nil {
		panic(err)
	}
	return unit
}

var customary = sync.OnceValue(func() map[Dimension]Unit {
	units := map[Dimension]Unit{}
	for _, text := range []string{
		"", "kW", "kWh", "m^3/h", "kg/h", "kg/m^3", "kWh/m^3", "kWh/kg", "kg/kWh", "h", "1/year", "bar", "V", "m/h",
		"USD/year", "USD/m^3", "USD/kg", "USD/kWh", "USD/kW", "USD/(m^3/h)",
	} {
		unit := MustUnit(text)
		units[unit.Dimension] = unit
	}
	return units
})

// Customary is the unit in which an engineer would expect to read a figure of that dimension.
func Customary(d Dimension) Unit {
	if unit, ok := customary()[d]; ok {
		return unit
	}
	return Unit{Text: d.String(), Factor: 1, Dimension: d}
}

// PriceUnit is a unit for the price of something that flows at a rate in this unit.
func PriceUnit(rate Unit) Unit {
	dimension, _ := MoneyPerTime.Times(rate.Dimension, -1) // an absurd rate gives a pure number, which no price is
	return Customary(dimension)
}
