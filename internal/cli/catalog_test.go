package cli_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/costwright/costwright/internal/cli"
	"github.com/costwright/costwright/internal/enginetest"
)

// catalogDesk runs commands in this process, in a folder with a database of its own, and returns all that they print.
func catalogDesk(t *testing.T) func(status int, args ...string) string {
	t.Chdir(t.TempDir())
	t.Setenv("XDG_DATA_HOME", t.TempDir())
	t.Setenv("ENGINE_SERVER", "")
	return func(status int, args ...string) string {
		t.Helper()
		var out bytes.Buffer
		if got := cli.Run(t.Context(), append([]string{"--db", "a.db"}, args...), strings.NewReader(""), &out, &out); got != status {
			t.Fatalf("%v exits with %d:\n%s", args, got, &out)
		}
		return out.String()
	}
}

func putFile(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestExportingAgainKeepsCommentsAndOtherFiles(t *testing.T) {
	run := catalogDesk(t)
	text := func(name string) string {
		data, _ := os.ReadFile(filepath.Join("git", name))
		return string(data)
	}
	run(0, "catalog", "export", "git")
	putFile(t, "git/methods/pump.yaml", text("methods/pump.yaml")+"# Ask the vendor.\n")
	putFile(t, "git/methods/ours.yaml", strings.Replace(text("methods/mixer.yaml"), "method: mixer", "method: ours", 1))
	run(0, "catalog", "remove", "methods.mixer", "-m", "Unused")
	run(0, "catalog", "set", "--source", "Contract", "-m", "A credit", "--", "prices.sand", "-0.1", "USD_2020/kg")
	enginetest.Contains(t, run(0, "catalog", "export", "git"), "of which 1 written; 1 removed", "left alone: methods/ours.yaml")
	if !strings.Contains(text("methods/pump.yaml"), "Ask the vendor") || text("methods/mixer.yaml") != "" || !strings.Contains(text("prices.yaml"), "-0.1 USD_2020/kg") {
		t.Error("the folder does not hold what it should")
	}
	run(0, "catalog", "propose", "git", "-m", "From git")
	enginetest.Contains(t, run(0, "catalog", "proposals", "1"), "The file of methods.ours:\n    method: ours\n", "cost_factor:")
	enginetest.Contains(t, run(0, "catalog", "publish", "git", "--prune", "-m", "From git"), "Published revision 4: methods.ours\n")
	enginetest.Contains(t, run(1, "catalog", "set", "indices.CEPCI.2024", "1", "800", "--source", "x", "-m", "y"), "give one key and one value")
}

func TestCatalogCommandsKeepUsersTextAsText(t *testing.T) {
	run := catalogDesk(t)
	const loud = "\x1b[2J=cmd"
	t.Setenv("ENGINE_ACTOR", loud)
	putFile(t, "plant.yaml", "name: =1+1\nproject: \"\\e[2J\"\nunits: [{name: p, method: pump, inputs: {work: 100 kW}}]")
	run(0, "estimate", "plant.yaml")
	var shown string
	for _, args := range [][]string{
		{"propose", "bases.standard.TIC", "3", "--source", loud, "-m", loud}, {"proposals"}, {"impact", "1"}, {"diff", "--proposal", "1"},
		{"approve", "1", "-m", loud}, {"proposals", "1"}, {"tag", "fy2026"}, {"tag"}, {"log"}, {"show"}, {"show", "bases.standard.TIC"},
	} {
		shown += run(0, append([]string{"catalog"}, args...)...)
	}
	if strings.Contains(shown, "\x1b") {
		t.Errorf("a control character reached the terminal:\n%q", shown)
	}
	enginetest.Contains(t, shown, "bases.standard.TIC: 2 → 3 (+50.0 %)", "total_capital_cost 381,600 → 572,400 USD_2018", "Revision 2 [fy2026]", "as revision 2.")

	run(0, "catalog", "impact", "-o", "impact.csv")
	data, _ := os.ReadFile("impact.csv")
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil || len(rows) != 4 || rows[1][2] != "'=1+1" || !slices.Equal(rows[1][5:], []string{"total_capital_cost", "USD_2018", "381600", "381600", "572400", "50", ""}) {
		t.Errorf("the CSV is %q: %v", rows, err)
	}
}
