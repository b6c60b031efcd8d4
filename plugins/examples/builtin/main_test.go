package main

import (
	"fmt"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/plugins/plugintest"
	"github.com/costwright/costwright/registry"
)

func TestCasesGiveTheSameResultsInProcessAndThroughAPlugin(t *testing.T) {
	inProcess := registry.New(catalog.Shipped(), nil)
	served := plugintest.Install(t, enginetest.Build(t, "./plugins/examples/builtin"))
	for _, methodName := range []string{"compressor", "crystallizer", "heater_chiller", "load_unload_compressor"} {
		if method, err := served.(*registry.Registry).Snapshot().Method(methodName); err != nil || method.Plugin != name || method.Builtin != "" {
			t.Fatalf("%s is not the plugin's: %v", methodName, err)
		}
	}
	for _, c := range enginetest.Cases(t, "builtin", "load_unload") {
		want, wantErr := plugintest.Cost(t, inProcess, string(c.Estimate))
		got, err := plugintest.Cost(t, served, string(c.Estimate))
		if c.Check(t, got, err); fmt.Sprint(err) != fmt.Sprint(wantErr) {
			t.Errorf("%s: refused with %v, not %v", c.ID, err, wantErr)
		}
		if err != nil || wantErr != nil {
			continue
		}
		for _, difference := range append(enginetest.Differences(want, got, 0), enginetest.Differences(got, want, 0)...) {
			t.Errorf("%s: %s", c.ID, difference)
		}
	}
}
