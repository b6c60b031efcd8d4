package audittest

import (
	"strings"
	"testing"

	"github.com/costwright/costwright/engine/problem"
)

// Must ends the test if there is an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// WantProblem ends the test unless err is a problem with this code, and says these words.
func WantProblem(t testing.TB, err error, code problem.Code, words string) {
	t.Helper()
	if err == nil || !problem.Has(err, code) || !strings.Contains(err.Error(), words) {
		t.Fatalf("got %v, want a problem %q with %q", err, code, words)
	}
}
