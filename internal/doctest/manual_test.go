package doctest_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/costwright/costwright/internal/doctest"
	"github.com/costwright/costwright/internal/enginetest"
)

// Each page is followed in a folder of its own, with a copy of examples/ and a new database.
func TestTheManualsCommandsWork(t *testing.T) {
	pages, err := filepath.Glob(enginetest.Path("docs", "*.md"))
	if len(pages) == 0 {
		t.Fatalf("there are no pages: %v", err)
	}
	readme, _ := filepath.Glob(enginetest.Path("README.md")) // the pattern is sound
	engine := enginetest.Build(t, "./cmd/engine")
	for _, page := range append(pages, readme...) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS(enginetest.Path("examples"))); err != nil {
				t.Fatal(err)
			}
			err := doctest.Reader{Engine: engine, Dir: dir}.Follow(t.Context(), page)
			mustRun := filepath.Base(page) == "README.md" || filepath.Base(page) == "add-a-method.md"
			if err != nil && (mustRun || !errors.Is(err, doctest.ErrNoCommands)) {
				t.Error(err)
			}
		})
	}
}
