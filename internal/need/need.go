// Package need lets a test say which optional tools it needs. Without one, the test is skipped, and scripts/test
// lists it as not run; with CI=true it fails.
package need

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Tool returns the path of the first of the named programs that is installed.
func Tool(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Missing(t, strings.Join(names, " or "))
	return ""
}

// Python returns the path of a Python 3 that can import all the modules. It also tries the system's own,
// which is where a distribution's packages go when another Python comes first on PATH.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	imports := "import " + strings.Join(append([]string{"sys"}, modules...), ", ")
	for _, name := range []string{"python3", "/usr/bin/python3"} {
		if path, err := exec.LookPath(name); err == nil && exec.CommandContext(t.Context(), path, "-c", imports).Run() == nil {
			return path
		}
	}
	Missing(t, strings.Join(append([]string{"python3"}, modules...), " + "))
	return ""
}

// Missing ends a test that cannot run without what.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("needs %s, which CI must have; install it in .ci/run", what)
	}
	t.Skipf("needs %s", what)
}
