package batch_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/batch"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/service"
)

const plant = `
name: Pilot
basis: zero_order
currency: kUSD_2020
variables: {feed: 10 MGD, spare: 3 m}
product_flow: = 0.85 * feed
units:
  - {name: nf, method: zo.nanofiltration, inputs: {flow_in: = feed}}
  - {name: heater, method: heater_chiller, variant: electric_heater, inputs: {heat_duty: 450 kW}}
`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func open(t testing.TB, database string) (*service.Service, context.Context) {
	if database == "" {
		database = filepath.Join(t.TempDir(), "costwright.db")
	}
	s := must(service.Open(t.Context(), service.Options{Database: database}))
	t.Cleanup(s.Close)
	return s, service.WithActor(t.Context(), "tester")
}

func request(estimate, format string) service.BatchRequest {
	return service.BatchRequest{EstimateRequest: service.EstimateRequest{Data: []byte(estimate)}, Format: format}
}

func rowsOf(ctx context.Context, s *service.Service, request service.BatchRequest, table string) ([]batch.Row, *batch.Summary) {
	var output bytes.Buffer
	request.Format = "json"
	must(s.Batch(ctx, request, strings.NewReader(table), &output))
	var written struct {
		Rows  []batch.Row
		Batch *batch.Summary
	}
	must(0, json.Unmarshal(output.Bytes(), &written))
	return written.Rows, written.Batch
}

func TestARowIsTheEstimateWithItsCells(t *testing.T) {
	type column struct {
		heading, unit string
		spot          engine.Spot
		cells         []string
	}
	columns := []column{
		{"Feed", "m³/h", engine.Spot{Section: "variables", Name: "feed"}, []string{"48", "0.5", "9e4", "2 MGD", "300 gpm", "-4"}},
		{"feed temperature", "", engine.Spot{Section: "variables", Name: "feed_temperature"}, []string{"290 K", "30 degC", ""}},
		{"wacc", "%", engine.Spot{Section: "parameters", Name: "wacc"}, []string{"7", "3.5%", ""}},
		{"prices.electricity", "", engine.Spot{Section: "prices", Name: "electricity"}, []string{"0.1 USD_2019/kWh", "90 USD_2023/MWh", "0.1 USD_2022/kWh"}},
		{"filter.flow_in", "", engine.Spot{Unit: 3, Section: "inputs", Name: "flow_in"}, []string{"", "", "5 L/s", "= 2 * feed"}},
		{"compressor.unit_cost", "", engine.Spot{Unit: 7, Section: "parameters", Name: "unit_cost"}, []string{"", "8000 USD_2001"}},
		{"compression_ratio", "", engine.Spot{Section: "variables", Name: "compression_ratio"}, []string{"1.5", "1.4", "1.45", "0.5"}},
	}
	zld := must(os.ReadFile(enginetest.Path("examples", "zld.yaml")))
	random := rand.New(rand.NewPCG(1, 2))
	var table strings.Builder
	for _, c := range columns {
		fmt.Fprintf(&table, "%s [%s],", c.heading, c.unit)
	}
	estimates := make([]*engine.Estimate, 150)
	for i := range estimates {
		estimates[i] = must(engine.ReadEstimate("", zld))
		table.WriteString("\n")
		for _, c := range columns {
			cell := c.cells[random.IntN(len(c.cells))]
			table.WriteString(cell + ",")
			if cell != "" && !strings.ContainsAny(cell, " %") {
				cell += " " + c.unit
			}
			if cell != "" {
				estimates[i] = estimates[i].With(c.spot, cell)
			}
		}
	}
	s, ctx := open(t, "")
	asked := request(string(zld), "")
	asked.AllowBlank = true
	rows, summary := rowsOf(ctx, s, asked, table.String())
	if len(rows) != len(estimates) || summary.Costed < 40 || summary.Refused < 20 {
		t.Fatalf("%d rows, of which too few end in each way: %+v", len(rows), summary.Count)
	}
	for i, row := range rows {
		want, err := s.Estimate(ctx, service.EstimateRequest{Data: must(json.Marshal(estimates[i]))})
		logged := must(s.Logged(ctx, row.ID))
		if err != nil {
			if len(row.Problems) == 0 || row.Problems[0].Line != i+2 || logged.Result != nil {
				t.Errorf("row %+v, but the estimate is refused: %v", row, err)
			}
		} else if want.ID = row.ID; !reflect.DeepEqual(row.Totals, want.Totals) || !slices.Equal(row.Warnings, want.Warnings) || !reflect.DeepEqual(logged.Result, want) {
			t.Errorf("row %+v\nbut the estimate gives %+v %+v", row, want.Totals, want.Warnings)
		}
		if replayed := must(s.Replay(ctx, service.ReplayRequest{ID: row.ID})); replayed.Matched != 1 {
			t.Errorf("row %s replays as %+v", row.ID, replayed)
		}
	}
}

func TestColumnsReachValuesThatTheEstimateLeavesToTheCatalog(t *testing.T) {
	s, ctx := open(t, "")
	rows, _ := rowsOf(ctx, s, request(plant, ""), "nf.parallel_units,Heater.HE,product flow [m3/d],prices.electricity\n3,90%,5000,0.2 USD_2010/kWh\n")
	stated := strings.NewReplacer("= 0.85 * feed", "5000 m3/d\nprices: {electricity: 0.2 USD_2010/kWh}",
		"name: nf,", "name: nf, parallel_units: 3,", "name: heater,", "name: heater, parameters: {HE: 90%},").Replace(plant)
	if want := must(s.Estimate(ctx, service.EstimateRequest{Data: []byte(stated)})); !reflect.DeepEqual(rows[0].Totals, want.Totals) {
		t.Errorf("the row gives %+v, and the estimate %v", rows[0], want.Totals)
	}
}

func TestARowsWarningsFollowItsOwnValuesAndYears(t *testing.T) {
	s, ctx := open(t, "")
	must(s.Publish(ctx, service.PublishRequest{Reason: "a fitted range", Files: []catalog.File{{Name: "tank.yaml", Data: []byte(`
method: tank
source: A test
cost_factor: none
inputs: {size: {unit: m^3, valid: [5, 50]}, price: {unit: USD/m^3}}
direct_capital_cost: size * price
`)}}}))
	must(s.Set(ctx, service.SetRequest{Reason: "a new year", Setting: catalog.Setting{Key: "indices.CEPCI.2024", Value: "800", Source: "A test", Provisional: true}}))
	const tank = "units: [{name: t, method: tank, inputs: {size: %s m^3, price: 9 %s/m^3}}]"
	cases, table := [][2]string{{"10", "USD_2020"}, {"60", "USD_2020"}, {"10", "USD_2024"}, {"1", "USD_2024"}, {"20", "USD_2020"}}, "t.size [m^3],t.price"
	for _, c := range cases {
		table += fmt.Sprintf("\n%s,9 %s/m^3", c[0], c[1])
	}
	rows, summary := rowsOf(ctx, s, request(fmt.Sprintf(tank, "70", "USD_2024"), ""), table)
	for i, c := range cases {
		want := must(s.Estimate(ctx, service.EstimateRequest{Data: fmt.Appendf(nil, tank, c[0], c[1])}))
		if !slices.Equal(rows[i].Warnings, want.Warnings) || summary.Warned != 3 {
			t.Errorf("%v has %v, not %v; %d rows are warned of", c, rows[i].Warnings, want.Warnings, summary.Warned)
		}
	}
}

func sweep(rows int) string {
	var table strings.Builder
	table.WriteString("label,feed [MGD],heater.heat_duty [kW]\n")
	for i := range rows {
		fmt.Fprintf(&table, "case %d,%.4f,%d\n", i+1, 1+float64(i%9973)/1000, 100+i%577)
	}
	return table.String()
}

// checking fails the test if a row is written before it is in the log.
type checking struct {
	bytes.Buffer
	logged func(id string)
}

func (c *checking) Write(data []byte) (int, error) {
	c.logged(string(bytes.TrimSpace(data[bytes.LastIndexByte(data, ',')+1:])))
	return c.Buffer.Write(data)
}

func TestRowsAreLoggedInChunksBeforeTheyAreWrittenInOrder(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		s, ctx := open(t, database)
		output := &checking{logged: func(id string) {
			if _, err := s.Rerun(ctx, id); err != nil {
				t.Error(err)
			}
		}}
		summary := must(s.Batch(ctx, request(plant, "csv"), strings.NewReader(sweep(4001)), output))
		lines := strings.Split(strings.TrimSpace(output.String()), "\n")[1:]
		for i, line := range lines {
			if !strings.HasPrefix(line, fmt.Sprintf("case %d,", i+1)) || !strings.HasSuffix(line, fmt.Sprintf(",%s:%d", summary.ID, i+1)) {
				t.Fatalf("row %d is %s", i+1, line)
			}
		}
		records := must(s.Log().Count(ctx, audit.Filter{Kind: audit.KindBatch}))
		replayed := must(s.Replay(ctx, service.ReplayRequest{ID: summary.ID}))
		if len(lines) != 4001 || summary.Costed != 4001 || records != 6 || replayed.Matched != 5 {
			t.Errorf("%d lines, %d records, %+v, %+v", len(lines), records, summary.Count, replayed)
		}
		var again bytes.Buffer
		if must(s.BatchOutput(ctx, service.BatchOutputRequest{ID: summary.ID, Format: "csv"}, &again)); again.String() != output.String() {
			t.Error("the rows written from the log are not those that the batch wrote")
		}
		for row, code := range map[string]problem.Code{":4002": problem.NotFound, ":9000": problem.NotFound, ":0": problem.Invalid, "": problem.Invalid} {
			if _, err := s.Logged(ctx, summary.ID+row); !problem.Has(err, code) {
				t.Errorf("row %q: %v", row, err)
			}
		}
	})
}

func TestAChunkWithAWrongTotalNeitherReplaysNorShows(t *testing.T) {
	s, ctx := open(t, "")
	started, surveyed, err := s.StartBatch(ctx, request(plant, ""), strings.NewReader(sweep(3)))
	must(0, err)
	must(0, surveyed.Chunks(ctx, func(chunk *batch.Chunk) error {
		must(0, must(s.Coster(ctx, started)).Cost(ctx, chunk))
		chunk.Totals[0].Doubles[8+3]++ // about a part in 10^8 of the second row
		return s.LogChunk(ctx, started, chunk)
	}))
	id := started.Header.ID
	if replayed := must(s.Replay(ctx, service.ReplayRequest{ID: batch.ChunkID(id, 1)})); replayed.Mismatched != 1 {
		t.Errorf("%+v", replayed)
	}
	must(s.Logged(ctx, id+":1"))
	if _, err := s.Logged(ctx, id+":2"); !problem.Has(err, problem.Mismatch) {
		t.Errorf("the altered row gives %v", err)
	}
}

func TestATableThatCannotBeUsedCostsNothing(t *testing.T) {
	s, ctx := open(t, "")
	for table, want := range map[string]string{
		"label,fead [MGD]\na,1\n":               "no column names a value of the estimate: the headings are label, fead [MGD]; head a column with a variable or UNIT.INPUT, such as feed",
		"feed [kW]\n1\n":                        "table:1:1: feed [kW]: 1 kW does not measure the same thing as MGD",
		"feed,FEED\n1 MGD,2 MGD\n":              "table:1:2: FEED: an earlier column states variables.feed too",
		"prices.electricity [$/kWh]\n0.1\n":     "has no dollar year",
		"feed [MGD]\n":                          "no rows below its header",
		sweep(1500) + "\"last,1,100\n":          "table:1502:1: a quote opens here",
		"feed\n" + strings.Repeat("1\n", 1e6+1): "limit of 1,000,000 rows",
	} {
		var output bytes.Buffer
		_, err := s.Batch(ctx, request(plant, "csv"), strings.NewReader(table), &output)
		if !problem.IsRefusal(err) || !strings.Contains(err.Error(), want) || output.Len() > 0 {
			t.Errorf("%.40q wrote %d bytes and gave %v", table, output.Len(), err)
		}
	}
	if refused := must(s.Log().Count(ctx, audit.Filter{Kind: audit.KindBatch, Outcome: audit.Refused})); refused != 7 {
		t.Errorf("%d refusals are logged", refused)
	}
}
