//go:build unix

package pluginhost_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/service"
)

func set(t *testing.T, s *service.Service, key, value string) {
	t.Helper()
	_, err := s.Set(t.Context(), service.SetRequest{Setting: catalog.Setting{Key: key, Value: value, Source: "Our bids"}, Reason: "for the test"})
	must(t, err)
}

func expectValues(t *testing.T, s *service.Service, want map[string]string) {
	t.Helper()
	for name, text := range want {
		if value, err := head(t, s).Snapshot().Value("methods.test.tank." + name); err != nil || value.Value != text {
			t.Errorf("%s is %+v, not %s: %v", name, value, text, err)
		}
	}
}

func TestUpgradeKeepsOurValuesAndOldEstimatesReplay(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		r := newRig(t)
		r.options.Database = database
		r.install(r.program("1", tankFile(t)))
		s := r.open()
		set(t, s, "methods.test.tank.unit_cost", "120 USD_2018/m^3")
		set(t, s, "methods.test.tank.upkeep", "0.03 / year")
		before := expectTank(t, s, 6000)

		// This version draws twice the power, and has another price, another mixing and another example.
		request := service.InstallPluginRequest{Reason: "for the test", Path: r.program("thirsty",
			tankFile(t, "100 USD", "110 USD", "1000 USD", "1100 USD", "2 W/m^3", "3 W/m^3", "Cost by volume", "Cost as built"))}
		installed, err := s.InstallPlugin(t.Context(), request)
		must(t, err)
		enginetest.Contains(t, strings.Join(installed.Notes, "\n"), "Your changes to these are kept: methods.test.tank.upkeep.",
			"methods.test.tank.unit_cost stays as you have it, 120 USD_2018/m^3. The plugin went from 100 USD_2018/m^3 to 110 USD_2018/m^3.")
		expectValues(t, s, map[string]string{"unit_cost": "120 USD_2018/m^3", "upkeep": "0.03 / year", "mixing": "3 W/m^3"})
		after := expectTank(t, s, 6000)
		for id, power := range map[string]float64{before: 0.1, after: 0.3} {
			rerun, err := r.open().Rerun(t.Context(), id)
			must(t, err)
			if got := rerun.Run.Result(0).Units[0].Flows["electricity"]; enginetest.Differences(power, got.Value, 1e-12) != nil {
				t.Errorf("the tank replays with %v, not %v kW", got, power)
			}
		}

		if again, err := s.InstallPlugin(t.Context(), request); err != nil || again.ID != "" {
			t.Errorf("installing it again gives %+v: %v", again, err)
		}
		request.Replace = true
		_, err = s.InstallPlugin(t.Context(), request)
		must(t, err)
		expectValues(t, s, map[string]string{"unit_cost": "110 USD_2018/m^3", "upkeep": "0.02 / year"})
	})
}

func TestUpgradeThatWouldLoseOurValueIsRefused(t *testing.T) {
	r := newRig(t)
	r.install(r.program("1", tankFile(t)+"---\n"+tankFile(t, "test.tank", "test.vat")))
	s := r.open()
	set(t, s, "methods.test.tank.upkeep", "0.03 / year")
	renamed := service.InstallPluginRequest{Reason: "for the test", Path: r.program("renamed", tankFile(t, "test.tank", "test.basin"))}
	for words, program := range map[string]string{
		"has been changed here, and this version of the plugin drops it": renamed.Path,
		"no formula reads upkeep": r.program("2", tankFile(t, "upkeep", "repairs")),
		"fixed_operating_cost":    r.program("3", tankFile(t, "0.02 / year", "2 %", "upkeep * direct_capital_cost", `upkeep * direct_capital_cost / quantity(1, "year")`)),
		"methods.test.tank.steel.upkeep would put 0.05": r.program("4", tankFile(t, "examples:",
			"variants: {steel: {parameters: {upkeep: 0.05 / year}}}\ndefault_variant: steel\nexamples:")),
	} {
		_, err := s.InstallPlugin(t.Context(), service.InstallPluginRequest{Reason: "for the test", Path: program})
		if enginetest.Contains(t, fmt.Sprint(err), words, "methods.test.tank", "--replace"); !problem.Has(err, problem.Conflict) {
			t.Errorf("not a conflict: %v", err)
		}
	}
	expectValues(t, s, map[string]string{"upkeep": "0.03 / year"})

	renamed.Replace = true
	_, err := s.InstallPlugin(t.Context(), renamed)
	must(t, err)
	if c := head(t, s).Snapshot(); c.Has("methods.test.tank") || c.Has("methods.test.vat") || !c.Has("methods.test.basin") {
		t.Error("the catalog does not have just the new version's method")
	}
}

func TestInstallCanBeTriedOrProposed(t *testing.T) {
	r := newRig(t)
	s := r.open()
	request := service.InstallPluginRequest{Reason: "for the test", Path: r.program("1", tankFile(t)), Terms: service.Terms{DryRun: true}}
	tried, err := s.InstallPlugin(t.Context(), request)
	must(t, err)
	if left, _ := os.ReadDir(r.options.PluginDir); len(left) > 0 || len(tried.Changed) != 2 || tried.Examples != 1 {
		t.Errorf("a dry run gives %+v, and leaves %v", tried, left)
	}
	request.Terms = service.Terms{Propose: true}
	proposed, err := s.InstallPlugin(t.Context(), request)
	must(t, err)
	if _, err := estimate(t.Context(), s, tankEstimate); !problem.Has(err, problem.UnknownName) {
		t.Errorf("a proposed method can be used: %v", err)
	}
	_, err = s.Estimate(t.Context(), service.EstimateRequest{Data: []byte(tankEstimate), At: service.At{Proposal: proposed.Proposal}})
	must(t, err)
}
