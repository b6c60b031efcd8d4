package quantity_test

import (
	"strings"
	"testing"

	"github.com/costwright/costwright/engine/quantity"
)

func TestSpellingsThatTheTradeReadsOtherwiseAreRefused(t *testing.T) {
	for text, hint := range map[string]string{
		"Mm3/year": "write GL", "Mm^3/year": "write GL", "USD_2020/Mm³": "write GL", "km3/d": "write ML", "USD_2020*km^-3": "write ML",
		"USD_2018/mWh": "write MWh", "mW": "write MW", "USD_2018/mW": "write MW", "mPa": "write MPa", "USD_2018/mJ": "write MJ",
		"ml/d": "write Ml", "mL/day": "write ML", "M3/h": "write m3", "m3/a": "write year", "M USD_2020": "MUSD_2023", "cents/kWh": "0.08 USD_2023/kWh",
	} {
		if unit, err := quantity.ParseUnit(text); err == nil || !strings.Contains(err.Error(), hint) {
			t.Errorf("%s gave %v, %v; want %q", text, unit, err, hint)
		}
	}
	for text, factor := range map[string]float64{
		"GL": 1e6, "ML": 1e3, "TL": 1e9, "hm3": 1e6, "km2": 1e6, "mm3": 1e-9, "mW/cm^2": 10, "mJ/cm^2": 10, "mPa*s": 1e-3, "mL/s": 1e-6,
	} {
		if unit, err := quantity.ParseUnit(text); err != nil || !quantity.Equal(unit.Factor, factor) {
			t.Errorf("%s gave %v, %v; want %v", text, unit.Factor, err, factor)
		}
	}
}
