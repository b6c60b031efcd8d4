package equipment_test

import (
	"context"
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/equipment"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/registry"
)

const asYAML = `
name: Polishing
basis: zero_order
currency: USD_2023
parameters: {wacc: 7 %, TIC: 1.75}
prices: {electricity: 0.11 USD_2022/kWh}
variables: {feed: 10 MGD}
product_flow: = 0.85 * feed
units:
  - {name: "#1 nf", method: zo.nanofiltration, parallel_units: 2, inputs: {flow_in: = feed}}
  - {name: heater, method: heater_chiller, cost_factor: none, inputs: {heat_duty: 1450.5 kW}, parameters: {HE: 0.95}}
`

const asList = `name,Polishing
basis,zero_order
currency,USD_2023
parameters.wacc,7 %
parameters.TIC,1.75
prices.electricity,0.11 USD_2022/kWh
variables.feed,10 MGD
product_flow,= 0.85 * feed
name,method,cost_factor,parallel_units,flow_in,heat_duty [kW],parameters.HE
#1 nf,zo.nanofiltration,,2,= feed,,
heater,heater_chiller,none,,,1450.5,0.95
`

const asTyped = `North works: option 2;;
Name: Polishing
 Basis ;zero_order;# for screening
Currency = USD_2023
Basis of estimate for 10 MGD
Parameters.WACC [%];7
parameters.tic;1,75
Prices.Electricity;0,11 USD_2022/kWh
variables.feed [MGD];10
Product flow;'= 0.85 * feed
;;
Tag;Description;METHOD;Cost factor;Parallel units;Flow In;Heat duty (kW);he;#owner;spare
# Membranes
#1 nf;two trains;zo.nanofiltration;;2;'= feed

heater;;heater_chiller;none;;;1.450,5;0,95;process
`

func open(t *testing.T) *service.Service {
	s, err := service.Open(t.Context(), service.Options{Database: filepath.Join(t.TempDir(), "costwright.db")})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func TestAListGivesTheResultOfItsYAML(t *testing.T) {
	s := open(t)
	var want string
	for _, file := range []string{asYAML, asList, asTyped} {
		// With no name, only the content tells what it is.
		result, err := s.Estimate(t.Context(), service.EstimateRequest{Data: []byte(file)})
		if err == nil {
			_, err = s.Rerun(t.Context(), result.ID)
		}
		if err != nil {
			t.Fatalf("%s\n%v", file, err)
		}
		result.ID = ""
		got, _ := json.Marshal(result)
		if want == "" {
			want = string(got)
		} else if string(got) != want {
			t.Errorf("%s\ngives %s\n  not %s", file, got, want)
		}
	}
}

func TestMistakesNameTheirRowAndColumn(t *testing.T) {
	s := open(t)
	const header = "name,method,heat_duty [kW]\n"
	for list, want := range map[string][]string{
		header + "a,heater_chiler,1\nb,heater_chiller,\nc,heater_chiller,3 kg\n": {
			`p.csv:2:2: unit "a": method: unknown method`, `p.csv:3:3: unit "b": inputs.heat_duty: heater_chiller needs`, `p.csv:4:3: unit "c": inputs.heat_duty: 3 kg does not`,
		},
		"curency,USD_2023\nbasis\nwacc,7 %\nproduct_flow,3,MGD\nbassis: detailed\n" + header + "a,heater_chiller,1\n": {
			`p.csv:1:1: unknown setting "curency"; did you mean "currency"?`, "p.csv:2:1: basis: there is no value", `p.csv:3:1: unknown setting "wacc"`,
			`p.csv:4:3: product_flow: "MGD" stands after the value`, `p.csv:5:1: unknown setting "bassis"`,
		},
		"name,method,heat_duty [kW],Heat duty [MW],qty\na,heater_chiller,1,2,3\n": {
			`p.csv:2:4: unit "a": inputs.heat_duty: it is given twice`, `p.csv:2:5: unit "a": inputs.qty: unknown input`,
		},
		"name;method;heat_duty [kW]\na;heater_chiller;1.200\n":            {"p.csv:2:3", "1.200 could be 1200 or 1.2"},
		header + "# a,heater_chiller,1\nb,heater_chiller,1,200\n":         {"p.csv:2:1: the row starts with #", `p.csv:3:4: "200" stands past`},
		"name,,method,heat_duty\na,2,heater_chiller,1 kW\n":               {`p.csv:2:2: unit "a": "2" is in a column with no heading`},
		"name,method,heat_duty [kW],# of units\na,heater_chiller,450,3\n": {`p.csv:2:4: unit "a": # of units: 3 would not be counted`},
		"basis zero_order\nwacc 7 %\nElectricity: 0.1 USD_2023/kWh\nprices.heat 3\n" + header + "a,heater_chiller,1\n": {
			`p.csv:1:1: "basis zero_order" could be`, `p.csv:2:1: "wacc 7 %" could be`, "p.csv:3:1", "p.csv:4:1",
		},
		"feed,label\n1,a\n": {"p.csv:1:1: an equipment list needs a header"},
		header + strings.Repeat("a,heater_chiller,1\n", 10_001): {"p.csv:10002:1: the list is past the limit of 10,000 units"},
	} {
		_, err := s.Estimate(t.Context(), service.EstimateRequest{File: "p.csv", Data: []byte(list)})
		if !problem.IsRefusal(err) {
			t.Fatalf("%.80q gives %v", list, err)
		}
		enginetest.Contains(t, err.Error(), want...)
	}
	result, err := s.Estimate(t.Context(), service.EstimateRequest{Data: []byte("decimal;comma\nname;method;heat_duty [kW]\na;heater_chiller;1.200\n")})
	if err != nil || result.Units[0].Inputs["heat_duty"].Value != 1200 {
		t.Errorf("with its decimal mark named, the list gives %+v, %v", result, err)
	}
	if replayed, err := s.Replay(t.Context(), service.ReplayRequest{All: true}); err != nil || replayed.Mismatched > 0 {
		t.Errorf("%+v, %v", replayed, err)
	}
}

func FuzzList(f *testing.F) {
	f.Add(asList)
	f.Add(asTyped)
	f.Add("uncertainty.feed.low,1\naace_class,x\nmethod\nquote")
	shipped := registry.New(catalog.Shipped(), nil)
	f.Fuzz(func(t *testing.T, text string) {
		var estimate *engine.Estimate
		list, err := equipment.Open(context.Background(), "", []byte(text))
		if err == nil {
			estimate, err = list.Read(shipped)
		}
		if estimate != nil {
			_, err = engine.Prepare(estimate, shipped)
		}
		if err != nil && !problem.IsRefusal(err) {
			t.Errorf("not a refusal: %v", err)
		}
	})
}
