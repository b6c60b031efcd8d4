package cli_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/costwright/costwright/internal/enginetest"
)

func TestOutputCannotOverwriteTheLogOrTheKey(t *testing.T) {
	run := catalogDesk(t)
	putFile(t, "plant.yaml", reportedPlant)
	key := filepath.Join(os.Getenv("XDG_DATA_HOME"), "costwright", "checkpoint.key")
	enginetest.Contains(t, run(1, "estimate", "plant.yaml", "-o", "./a.db"), "would overwrite the database")
	run(0, "estimate", "plant.yaml")
	run(0, "audit", "checkpoint", "-o", "first.checkpoint")
	for _, name := range []string{"a.db", "a.db-wal"} {
		enginetest.Contains(t, run(1, "audit", "list", "-o", name), "would overwrite the database")
	}
	enginetest.Contains(t, run(1, "audit", "checkpoint", "-o", key), "would overwrite the signing key")
	enginetest.Contains(t, run(1, "audit", "checkpoint", "--key-file", "new.key", "-o", "new.key"), "would overwrite the signing key")
	enginetest.Contains(t, run(0, "audit", "verify", "--checkpoint", "first.checkpoint"), "Verified 2 records")
}

func TestOutputNameCannotPromiseAnotherFormat(t *testing.T) {
	run := catalogDesk(t)
	putFile(t, "plant.yaml", reportedPlant)
	enginetest.Contains(t, run(1, "estimate", "plant.yaml", "-o", "plant.pdf"), "does not write pdf", "html")
	enginetest.Contains(t, run(1, "sensitivity", "plant.yaml", "-o", "tornado.XLSX"), "does not write xlsx")
	run(0, "estimate", "plant.yaml", "-o", "plant.txt")
	run(0, "estimate", "plant.yaml", "-o", "plant.htm", "--format", "html")
}

func TestOutputLeavesAReadOnlyFileAlone(t *testing.T) {
	run := catalogDesk(t)
	putFile(t, "plant.yaml", reportedPlant)
	if err := os.WriteFile("issued.json", []byte("as issued"), 0o400); err != nil {
		t.Fatal(err)
	}
	enginetest.Contains(t, run(1, "estimate", "plant.yaml", "-o", "issued.json"), "issued.json is read-only", "Logged as")
	if kept, err := os.ReadFile("issued.json"); string(kept) != "as issued" {
		t.Errorf("the file holds %.20q: %v", kept, err)
	}
}
