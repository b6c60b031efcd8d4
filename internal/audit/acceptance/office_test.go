package acceptance

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/audit/audittest"
	"github.com/costwright/costwright/internal/cli"
	"github.com/costwright/costwright/internal/enginetest"
)

var must, contains = audittest.Must, enginetest.Contains

const plant = `name: Polishing train
project: North
purpose: Screening
assumptions: [Feed is already filtered]
basis: zero_order
variables: {feed: 10 MGD}
product_flow: = 0.85 * feed
units:
  - {name: nf, method: zo.nanofiltration, inputs: {flow_in: = feed}}
  - {name: heater, method: heater_chiller, variant: electric_heater, inputs: {heat_duty: 450 kW}}
`

// office runs commands in this process, on a database, key and plugin folder of its own.
type office struct {
	t             testing.TB
	database, dir string
}

// newOffice uses a SQLite file if no database is named.
func newOffice(t testing.TB, database string) *office {
	o := &office{t: t, database: database, dir: t.TempDir()}
	if database == "" {
		o.database = o.path("costwright.db")
	}
	return o
}

func (o *office) path(name string) string { return filepath.Join(o.dir, name) }

func (o *office) write(name, content string) string {
	must(o.t, os.WriteFile(o.path(name), []byte(content), 0o600))
	return o.path(name)
}

func (o *office) run(stdin string, args ...string) enginetest.Outcome {
	var stdout, stderr bytes.Buffer
	args = append([]string{"--db", o.database, "--key-file", o.path("key"), "--plugin-dir", o.path("plugins")}, args...)
	status := cli.Run(o.t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return enginetest.Outcome{Status: status, Stdout: stdout.String(), Stderr: stderr.String()}
}

// expect runs a command that must end with a status, and returns all that it wrote.
func (o *office) expect(status int, args ...string) string {
	o.t.Helper()
	outcome := o.run("", args...)
	if outcome.Status != status {
		o.t.Fatalf("engine %s: exit status %d, want %d\n%s%s", strings.Join(args, " "), outcome.Status, status, outcome.Stdout, outcome.Stderr)
	}
	if status == 0 {
		return outcome.Stdout
	}
	return outcome.Stdout + outcome.Stderr
}

func (o *office) ok(args ...string) string { o.t.Helper(); return o.expect(0, args...) }

func decode[T any](t testing.TB, text string) (value T) {
	t.Helper()
	must(t, json.Unmarshal([]byte(text), &value))
	return value
}

func (o *office) estimate(file string, args ...string) engine.Result {
	o.t.Helper()
	return decode[engine.Result](o.t, o.ok(append([]string{"estimate", o.write("plant.yaml", file), "--format", "json"}, args...)...))
}

// refuse logs an estimate that is refused, and returns its record's id.
func (o *office) refuse(file string, args ...string) string {
	o.t.Helper()
	o.expect(1, append([]string{"estimate", o.write("refused.yaml", file)}, args...)...)
	return o.list()[0].ID
}

func (o *office) list(args ...string) []audit.Summary {
	o.t.Helper()
	return decode[audit.Page](o.t, o.ok(append([]string{"audit", "list", "--format", "json"}, args...)...)).Records
}

// setPrice publishes a price of electricity.
func (o *office) setPrice(dollars float64, reason string) {
	o.t.Helper()
	o.ok("catalog", "publish", o.write("prices.yaml", fmt.Sprintf("prices:\n  electricity: {value: %v USD_2020/kWh, source: Tariff}\n", dollars)), "-m", reason)
}

// checkpoint saves one, and returns its file and its key.
func (o *office) checkpoint() (file, key string) {
	o.t.Helper()
	text := o.ok("audit", "checkpoint")
	return o.write("log.checkpoint", text), strings.Split(text, "\n")[4]
}

// asLogged is a number as a record holds it.
func asLogged(t testing.TB, value float64) string {
	text, err := json.Marshal(value)
	must(t, err)
	return string(text)
}
