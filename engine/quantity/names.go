package quantity

import (
	"maps"
	"slices"
	"strings"
	"sync"
)

// Year is the seconds in a year of 365.25 days.
const Year = 365.25 * day

const (
	hour    = 3600.0
	day     = 24 * hour
	inch    = 0.0254
	foot    = 12 * inch
	gallon  = 231 * inch * inch * inch
	pound   = 0.45359237
	gravity = 9.80665
	btu     = 1055.05585262
	acre    = 43560 * foot * foot
)

var (
	ofLength   = Dimension{length: 1}
	ofArea     = Dimension{length: 2}
	ofVolume   = Dimension{length: 3}
	ofMass     = Dimension{mass: 1}
	ofTime     = Dimension{duration: 1}
	ofForce    = Dimension{mass: 1, length: 1, duration: -2}
	ofEnergy   = Dimension{mass: 1, length: 2, duration: -2}
	ofPressure = Dimension{mass: 1, length: -1, duration: -2}
	ofHeat     = Dimension{temperature: 1}
)

// definition is one unit under all its spellings. Words take a plural s and any letter case; symbols take neither.
type definition struct {
	symbols, words string
	// prefixes lists the SI prefixes allowed. Gallons take no "m": people write mgal for a million.
	prefixes  string
	factor    float64
	dimension Dimension
	offset    float64
}

const everyPrefix = "p n u m c d h k M G T"

var definitions = []definition{
	{"1", "dimensionless", "", 1, Dimension{}, 0},
	{"%", "percent", "", 0.01, Dimension{}, 0},
	{"ppm", "", "", 1e-6, Dimension{}, 0},

	{"m", "meter metre", "p n u m c d h k", 1, ofLength, 0},
	{"in", "inch inches", "", inch, ofLength, 0},
	{"ft", "foot feet", "", foot, ofLength, 0},
	{"yd", "yard", "", 3 * foot, ofLength, 0},
	{"mi", "mile", "", 5280 * foot, ofLength, 0},
	{"", "mil", "", inch / 1000, ofLength, 0},
	{"", "acre", "", acre, ofArea, 0},
	{"ha", "hectare", "", 1e4, ofArea, 0},
	{"L l", "liter litre", everyPrefix, 1e-3, ofVolume, 0},
	{"gal gals gallon gallons", "gallon", "k M", gallon, ofVolume, 0},
	{"AF", "acre_foot acre_feet", "", acre * foot, ofVolume, 0},
	{"bbl", "barrel", "", 42 * gallon, ofVolume, 0},

	{"g", "gram", everyPrefix, 1e-3, ofMass, 0},
	{"lb lbs", "pound", "", pound, ofMass, 0},
	{"t", "tonne metric_ton", "k M", 1000, ofMass, 0},
	{"", "short_ton", "", 2000 * pound, ofMass, 0},

	{"s", "second sec", "n u m", 1, ofTime, 0},
	{"", "minute min", "", 60, ofTime, 0},
	{"h", "hour hr", "", hour, ofTime, 0},
	{"d", "day", "", day, ofTime, 0},
	{"", "week", "", 7 * day, ofTime, 0},
	{"", "month", "", Year / 12, ofTime, 0},
	{"y", "year yr", "", Year, ofTime, 0},
	{"Hz", "hertz", "k", 1, PerTime, 0},

	{"MGD mgd", "", "", 1e6 * gallon / day, VolumeFlow, 0},
	{"MLD", "", "", 1000 / day, VolumeFlow, 0},
	{"gpm GPM", "", "", gallon / 60, VolumeFlow, 0},
	{"gph GPH", "", "", gallon / hour, VolumeFlow, 0},
	{"gpd GPD", "", "", gallon / day, VolumeFlow, 0},
	{"cfs CFS", "", "", foot * foot * foot, VolumeFlow, 0},
	{"cfm CFM", "", "", foot * foot * foot / 60, VolumeFlow, 0},
	{"LMH", "", "", 1e-3 / hour, Dimension{length: 1, duration: -1}, 0},

	{"N", "newton", everyPrefix, 1, ofForce, 0},
	{"lbf", "", "", pound * gravity, ofForce, 0},
	{"Pa", "pascal", everyPrefix, 1, ofPressure, 0},
	{"bar", "bar", "m", 1e5, ofPressure, 0},
	{"atm", "atmosphere", "", 101325, ofPressure, 0},
	{"psi", "", "", pound * gravity / (inch * inch), ofPressure, 0},
	{"cP", "centipoise", "", 1e-3, Dimension{mass: 1, length: -1, duration: -1}, 0},

	{"J", "joule", everyPrefix, 1, ofEnergy, 0},
	{"Wh", "watt_hour watthour", "k M G T", hour, ofEnergy, 0},
	{"cal", "calorie", "k M G", 4.184, ofEnergy, 0},
	{"Btu BTU", "", "k", btu, ofEnergy, 0},
	{"MMBtu MMBTU", "", "", 1e6 * btu, ofEnergy, 0},
	{"", "therm", "", 1e5 * btu, ofEnergy, 0},
	{"W", "watt", everyPrefix, 1, Power, 0},
	{"hp HP", "horsepower", "", 550 * foot * pound * gravity, Power, 0},
	{"bhp BHP", "", "", 746, Power, 0},

	{"A", "ampere amp", everyPrefix, 1, Dimension{current: 1}, 0},
	{"C", "coulomb", "m k", 1, Dimension{current: 1, duration: 1}, 0},
	{"V", "volt", everyPrefix, 1, Dimension{mass: 1, length: 2, duration: -3, current: -1}, 0},
	{"Ω", "ohm", everyPrefix, 1, Dimension{mass: 1, length: 2, duration: -3, current: -2}, 0},
	{"S", "siemens", everyPrefix, 1, Dimension{mass: -1, length: -2, duration: 3, current: 2}, 0},
	{"mol", "mole", everyPrefix, 1, Dimension{amount: 1}, 0},

	{"K delta_degC", "kelvin", "", 1, ofHeat, 0},
	{"delta_degF", "", "", 5.0 / 9, ofHeat, 0},
	{"degC °C", "celsius", "", 1, ofHeat, 273.15},
	{"degF °F", "fahrenheit", "", 5.0 / 9, ofHeat, 459.67 * 5 / 9},
}

var prefixes = map[string]struct {
	word   string
	factor float64
}{
	"p": {"pico", 1e-12}, "n": {"nano", 1e-9}, "u": {"micro", 1e-6}, "m": {"milli", 1e-3}, "c": {"centi", 1e-2},
	"d": {"deci", 0.1}, "h": {"hecto", 100}, "k": {"kilo", 1e3}, "M": {"mega", 1e6}, "G": {"giga", 1e9}, "T": {"tera", 1e12},
}

// ambiguous lists spellings that mean different things to different people.
var ambiguous = map[string]string{
	"ton": "write metric_ton or short_ton", "tons": "write metric_ton or short_ton",
	"mgal": "write Mgal for a million gallons", "MG": "write Mgal for a million gallons, or mg for milligrams",
	"Mm": millionCubicMetres, "Mm3": millionCubicMetres, "mWh": "write MWh for a megawatt-hour",
	"MBtu": "write kBtu for a thousand or MMBtu for a million",
	"barg": "write bar; the method says whether it takes gauge pressure",
	"psig": "write psi; the method says whether it takes gauge pressure",
}

const millionCubicMetres = "for a million cubic metres write GL, or put the million in the number"

// foreign lists spellings whose nearest unit would be no help.
var foreign = map[string]string{
	"M3": "write m3 or m^3", "a": "write year", "AFY": "write AF/year",
	"cent": "write dollars of a year, as in 0.08 USD_2023/kWh", "cents": "write dollars of a year, as in 0.08 USD_2023/kWh",
	"k": "join a prefix to its unit, as in kW or kUSD_2023", "M": "join a prefix to its unit, as in MW or MUSD_2023",
}

type spellings struct{ symbols, words map[string]Unit }

var known = sync.OnceValue(func() spellings {
	all := spellings{make(map[string]Unit, 400), make(map[string]Unit, 400)}
	for _, d := range definitions {
		add := func(symbolPrefix, wordPrefix string, scale float64) {
			unit := Unit{Factor: d.factor * scale, Offset: d.offset, Dimension: d.dimension}
			for symbol := range strings.FieldsSeq(d.symbols) {
				all.symbols[symbolPrefix+symbol] = unit
			}
			for word := range strings.FieldsSeq(d.words) {
				all.words[wordPrefix+word] = unit
			}
		}
		add("", "", 1)
		for prefix := range strings.FieldsSeq(d.prefixes) {
			add(prefix, prefixes[prefix].word, prefixes[prefix].factor)
		}
	}
	return all
})

func named(name string) (Unit, bool) {
	all := known()
	if unit, ok := all.symbols[name]; ok {
		return unit, true
	}
	word := strings.ToLower(name)
	if unit, ok := all.words[word]; ok {
		return unit, true
	}
	unit, ok := all.words[strings.TrimSuffix(word, "s")]
	return unit, ok
}

func allNames() []string {
	return slices.AppendSeq(slices.Collect(maps.Keys(known().symbols)), maps.Keys(known().words))
}
