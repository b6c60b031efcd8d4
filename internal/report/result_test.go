package report

import (
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rivo/uniseg"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/registry"
)

func cost(t *testing.T, estimate string, entries ...catalog.Entry) *engine.Result {
	t.Helper()
	read, err := engine.ReadEstimate("plant.yaml", []byte(estimate))
	if err != nil {
		t.Fatal(err)
	}
	result, err := engine.Cost(t.Context(), read, registry.New(catalog.Shipped().With(entries...), nil))
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func quoted(price string) string {
	return "units: [{name: bid, method: quote, inputs: {direct_cost: " + price + "}}]\n"
}

func TestTableSuitsThePlant(t *testing.T) {
	for name, c := range map[string]struct {
		estimate    string
		has, hasNot []string
	}{
		"millions": {
			"currency: MUSD_2018\nproduct_flow: 10 m^3/s\n" + quoted("1234.5678 MUSD_2018"),
			[]string{"Total capital cost 1,234.6 MUSD_2018", "LCOW 0.5651 USD_2018/m^3", "bid 160.5 100.0 % 0.5651"}, nil,
		},
		"location factor": {
			"parameters: {location_factor: 1.15}\n" + quoted("1 MUSD_2018"), []string{"1,000,000 location 1,150,000"}, []string{"none"},
		},
		"tiny in millions": {"currency: MUSD_2018\n" + quoted("120 USD_2018"), []string{"Total capital cost 0.00012000 MUSD_2018"}, []string{"LCOW"}},
		"small beside large": {
			"flows: {electricity: 0.0001 W}\n" + quoted("5 MUSD_2018"), []string{"Electricity 0.00006 0.0 %", "5,000,000"}, nil,
		},
		"net credit": {
			"flows: {salt: 1 kg/s}\nprices: {salt: -1 USD_2018/kg}\n" + quoted("1 MUSD_2018"), []string{"Salt -28,401,840", "bid 130,000"}, []string{"%", "Share"},
		},
		"nothing":  {"product_flow: 1 MGD\n" + quoted("0 USD_2018"), []string{"Total capital cost 0 USD_2018", "LCOW 0 "}, []string{"NaN", "by kind", "-0"}},
		"controls": {`name: "a\e[2Jb"` + "\n" + quoted("1 USD_2018"), []string{"a [2Jb"}, []string{"\x1b"}},
	} {
		var b strings.Builder
		if err := Table(&b, cost(t, c.estimate)); err != nil {
			t.Fatal(err)
		}
		t.Logf("%s:\n%s", name, &b)
		words := strings.Join(strings.Fields(b.String()), " ")
		enginetest.Contains(t, words, c.has...)
		for _, text := range c.hasNot {
			if strings.Contains(words, text) {
				t.Errorf("%s: the table has %q", name, text)
			}
		}
	}
}

func TestGridAlignsWideCharactersAndDropsEmptyColumns(t *testing.T) {
	g := Grid{Align: "lrrr"}
	g.Header("Unit", "", "Cost", "")
	g.Row("反渗透膜", "", "1", "")
	g.Row("e\u0301💧", "", "20")
	for line := range strings.Lines(g.String()) {
		if width := uniseg.StringWidth(strings.TrimSuffix(line, "\n")); width != 14 {
			t.Errorf("%q is %d wide", line, width)
		}
	}
}

func readCSV(t *testing.T, result *engine.Result) [][]string {
	t.Helper()
	var b strings.Builder
	if err := CSV(&b, result); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(b.String())).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// checkColumns adds up each column of money, and returns the names of the lines.
func checkColumns(t *testing.T, result *engine.Result) (lines []string) {
	t.Helper()
	rows := readCSV(t, result)
	for name, total := range map[string]string{
		"direct_capital_cost": engine.AggregateDirectCapitalCost, "capital_cost": TotalCapital, "operating_cost": TotalOperating,
		"annualized_cost": engine.TotalAnnualizedCost, "LCOW": engine.LCOW,
	} {
		want, present := result.Totals[total]
		column := slices.Index(rows[0], name+" ["+result.TotalUnits[total]+"]")
		if present != (column >= 0) {
			t.Fatalf("%s in %s: the header is %q", name, result.TotalUnits[total], rows[0])
		}
		sum := 0.0
		for _, row := range rows[1:] {
			if value, err := strconv.ParseFloat(row[max(column, 0)], 64); err == nil {
				sum += value
			}
		}
		if present && math.Abs(sum-want) > 1e-12*math.Abs(want) {
			t.Errorf("%s adds up to %v, not %v", name, sum, want)
		}
	}
	for _, row := range rows[1:] {
		lines = append(lines, row[3])
	}
	return lines
}

func TestEachCSVColumnAddsUpToItsTotal(t *testing.T) {
	estimates := []string{"currency: kUSD_2020\nflows: {electricity: 5 kW}\n" + quoted("1 MUSD_2018")}
	for _, c := range enginetest.Cases(t, "plants") {
		estimates = append(estimates, string(c.Estimate))
	}
	for _, estimate := range estimates {
		if lines := checkColumns(t, cost(t, estimate)); slices.Contains(lines, "other") {
			t.Errorf("the lines leave a remainder: %v", lines)
		}
	}
	basis, err := catalog.ReadFile("own.yaml", []byte(
		"basis: own\ntitle: Own\nsource: Made up\nextends: standard\ntotals: {total_capital_cost: 1.3 * aggregate_capital_cost + sum_of_capital_lines}\n"))
	if err != nil {
		t.Fatal(err)
	}
	if lines := checkColumns(t, cost(t, "basis: own\nproduct_flow: 1 MGD\n"+quoted("1 MUSD_2018"), basis...)); !slices.Contains(lines, "other") {
		t.Errorf("what the basis adds outside its lines is missing: %v", lines)
	}
}

func TestCSVKeepsTextAndWarnings(t *testing.T) {
	rows := readCSV(t, cost(t, "variables: {unused: 1}\n"+strings.Replace(quoted("1 USD_2018"), "bid", `"=1+1,\"x"`, 1)))
	if first := rows[1]; first[0] != `'=1+1,"x` || !strings.Contains(first[len(first)-2], "unused has no effect") {
		t.Errorf("the first row is %q", first)
	}
}
