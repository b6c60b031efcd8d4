package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// layers runs from the bottom up. A package is in the layer that names it or its nearest folder.
var layers = [][]string{
	{"engine/problem", "engine/internal"}, {"engine/document", "engine/quantity"}, {"engine/formula"}, {"engine"}, {"catalog"}, {"plugins"}, {"registry"},
	{"migrations", "examples"}, {"internal"}, {"internal/service"}, {"internal/access", "internal/jobs"},
	{"internal/api", "internal/web", "internal/client", "internal/server"}, {"internal/cli"}, {"cmd"},
}

func layerOf(pkg string) int {
	layer, longest := -1, 0
	for i, folders := range layers {
		for _, folder := range folders {
			if strings.HasPrefix(pkg+"/", folder+"/") && len(folder) > longest {
				layer, longest = i, len(folder)
			}
		}
	}
	return layer
}

func TestImportsRunOneWay(t *testing.T) {
	const module = "github.com/costwright/costwright/"
	listed, err := exec.Command("go", "list", "-deps", "-f", "{{.ImportPath}} {{join .Imports \" \"}}", ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listed)) {
		paths := strings.Fields(line)
		pkg, ours := strings.CutPrefix(paths[0], module)
		if ours && layerOf(pkg) < 0 {
			t.Errorf("%s is in no layer", pkg)
		}
		for _, path := range paths[1:] {
			if imported, ok := strings.CutPrefix(path, module); ours && ok && layerOf(imported) > layerOf(pkg) {
				t.Errorf("%s imports %s, which is above it", pkg, imported)
			}
			if ours && strings.HasPrefix(pkg, "engine") && slices.Contains([]string{"os", "time", "net", "database/sql"}, path) {
				t.Errorf("%s imports %s, but the engine has no I/O, clock or database", pkg, path)
			}
		}
	}
}
