package cli_test

import (
	"strings"
	"testing"

	"github.com/costwright/costwright/internal/enginetest"
)

func TestImportWaterTAP(t *testing.T) {
	e := enginetest.New(t, "")
	e.Write("database/screen.yaml", `
default:
  capital_cost:
    reference_state: {value: 100, units: m^3/hr}
    capital_a_parameter: {value: 8.3e5, units: USD_2025}`)
	e.Write("database/site.yaml", "currency_definitions: [USD_2025 = 500 / 830 * USD_CE500]")
	plant := e.Write("plant.yaml", `{basis: site, units: [{name: screen, method: zo.screen, inputs: {flow_in: 100 m^3/h}}]}`)

	// Only the case study says what a dollar of 2025 is.
	if alone := e.Run("", "catalog", "import-watertap", "database/screen.yaml", "-m", "Bids"); alone.Status != 1 || !strings.Contains(alone.Stderr, "2025") {
		t.Errorf("a year that no index has: %+v", alone)
	}
	enginetest.Contains(t, e.Must("catalog", "import-watertap", "database", "--dry-run"), "830000 USD_2025", "indices.site.2025", "nothing was stored")
	e.Must("catalog", "import-watertap", "database", "--output-dir", "review")
	enginetest.Contains(t, e.Run("", "catalog", "import-watertap", "database", "--output-dir", "review").Stderr, "exists already")
	e.Must("catalog", "check", "review")

	enginetest.Contains(t, e.Must("catalog", "import-watertap", "database", "-m", "Bids"), "Published revision 2")
	for _, difference := range enginetest.Differences(603100, costedFile(t, e, plant).Units[0].CapitalCost, 1e-12) {
		t.Error(difference)
	}
	enginetest.Contains(t, e.Must("catalog", "publish", "review", "-m", "The same"), "Nothing changed")
}
