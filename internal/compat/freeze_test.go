package compat

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/need"
	"github.com/costwright/costwright/internal/pgtest"
)

var freeze = flag.String("freeze", "", "also keep what this build stores, as testdata/releases/NAME")

const plant = `name: Frozen plant
project: Formats
basis: own
currency: kUSD_2024
variables: {feed: 2 MGD}
product_flow: = 0.9 * feed
units:
  - {name: nf, method: zo.nanofiltration, inputs: {flow_in: = feed}}
  - {name: heater, method: heater_chiller, inputs: {heat_duty: 450 kW}}
  - {name: mvc, method: compressor, inputs: {vapor_flow: 2 kg/s, pressure_ratio: 1.5, efficiency: 0.8, work: 180 kW}}
  - {name: salt, method: crystallizer, inputs: {crystal_flow: 0.5 kg/s, heat_duty: 4 MW, circulation_flow: 0.35 m^3/s, slurry_density: 1400 kg/m^3}}
  - name: air
    method: load_unload_compressor
    inputs: {motor_power: 90 kW, operating_hours: 6000 h/year, run_time_loaded: 75 %, unloaded_power_fraction: 20 %,
      efficiency_loaded: 90 %, efficiency_unloaded: 85 %}
uncertainty:
  feed: {distribution: triangular, low: 0.8x, high: 1.1x}
  wacc: {distribution: uniform, low: 4 %, high: 9 %}
  TIC: {distribution: pert, low: 0.9x, high: 1.5x}
  mvc.efficiency: {distribution: normal, sd: 0.1}
  prices.electricity: {distribution: lognormal, p90: 1.3x}
`

// storeEveryKindOfRecord returns the ids of two estimates, and of a row of a batch.
func storeEveryKindOfRecord(t *testing.T, e *enginetest.Engine) (first, second, row string) {
	id := func(args ...string) string {
		var logged struct{ ID string }
		check(t, json.Unmarshal([]byte(e.Must(append(args, "--format", "json")...)), &logged))
		return logged.ID
	}
	e.Write("plant.yaml", plant)
	e.Write("own.yaml", "{basis: own, source: Illustrative, extends: zero_order, capital_lines: {contingency: 0.2 * aggregate_capital_cost}}")
	e.Write("rows.csv", "label,feed [MGD]\nsmall,1\nwrong,-1\nlarge,8\n")
	e.Run("", "estimate", "plant.yaml")
	e.Run("units: [", "estimate", "-")
	e.Must("catalog", "publish", "own.yaml", "-m", "Our basis")
	e.Must("catalog", "set", "indices.CEPCI.2024", "800", "--provisional", "--source", "Illustrative", "-m", "A new year")
	e.Must("catalog", "tag", "fy2024")
	first = id("estimate", "plant.yaml")
	e.Must("catalog", "propose", "methods.compressor.unit_cost", "8000 USD_2001", "--source", "Illustrative", "-m", "A new bid")
	e.Must("catalog", "propose", "bases.own.wacc", "6 %", "--source", "Illustrative", "-m", "Left open")
	e.Must("estimate", "plant.yaml", "--proposal", "1")
	e.Must("catalog", "impact", "--proposal", "1")
	e.Must("catalog", "approve", "1")
	second = id("estimate", "plant.yaml")
	e.Must("sensitivity", "plant.yaml", "--only", "feed,mvc")
	e.Must("simulate", "plant.yaml", "--samples", "1000", "--seed", "7")
	e.Must("token", "create", "--name", "viewer", "--role", "viewer", "--lifetime", "1h")
	rows := strings.Split(strings.TrimSpace(e.Run("", "batch", "plant.yaml", "rows.csv", "--format", "csv").Stdout), ",")
	return first, second, rows[len(rows)-1]
}

func dump(t *testing.T, database string) []byte {
	if dialectOf(database) == "sqlite" {
		content, err := os.ReadFile(database)
		check(t, err)
		return content
	}
	content, err := exec.Command(need.Tool(t, "pg_dump"), "--no-owner", "--no-privileges", "--inserts", database).Output()
	check(t, err)
	// Comments name the machine's packages, and backslash commands are psql's own.
	return regexp.MustCompile(`(?m)^(-- Dumped|\\).*\n`).ReplaceAll(content, nil)
}

func TestEveryKindOfRecordVerifiesAndReplays(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		e := enginetest.New(t, database)
		first, second, row := storeEveryKindOfRecord(t, e)
		e.Must("audit", "verify")
		var answers []answer
		for _, args := range [][]string{
			{"report", first}, {"report", row}, {"compare", first, second}, {"explain", second, "mvc.capital_cost"}, {"audit", "list"},
			{"catalog", "diff", "fy2024"}, {"catalog", "proposals"}, {"catalog", "tag"},
		} {
			args = append(args, "--format", "json")
			answers = append(answers, answer{args, json.RawMessage(e.Must(args...))})
		}
		enginetest.Contains(t, e.Must("audit", "replay", "--all"), "0 did not match", "study", "batch")
		if *freeze == "" {
			return
		}
		folder := enginetest.Path("testdata", "releases", *freeze, dialectOf(database))
		check(t, os.MkdirAll(filepath.Dir(folder), 0o755))
		check(t, os.Mkdir(folder, 0o755)) // a release is frozen once
		checkpoint := e.Must("audit", "checkpoint")
		answered, err := json.Marshal(answers)
		check(t, err)
		var zipped bytes.Buffer
		zipper := gzip.NewWriter(&zipped)
		_, err = zipper.Write(dump(t, database))
		check(t, err)
		check(t, zipper.Close())
		for name, content := range map[string]string{
			"checkpoint": checkpoint, "key.pub": strings.Split(checkpoint, "\n")[4] + "\n", "bundle.json": e.Must("audit", "export", first),
			"answers.json": string(answered) + "\n", "database.gz": zipped.String(),
		} {
			check(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o644))
		}
	})
}
