package acceptance

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/audit/audittest"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/registry"
)

func TestReplayUsesTheRecordedRevisionAndSaysWhatItSkipped(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		o := newOffice(t, database)
		standard := "flows: {electricity: 100 kW}"
		before := o.estimate(standard)
		unpriced := o.refuse("flows: {glycol: 1 kg/h}")
		o.refuse("units: [oops")
		o.refuse("units: [" + strings.Repeat("long ", 20_000))
		o.refuse(standard, "--revision", "7")
		o.setPrice(0.2, "New tariff")
		o.ok("catalog", "publish", o.write("glycol.yaml", "prices:\n  glycol: {value: 2 USD_2020/kg, source: Quote}"), "-m", "Add glycol")
		if after := o.estimate(standard); after.Totals["total_operating_cost"] == before.Totals["total_operating_cost"] {
			t.Fatal("the new price moved nothing")
		}
		must(t, audit.New(audittest.Open(t, database)).Append(t.Context(), &audit.Record{Header: audit.Header{ID: "later", Kind: "novel", Outcome: audit.OK}}))
		contains(t, o.ok("audit", "replay", before.ID), "every figure matches")
		contains(t, o.ok("audit", "replay", unpriced), "refused again")
		contains(t, o.ok("audit", "replay", "--all"), "4 matched, 0 did not match, 6 not replayed",
			"does not hold all of it", "before a catalog revision", "does not recompute this kind", "verify checks it")
		contains(t, o.ok("audit", "replay", "--all", "--revision", "3", "--kind", "estimate"), "1 matched, 0 did not match, 0 not")
		o.expect(1, "audit", "replay")
		o.expect(1, "audit", "replay", before.ID, "--actor", "editor")
	})
}

func TestAnImpactRunIsReplayedOnlyWithTheDatabase(t *testing.T) {
	o := newOffice(t, "")
	o.estimate("flows: {electricity: 100 kW}")
	o.ok("catalog", "set", "prices.electricity", "0.3 USD_2020/kWh", "--source", "Tariff", "-m", "Dearer", "--propose")
	o.ok("catalog", "impact", "1")
	id := o.list("--kind", "impact")[0].ID
	contains(t, o.ok("audit", "replay", id), "every figure matches")
	contains(t, o.ok("audit", "verify", "--bundle", o.write("bundle.json", o.ok("audit", "export", id))), "only with the database")
	audittest.Tamper(t, o.database).Rewrite(1, "100 kW", "200 kW")
	contains(t, o.expect(4, "audit", "replay", id), "DOES NOT MATCH")
}

// A log that was rewritten as a whole passes verification, but its figures no longer follow from its requests.
func TestReplayCatchesARewrittenRecord(t *testing.T) {
	o := newOffice(t, "")
	o.ok("migrate")
	x := audittest.Tamper(t, o.database)
	for _, c := range []struct{ from, to, says string }{
		{"LCOW", "", "totals.LCOW"},
		{"450 kW", "451 kW", "units.heater"},
		{"450 kW", "450 kg", "is now refused"},
		{`"currency":"USD_2018"`, `"currency":"USD_2024"`, "the currency USD_2024"},
		{`"unit":"kW"`, `"unit":"MW"`, "in MW"},
		{`"totals":{`, `"totals":{"discount":5,`, "totals.discount"},
		{`"totals":{`, `"other":{`, "did not log totals."},
	} {
		result := o.estimate(plant)
		if lcow := result.Totals[engine.LCOW]; c.to == "" {
			c.from, c.to = asLogged(t, lcow), asLogged(t, lcow*(1+3e-12))
		}
		x.Rewrite(o.list()[0].Index, c.from, c.to)
		contains(t, o.expect(4, "audit", "replay", result.ID), "DOES NOT MATCH", result.ID, c.says)
		o.expect(4, "audit", "export", result.ID)
	}
	refused := o.refuse(strings.Replace(plant, "450 kW", "450 m", 1))
	x.Rewrite(o.list()[0].Index, "450 m", "450 kW")
	contains(t, o.expect(4, "audit", "replay", refused), "was refused, but is now costed")
	o.ok("audit", "verify")
	o.estimate(plant)
	all := o.run("", "audit", "replay", "--all", "--format", "json")
	if replayed := decode[service.Replayed](t, all.Stdout); all.Status != 4 || replayed.Mismatched != 8 || replayed.Matched != 1 {
		t.Errorf("replaying all gave status %d and %s", all.Status, all.Stdout)
	}
}

// netPlant has units whose loads are each what is left of a power law once all but a billionth is taken away.
func netPlant() string {
	file := "product_flow: 1 MGD\nunits:\n"
	for i := range 80 {
		size := 1000 + 37.7*float64(i)
		file += fmt.Sprintf("  - {name: u%d, method: heater_chiller, variant: electric_heater, inputs: {heat_duty: '= base * (%v ^ 0.62 - %v)'}}\n",
			i, size, math.Pow(size, 0.62)*(1-1e-9))
	}
	return file + "variables: {base: 1e6 kW}\n"
}

func TestReplayOnAnotherProcessor(t *testing.T) {
	o := newOffice(t, "")
	here := o.estimate(netPlant())
	other := enginetest.New(t, o.database)
	other.Env = append(other.Env, "GODEBUG=cpu.fma=off")
	there := decode[engine.Result](t, other.Must("estimate", o.path("plant.yaml"), "--format", "json"))
	apart := 0.0
	for i, unit := range here.Units {
		apart = max(apart, math.Abs(there.Units[i].CapitalCost/unit.CapitalCost-1))
	}
	contains(t, other.Must("audit", "replay", "--all"), "2 matched")
	contains(t, o.ok("audit", "replay", "--all"), "2 matched")
	if t.Logf("without fused multiply-add, figures differ by up to %.1e", apart); apart < 1e-9 {
		t.Skip("this processor gives the same figures with and without fused multiply-add")
	}
}

// One unit in the last place of the large terms is let through. A thousand are not, and nor is any change to a figure
// that owes nothing to them.
func TestReplayAllowsOnlyWhatRoundingCanDo(t *testing.T) {
	o := newOffice(t, "")
	o.ok("migrate")
	x := audittest.Tamper(t, o.database)
	file := fmt.Sprintf(`variables: {base: 1 kW}
units:
  - {name: net, method: heater_chiller, variant: electric_heater, inputs: {heat_duty: '= base * (2000 ^ 0.62 - %v)'}}
  - {name: exact, method: heater_chiller, variant: electric_heater, inputs: {heat_duty: '= base * (100.000001 - 100)'}}
`, math.Pow(2000, 0.62)*(1-1e-9))
	for _, c := range []struct {
		unit, status int
		change       float64
	}{{0, 0, 2e-7}, {0, 4, 2e-4}, {1, 4, 1e-11}} {
		result := o.estimate(file)
		cost := result.Units[c.unit].CapitalCost
		x.Rewrite(o.list()[0].Index, `"capital_cost":`+asLogged(t, cost), `"capital_cost":`+asLogged(t, cost*(1+c.change)))
		o.expect(c.status, "audit", "replay", result.ID)
	}
}

// The allowance for drift must not loosen replay for ordinary estimates.
func TestDriftStaysWithinTheToleranceOnTheReferenceCases(t *testing.T) {
	shipped, widest := registry.New(catalog.Shipped(), nil), 0.0
	for _, c := range enginetest.Cases(t) {
		estimate, err := engine.ReadEstimate(c.ID, c.Estimate)
		if err != nil {
			continue
		}
		plan, err := engine.Prepare(estimate, shipped)
		if err != nil {
			continue
		}
		run, err := plan.Evaluate(t.Context())
		if err != nil {
			continue
		}
		drifts, err := run.Drift(t.Context(), 0)
		must(t, err)
		for figure, drift := range drifts {
			// A zero may be a difference, such as the unloaded time of a compressor that is always loaded.
			if size := math.Abs(run.Column(figure)[0]); !(drift <= 1e-12*size || size == 0 && drift < 1e-10) {
				t.Errorf("%s: %s is %v, and may drift by %v", c.ID, plan.Figures[figure].Name, size, drift)
			} else if size > 0 {
				widest = max(widest, drift/size)
			}
		}
	}
	if t.Logf("the widest drift is %.1e of its figure", widest); widest == 0 {
		t.Error("no figure may drift at all")
	}
}

func TestAnAbsentPluginIsReported(t *testing.T) {
	o := newOffice(t, "")
	o.ok("plugin", "install", enginetest.Build(t, "./plugins/examples/pipeline"), "-m", "Add the pipeline model")
	file, err := os.ReadFile(enginetest.Path("examples", "pipeline.yaml"))
	must(t, err)
	id := o.estimate(string(file)).ID
	bundle := o.write("bundle.json", o.ok("audit", "export", id))
	contains(t, o.ok("audit", "verify", "--bundle", bundle), "every figure matches")
	without := newOffice(t, o.database)
	contains(t, without.expect(3, "audit", "verify", "--bundle", bundle), "as the checkpoint", "NOT REPLAYED", "plugin", "Signed by")
	contains(t, without.expect(3, "audit", "replay", "--all"), "NOT REPLAYED", id)
	blind := o.write("blind.json", without.ok("audit", "export", id))
	contains(t, o.ok("audit", "verify", "--bundle", blind), "every figure matches")
}
