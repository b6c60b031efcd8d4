package starter_test

import (
	"bytes"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/cli"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/equipment"
	"github.com/costwright/costwright/internal/starter"
	"github.com/costwright/costwright/registry"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var shipped = registry.New(catalog.Shipped(), nil)

// runsInEveryFormat returns the result that all the formats agree on.
func runsInEveryFormat(t *testing.T, name string, s *starter.Starter) (want *engine.Result) {
	var uncertainty map[string]map[string]string
	for _, format := range starter.Formats() {
		data := must(s.File(format)).Data
		estimate, err := engine.ReadEstimate("", data)
		if format == "csv" || format == "xlsx" {
			estimate, err = must(equipment.Open(t.Context(), "", data)).Read(shipped)
		}
		var result *engine.Result
		if err == nil {
			result, err = engine.Cost(t.Context(), estimate, shipped)
		}
		switch {
		case err != nil:
			t.Errorf("%s as %s: %v", name, format, err)
			return &engine.Result{}
		case want == nil:
			want, uncertainty = result, estimate.Uncertainty
		case !reflect.DeepEqual(result, want) || !reflect.DeepEqual(estimate.Uncertainty, uncertainty):
			t.Errorf("%s as %s gives\n%+v, not\n%+v", name, format, result, want)
		}
	}
	return want
}

func TestTheStarterOfEveryMethodAndVariantRuns(t *testing.T) {
	commented := regexp.MustCompile(`(?m)^( *)# ( *[\w"-]+:)`)
	for _, name := range catalog.Shipped().Names(catalog.Methods) {
		asked := []string{name}
		for _, variant := range must(catalog.Shipped().Method(name)).Variants {
			asked = append(asked, name+":"+variant)
		}
		s := must(starter.Of(t.Context(), shipped, asked))
		result := runsInEveryFormat(t, name, s)
		if len(result.Units) != len(asked) || slices.ContainsFunc(result.Warnings, func(w engine.Warning) bool { return w.Code == engine.WarnNoEffect }) {
			t.Errorf("%s gives %d units of %d, with %v", name, len(result.Units), len(asked), result.Warnings)
		}
		file := must(s.File("yaml"))
		for _, note := range file.Notes {
			t.Log(note)
		}
		uncommented, err := engine.ReadEstimate(name, commented.ReplaceAll(file.Data, []byte("$1$2")))
		if err == nil {
			result, err = engine.Cost(t.Context(), uncommented, shipped)
		}
		if _, levelized := result.Totals[engine.LCOW]; err != nil || !levelized {
			t.Errorf("%s, with its suggestions uncommented: %v", name, err)
		}
	}
}

func TestEveryExampleRunsInEveryFormat(t *testing.T) {
	if !slices.Contains(starter.Examples(), starter.DefaultExample) {
		t.Errorf("the examples are %v", starter.Examples())
	}
	for _, name := range starter.Examples() {
		runsInEveryFormat(t, name, must(starter.Example(name)))
	}
}

const bare = `
method: acme.bare
title: "A title: with # and\na second line"
source: A test
cost_factor: none
inputs:
  flow: {unit: m^3/h, min: 0, valid: [50, 5000]}
  share: {unit: "", above: 0, below: 1}
  price: {unit: USD, min: 0}
direct_capital_cost: price * share
flows:
  brine: flow
`

func TestNewWritesAFileThatRunsAndNeverOverwrites(t *testing.T) {
	t.Chdir(t.TempDir())
	run := func(status int, stdin string, args ...string) string {
		t.Helper()
		var output bytes.Buffer
		if got := cli.Run(t.Context(), append(args, "--db=test.db"), strings.NewReader(stdin), &output, &output); got != status {
			t.Errorf("%v exits with %d: %s", args, got, &output)
		}
		return output.String()
	}
	run(0, bare, "catalog", "publish", "-", "-m", "a method with no example and no price")
	enginetest.Contains(t, run(0, "", "new", "acme.bare", "-o", "bare.yaml"), "no price for brine", "No example gives flow or share or price")
	enginetest.Contains(t, run(0, "", "estimate", "bare.yaml", "--format=json"), "The cost of brine in bare", `"value": 2525`)

	run(0, "", "new", "-o", "plant.xlsx")
	written := must(os.ReadFile("plant.xlsx"))
	enginetest.Contains(t, run(0, string(written), "estimate", "-"), "LCOW")
	enginetest.Contains(t, run(1, "", "new", "quote", "-o", "plant.xlsx"), "already exists")
	if !bytes.Equal(written, must(os.ReadFile("plant.xlsx"))) {
		t.Error("the file was overwritten")
	}
	enginetest.Contains(t, run(1, "", "new", "qoute", "heater_chiller:chiler", "-o", "wrong.yaml"), `"quote"`, `"chiller"`)
	if _, err := os.Stat("wrong.yaml"); err == nil {
		t.Error("a refused starter left a file")
	}
}
