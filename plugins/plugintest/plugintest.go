// Package plugintest tests a plugin as the engine runs it: a real process, with the shipped catalog and no database.
//
//	func TestTank(t *testing.T) {
//		catalog := plugintest.Install(t, plugintest.Build(t, "."))
//		result, err := plugintest.Cost(t, catalog, `units: [{name: t, method: acme.tank, inputs: {volume: 50 m^3}}]`)
//		…
//	}
package plugintest

import (
	"log/slog"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/pluginhost"
	"github.com/costwright/costwright/registry"
)

// Build compiles a main package, such as ".", and returns the path of the program.
func Build(t testing.TB, pkg string) string {
	t.Helper()
	program := filepath.Join(t.TempDir(), "plugin")
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-o", program, pkg).CombinedOutput(); err != nil {
		t.Fatalf("go build %s: %v\n%s", pkg, err, output)
	}
	return program
}

// Install makes the checks of `engine plugin install`, examples included, on a program in any language, and ends the
// test if one fails. It returns the shipped catalog with the plugin's methods. What the plugin prints is in the test's log.
func Install(t testing.TB, program string) engine.Catalog {
	t.Helper()
	host := pluginhost.New(pluginhost.Options{Dir: t.TempDir(), Logger: slog.New(slog.NewTextHandler(t.Output(), nil))})
	t.Cleanup(host.Close)
	binary, err := host.Add(program)
	if err != nil {
		t.Fatal(err)
	}
	offer, err := host.Examine(t.Context(), filepath.Base(program), binary.SHA256, catalog.Shipped())
	if err != nil {
		t.Fatal(err)
	}
	return registry.New(catalog.Shipped().With(offer.Entries()...), host)
}

// Cost costs an estimate that is given as YAML or JSON.
func Cost(t testing.TB, in engine.Catalog, estimate string) (*engine.Result, error) {
	t.Helper()
	read, err := engine.ReadEstimate("estimate", []byte(estimate))
	if err != nil {
		return nil, err
	}
	return engine.Cost(t.Context(), read, in)
}
