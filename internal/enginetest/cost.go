package enginetest

import (
	"math"
	"os"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/registry"
)

// Catalog is the shipped catalog with these catalog files laid over it.
func Catalog(t testing.TB, files ...string) *registry.Registry {
	t.Helper()
	snapshot := catalog.Shipped()
	for _, file := range files {
		entries, err := catalog.ReadFile("catalog.yaml", []byte(file))
		if err != nil {
			t.Fatal(err)
		}
		snapshot = snapshot.With(entries...)
	}
	return registry.New(snapshot, nil)
}

// Example reads a file in examples/.
func Example(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(Path("examples", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// Evaluate costs an estimate with no database, and fails the test if it is refused.
func Evaluate(t testing.TB, c engine.Catalog, estimate string) *engine.Run {
	t.Helper()
	read, err := engine.ReadEstimate("plant.yaml", []byte(estimate))
	if err != nil {
		t.Fatal(err)
	}
	plan, err := engine.Prepare(read, c)
	if err != nil {
		t.Fatal(err)
	}
	run, err := plan.Evaluate(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return run
}

// Near fails the test unless two numbers agree to a relative tolerance.
func Near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s is %v, not %v", what, got, want)
	}
}
