package batch_test

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/costwright/costwright/internal/cli"
	"github.com/costwright/costwright/internal/enginetest"
)

const mixed = `Options for the pilot
id;feed [MGD];heater.heat_dutty;spare [m]
=1+1;10;a;1
-2+3;-1,5;b;1
blank;;c;1
kind;3 kW;d;1
Total;2,5;e;1
`

// inFolder runs commands in a new folder that holds plant.yaml.
func inFolder(t *testing.T) func(stdin string, args ...string) enginetest.Outcome {
	t.Chdir(t.TempDir())
	must(0, os.WriteFile("plant.yaml", []byte(plant), 0o600))
	return func(stdin string, args ...string) enginetest.Outcome {
		var stdout, stderr bytes.Buffer
		status := cli.Run(t.Context(), append(args, "--db=test.db", "--key-file=test.key"), strings.NewReader(stdin), &stdout, &stderr)
		return enginetest.Outcome{Status: status, Stdout: stdout.String(), Stderr: stderr.String()}
	}
}

func TestBadRowsKeepTheirPlaceAndTheOthersRun(t *testing.T) {
	run := inFolder(t)
	outcome := run(mixed, "batch", "plant.yaml", "-", "-o", "out.csv")
	if outcome.Status != 1 {
		t.Errorf("%+v", outcome)
	}
	enginetest.Contains(t, outcome.Stderr, `Column "id" passes through`, `did you mean "heater.heat_duty"?`, "The header is row 2", `labelled "Total"`,
		"2 costed (2 with warnings), 3 refused", "<stdin>:5:2: feed [MGD]: the cell is empty")
	records := must(csv.NewReader(must(os.Open("out.csv"))).ReadAll())
	column := func(name string) (cells []string) {
		for _, record := range records[1:] {
			cells = append(cells, record[slices.Index(records[0], name)])
		}
		return cells
	}
	if got := strings.Join(column("id"), " "); got != "'=1+1 '-2+3 blank kind Total" {
		t.Errorf("the labels are %s", got)
	}
	for i, want := range []string{"", "out of range", "the cell is empty", "3 kW does not measure", ""} {
		if fault, lcow := column("error")[i], column("LCOW")[i]; !strings.Contains(fault, want) || (fault == "") == (lcow == "") {
			t.Errorf("row %d has the error %q and LCOW %q", i+1, fault, lcow)
		}
	}
	enginetest.Contains(t, column("warnings")[0], "variables.spare has no effect")

	ids := column("audit_id")
	batchID, _, _ := strings.Cut(ids[0], ":")
	for _, args := range [][]string{
		{"audit", "show", ids[0]}, {"audit", "show", ids[2]}, {"audit", "show", batchID}, {"audit", "show", batchID + "-1"},
		{"report", ids[0], "--format", "html"}, {"audit", "replay", ids[1]}, {"audit", "replay", ids[3]}, {"audit", "replay", "--all"},
		{"explain", ids[4]}, {"compare", ids[0], ids[4]}, {"audit", "export", ids[4], "-o", "row.json"}, {"audit", "verify", "--bundle", "row.json"},
		{"batch", "--logged", batchID, "-o", "out.xlsx"},
	} {
		if outcome := run("", args...); outcome.Status != 0 {
			t.Errorf("%v: %+v", args, outcome)
		}
	}
	book := must(excelize.OpenFile("out.xlsx"))
	defer book.Close()
	cells := must(book.GetRows("Rows", excelize.Options{RawCellValue: true}))
	// A workbook keeps 15 digits.
	apart := must(strconv.ParseFloat(cells[5][slices.Index(cells[0], "LCOW")], 64))/must(strconv.ParseFloat(column("LCOW")[4], 64)) - 1
	if cells[1][0] != "=1+1" || must(book.GetCellFormula("Rows", "A2")) != "" || math.Abs(apart) > 1e-14 {
		t.Errorf("the workbook holds %q", cells)
	}
	enginetest.Contains(t, run("", "batch", "--logged", batchID).Stdout, "USD_2020/m^3", "refused", "Row 3: feed [MGD]: the cell is empty")
}

func TestAnInterruptLeavesTheOldFileAndALogThatReplays(t *testing.T) {
	e := enginetest.New(t, "")
	e.Write("out.csv", "old")
	var stderr bytes.Buffer
	command := e.Command("batch", e.Write("plant.yaml", plant), e.Write("rows.csv", sweep(300_000)), "-o", "out.csv")
	command.Stderr = &stderr
	must(0, command.Start())
	drafts := func() []string { return must(filepath.Glob(filepath.Join(e.Dir, ".costwright-*"))) }
	for start := time.Now(); time.Since(start) < time.Minute; time.Sleep(2 * time.Millisecond) {
		if found := drafts(); len(found) > 0 && must(os.Stat(found[0])).Size() > 0 {
			break
		}
	}
	must(0, command.Process.Signal(os.Interrupt))
	if err := command.Wait(); command.ProcessState.ExitCode() != 130 {
		t.Fatalf("%v: %s", err, &stderr)
	}
	if kept := string(must(os.ReadFile(filepath.Join(e.Dir, "out.csv")))); kept != "old" || len(drafts()) > 0 {
		t.Errorf("out.csv holds %.20q, beside %v", kept, drafts())
	}
	_, rest, _ := strings.Cut(stderr.String(), "logged under ")
	id, _, _ := strings.Cut(rest, ".")
	e.Must("audit", "replay", id)
	e.Must("explain", id+":1")
	enginetest.Contains(t, e.Run("", "batch", "--logged", id).Stderr, "did not finish")
}
