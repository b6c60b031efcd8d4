package quantity_test

import (
	"math"
	"strings"
	"testing"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

var equivalents = [][2]string{
	{"1 year", "365.25 day"}, {"1 gal", "3.785411784 L"}, {"1 MGD", "3785.411784 m^3/day"}, {"1 gpm", "60 gallons/hour"},
	{"1 hp", "745.69987158227022 W"}, {"1 bhp", "0.746 kW"}, {"1000 mil", "1 inch"}, {"1 L/m^2/hr", "1 mm/h"},
	{"1 m**3", "1000 liters"}, {"1 m³/h", "1 m3/hr"}, {"1 kWh/m^3", "3.6 MJ/(m*m*m)"}, {"7 %", "0.07"},
	{"25 degC", "298.15 K"}, {"212 degF", "100 °C"}, {"9 delta_degF", "5 K"}, {"4 kJ/kg/degC", "4000 J/kg/K"},
	{"1 psi", "6894.757293168361 Pa"}, {"1 acre*ft", "1233.48183754752 m^3"}, {"1 lb", "453.59237 grams"},
	{"1.5 MUSD_2020", "1500 kUSD_2020"}, {"1,234,567.5 kg", "1234567.5 kg"}, {"1.234,5 kg", "1234.5 kg"},
	{"0,75 kW", "750 W"}, {"1 000 kg", "1 t"}, {"−5 kW", "-5000 W"}, {"0.1 / year", "0.1 year^-1"}, {"2\u00a0mg/L", "2 g/m^3"},
}

func TestQuantitiesThatAreTheSame(t *testing.T) {
	for _, pair := range equivalents {
		a, errA := quantity.Parse(pair[0])
		b, errB := quantity.Parse(pair[1])
		if errA != nil || errB != nil || a.Unit.Dimension != b.Unit.Dimension || math.Abs(a.Base()-b.Base()) > 1e-14*math.Abs(b.Base()) {
			t.Errorf("%s is %v (%v), but %s is %v (%v)", pair[0], a.Base(), errA, pair[1], b.Base(), errB)
		}
	}
}

var refusals = []struct {
	text string
	code problem.Code
	says string
}{
	{"", problem.Missing, "450 kW"},
	{"100 USD", problem.DollarYear, "USD_20"},
	{"$100", problem.DollarYear, "1500 USD_2023"},
	{"1,500 kW", problem.Invalid, "write 1500 or 1.500"},
	{"1.2.3 kW", problem.Invalid, "decimal point"},
	{"ten kW", problem.Invalid, "does not start with a number"},
	{"NaN", problem.Invalid, "does not start with a number"},
	{"1e999 kW", problem.Invalid, "cannot read the number"},
	{"1e308 GW", problem.NotFinite, "too large"},
	{"5 kilowat", problem.UnknownName, "kilowatt"},
	{"5 mw", problem.UnknownName, "MW or mW"},
	{"5 ton", problem.UnknownName, "ambiguous"},
	{"5 L/m^2 h", problem.Syntax, "cannot read the unit"},
	{"5 m^0.5", problem.Syntax, "whole powers"},
	{"5 (m", problem.Syntax, "cannot read the unit"},
	{"5 USD_2020/USD_2021", problem.DollarYear, "mixes dollar years"},
	{"5 " + strings.Repeat("m*", 200) + "m", problem.Limit, "200"},
}

func TestQuantitiesThatAreRefused(t *testing.T) {
	for _, c := range refusals {
		if q, err := quantity.Parse(c.text); !problem.Has(err, c.code) || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%q gave %v, %v; want %s that says %q", c.text, q, err, c.code, c.says)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, pair := range equivalents {
		f.Add(pair[0])
	}
	for _, c := range refusals {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		q, err := quantity.Parse(text)
		if err != nil {
			if !problem.IsRefusal(err) {
				t.Fatalf("not a refusal: %v", err)
			}
			return
		}
		again, err := quantity.Parse(q.String())
		if err != nil || again.Base() != q.Base() || again.Unit.Dimension != q.Unit.Dimension || again.Unit.Year != q.Unit.Year {
			t.Fatalf("%q was written as %q, which reads as %v: %v", text, q, again, err)
		}
		if math.IsInf(q.Base(), 0) {
			t.Fatalf("%q is infinite", text)
		}
		if shown := quantity.Customary(q.Unit.Dimension); shown.Dimension != q.Unit.Dimension {
			t.Fatalf("%q would be shown in %s", text, shown)
		}
	})
}
