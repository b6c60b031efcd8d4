package doctest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestFollow(t *testing.T) {
	// A stand-in engine: it prints the file that it is given, and fails if there is none.
	engine := filepath.Join(t.TempDir(), "engine")
	if err := os.WriteFile(engine, []byte("#!/bin/sh\ncat \"$1\" || exit 1\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	const file = "~~~yaml file=a/b.yaml\none   1\ntwo 2\nthree 3\n~~~\n"
	for name, test := range map[string]struct{ page, fault string }{
		"saved file is read":      {file + "~~~sh\n# engine is run here\nmake install\nengine \\\n  a/b.yaml > c\ngo run ./cmd/engine c\n~~~", ""},
		"output matches":          {file + "~~~console\n$ engine a/b.yaml\none 1\n…\nth… 3\n~~~", ""},
		"block inside a list":     {"1. Run:\n\n   ~~~sh\n   engine absent\n   ~~~", "page.md:4: engine absent\nexits with 1, not 0"},
		"go run is run":           {"~~~sh\ngo run ./cmd/engine absent\n~~~", "exits with 1, not 0"},
		"stated failure":          {"~~~sh\nengine absent  # exits with 1\n~~~", ""},
		"stated failure succeeds": {file + "~~~sh\nengine a/b.yaml  # exits with 1\n~~~", "exits with 0, not 1"},
		"stale figure":            {file + "~~~console\n$ engine a/b.yaml\ntwo 22\n~~~", `page.md:7: engine a/b.yaml` + "\n" + `does not print "two 22"`},
		"lines out of order":      {file + "~~~console\n$ engine a/b.yaml\ntwo 2\none 1\n~~~", `does not print "one 1"`},
		"nothing to run":          {file + "~~~sh untested\nengine absent\n~~~", "no sh or console block"},
		"file outside the folder": {"~~~yaml file=../b.yaml\n~~~\n~~~sh\nengine ../b.yaml\n~~~", "outside the scratch folder"},
	} {
		t.Run(name, func(t *testing.T) {
			page := filepath.Join(t.TempDir(), "page.md")
			if err := os.WriteFile(page, []byte(test.page), 0o600); err != nil {
				t.Fatal(err)
			}
			err := Reader{Engine: engine, Dir: t.TempDir()}.Follow(t.Context(), page)
			if (err == nil) != (test.fault == "") || err != nil && !strings.Contains(err.Error(), test.fault) {
				t.Errorf("got %v, want %q", err, test.fault)
			}
		})
	}
}
