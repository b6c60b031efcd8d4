// Package schemas_test holds the JSON Schemas to the files that the engine accepts and refuses.
package schemas_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v4"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/study"
	"github.com/costwright/costwright/registry"
)

func compile(t *testing.T, name string) *jsonschema.Schema {
	t.Helper()
	schema, err := jsonschema.NewCompiler().Compile(name + ".schema.json")
	if err != nil {
		t.Fatal(err)
	}
	return schema
}

// validate reads a file as an editor does, with YAML's own types.
func validate(t *testing.T, schema *jsonschema.Schema, data []byte) error {
	t.Helper()
	var value any
	if err := yaml.Unmarshal(data, &value); err != nil {
		t.Fatal(err)
	}
	return schema.Validate(value)
}

func TestShippedFilesFitTheSchemas(t *testing.T) {
	for name, patterns := range map[string][]string{
		"method":   {"catalog/data/methods/*.yaml", "catalog/data/methods/*/*.yaml", "examples/methods/*.yaml", "testdata/methods/*.yaml"},
		"estimate": {"examples/*.yaml"},
	} {
		schema := compile(t, name)
		for _, pattern := range patterns {
			paths, err := filepath.Glob(enginetest.Path(pattern))
			if len(paths) == 0 {
				t.Fatalf("nothing matches %s: %v", pattern, err)
			}
			for _, path := range paths {
				data, err := os.ReadFile(path)
				if err == nil {
					err = validate(t, schema, data)
				}
				if err != nil {
					t.Errorf("%s: %v", path, err)
				}
			}
		}
	}
}

func TestReferenceCasesFitTheSchema(t *testing.T) {
	schema := compile(t, "estimate")
	for _, c := range enginetest.Cases(t) {
		if err := validate(t, schema, c.Estimate); err != nil && c.Refused == nil {
			t.Errorf("%s: %v", c.ID, err)
		}
	}
}

func TestTheSchemaHasEveryKeyOfAnEstimate(t *testing.T) {
	schema := compile(t, "estimate")
	unit, _ := schema.Properties["units"].Items.(*jsonschema.Schema)
	for of, properties := range map[reflect.Type]map[string]*jsonschema.Schema{
		reflect.TypeFor[engine.Estimate](): schema.Properties, reflect.TypeFor[engine.Unit](): unit.Ref.Properties,
	} {
		for _, field := range reflect.VisibleFields(of) {
			if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" && key != "-" && properties[key] == nil {
				t.Errorf("the schema lacks %s's %s", of, key)
			}
		}
	}
}

// Each mistake is one replacement in a sound file, and both the schema and the engine must refuse it.
func refusesMistakes(t *testing.T, name, sound string, check func([]byte) error, mistakes [][2]string) {
	t.Helper()
	schema := compile(t, name)
	if bySchema, byEngine := validate(t, schema, []byte(sound)), check([]byte(sound)); bySchema != nil || byEngine != nil {
		t.Fatalf("the sound file is refused: %v; %v", bySchema, byEngine)
	}
	for _, mistake := range mistakes {
		data := []byte(strings.Replace(sound, mistake[0], mistake[1], 1))
		if bySchema, byEngine := validate(t, schema, data), check(data); bySchema == nil || byEngine == nil {
			t.Errorf("%q for %q: the schema says %v, and the engine %v", mistake[1], mistake[0], bySchema, byEngine)
		}
	}
}

func TestMistakesInEstimates(t *testing.T) {
	const sound = `
currency: MUSD_2023
aace_class: 4
variables: {feed: 10 MGD}
units:
  - {name: nf, method: zo.nanofiltration, parallel_units: 2, cost_factor: TIC, inputs: {flow_in: = feed}}
`
	shipped := registry.New(catalog.Shipped(), nil)
	refusesMistakes(t, "estimate", sound, func(data []byte) error {
		estimate, err := engine.ReadEstimate("plant.yaml", data)
		if err == nil {
			_, err = engine.Cost(t.Context(), estimate, shipped)
		}
		return err
	}, [][2]string{
		{"currency", "curency"}, {"MUSD_2023", "USD"}, {"MUSD_2023", ""}, {"class: 4", "class: 6"}, {"10 MGD", "[10, MGD]"}, {"10 MGD", "MGD 10"},
		{"  - {", "  {"}, {"method: zo.nanofiltration, ", ""}, {"units: 2", "units: 0"}, {"units: 2", "units: 1.5"}, {"TIC", "2"},
		{"inputs", "input"}, {"= feed", "feed"},
	})
}

func TestUncertainty(t *testing.T) {
	schema := compile(t, "estimate")
	for name, fields := range study.DistributionFields {
		stated := map[string]any{"distribution": name}
		for _, field := range fields {
			stated[field] = "1x"
		}
		if err := schema.Validate(map[string]any{"units": nil, "uncertainty": map[string]any{"TIC": stated}}); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	for distribution, sound := range map[string]bool{
		`{"distribution": "pert", "low": "0.85x", "mode": 1.65, "high": "1.5x"}`: true,
		`{"distribution": "lognormal", "median": "9 MGD", "p90": "1.3x"}`:        true,
		`{"distribution": "gaussian", "sd": 0.1}`:                                false,
		`{"distribution": "normal", "sigma": 0.1}`:                               false,
		`{"low": 1, "high": 2}`:                                                  false,
		`"10 %"`:                                                                 false,
	} {
		var estimate any
		if err := json.Unmarshal([]byte(`{"units": [], "uncertainty": {"TIC": `+distribution+`}}`), &estimate); err != nil {
			t.Fatal(err)
		}
		if err := schema.Validate(estimate); (err == nil) != sound {
			t.Errorf("%s: %v", distribution, err)
		}
	}
}

func TestMistakesInMethods(t *testing.T) {
	const sound = `
method: acme.skid
source: Price list
cost_factor: TIC
inputs:
  flow_in: {unit: m^3/h, min: 0, valid: [50, null]}
parameters:
  intensity: {value: 0.04 kWh/m^3}
tables:
  curve: {x: m^3/h, y: USD_2022, interpolation: log, points: [[50, 41000], [200, 98000]]}
direct_capital_cost: lookup(curve, flow_in)
flows:
  electricity: {formula: intensity * flow_in, includes_uptime: true}
caveats: [{when: flow_in > 0, text: Ex works}]
requires: [{that: intensity > 0, text: It needs power}]
examples:
  - {inputs: {flow_in: 50 m^3/h}, expect: {direct_capital_cost: 41000 USD_2022}, tolerance: 1e-4}
`
	shipped := registry.New(catalog.Shipped(), nil)
	refusesMistakes(t, "method", sound, func(data []byte) error {
		entries, err := catalog.ReadFile("skid.yaml", data)
		if err != nil {
			return err
		}
		return shipped.CheckChanges(t.Context(), entries)
	}, [][2]string{
		{"acme.skid", "acme skid"}, {"source: Price list", ""}, {"cost_factor: TIC", ""}, {"TIC", "installed"}, {"min:", "minimum:"},
		{"[50, null]", "[50]"}, {"0.04 kWh", "kWh"}, {"value", "default"}, {"log,", "cubic,"}, {"[200, 98000]", "[200, 98, 0]"},
		{", [200, 98000]", ""}, {"direct_capital_cost: lookup(curve, flow_in)", ""}, {"uptime: true", "uptime: often"}, {"when", "if"},
		{"that: intensity > 0, ", ""}, {"expect", "expected"}, {"1e-4", "2"}, {"caveats", "variants: {big: {extend: small}}\ncaveats"},
	})
}
