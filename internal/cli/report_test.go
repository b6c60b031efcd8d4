package cli_test

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/costwright/costwright/internal/cli"
	"github.com/costwright/costwright/internal/enginetest"
)

const reportedPlant = "variables: {unused: 1}\nunits: [{name: p, method: pump, inputs: {work: 5 kW}}]\n"

func TestReportGivesTheLoggedEstimateAfterTheCatalogChanges(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("HOME", folder)
	run := func(status int, args ...string) (string, string) {
		t.Helper()
		var stdout, stderr strings.Builder
		if got := cli.Run(t.Context(), append(args, "--db", filepath.Join(folder, "log.db")), strings.NewReader(reportedPlant), &stdout, &stderr); got != status {
			t.Fatalf("engine %v: exit status %d\n%s", args, got, &stderr)
		}
		return stdout.String(), stderr.String()
	}
	file := filepath.Join(folder, "plant.html")
	stdout, stderr := run(0, "estimate", "-", "-o", file)
	logged := regexp.MustCompile(`(?s)^Warning: .*no effect.*Logged as (\w+)\.\n$`).FindStringSubmatch(stderr)
	if stdout != "" || logged == nil {
		t.Fatalf("printed %q and %q", stdout, stderr)
	}
	first, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	run(0, "catalog", "set", "prices.electricity", "0.5 USD_2018/kWh", "--source", "a tariff", "-m", "Raise the price")
	if again, _ := run(0, "report", logged[1], "--format", "html"); again != string(first) {
		t.Error("the report has changed")
	}
	for format, start := range map[string]string{"csv": "unit,method,", "xlsx": "PK", "json": "{", "table": "Basis standard"} {
		if got, _ := run(0, "report", logged[1], "--format", format); !strings.HasPrefix(got, start) {
			t.Errorf("%s starts with %.40q", format, got)
		}
	}
	missing := filepath.Join(folder, "missing.xlsx")
	run(1, "report", "0000000000000000", "-o", missing)
	if _, err := os.Stat(missing); err == nil {
		t.Error("a file was left for an unknown id")
	}
}

func TestWorkbookIsNotWrittenToATerminal(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs a Linux pseudo-terminal")
	}
	terminal, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	if err != nil {
		t.Skipf("needs a pseudo-terminal: %v", err)
	}
	defer terminal.Close()
	database := filepath.Join(t.TempDir(), "log.db")
	var stderr strings.Builder
	if status := cli.Run(t.Context(), []string{"estimate", "-", "--format", "xlsx", "--db", database}, strings.NewReader(reportedPlant), terminal, &stderr); status != 1 {
		t.Errorf("exit status %d", status)
	}
	enginetest.Contains(t, stderr.String(), "cannot be shown in a terminal", "-o estimate.xlsx")
	if _, err := os.Stat(database); err == nil {
		t.Error("the estimate was costed all the same")
	}
}
