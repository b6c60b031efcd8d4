//go:build linux

package cli_test

import (
	"archive/zip"
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/costwright/costwright/internal/enginetest"
)

const quoted = "variables: {x: 1 USD_2018}\nuncertainty: {x: {distribution: normal, sd: 0.1x}}\nunits: [{name: q, method: quote, inputs: {direct_cost: = x}}]\n"

// repeated writes a head, and then a line so many times. The files are streamed, since a child process starts with
// its parent's peak memory.
func repeated(head, line string, times int) func(io.Writer) {
	return func(w io.Writer) {
		fmt.Fprint(w, head)
		for i := range times {
			fmt.Fprint(w, strings.ReplaceAll(line, "@", fmt.Sprint(i)))
		}
	}
}

func plantOf(units int) func(io.Writer) {
	return repeated("product_flow: 1 MGD\nunits:\n", "  - {name: u@, method: zo.nanofiltration, inputs: {flow_in: 1.@ MGD}}\n", units)
}

func formulaOf(terms int) func(io.Writer) {
	return repeated(strings.Replace(quoted, "= x", "= x"+strings.Repeat(" + x", terms-1), 1), "", 0)
}

func workbookOf(megabytes int) func(io.Writer) {
	return func(w io.Writer) {
		archive := zip.NewWriter(w)
		for _, name := range []string{"[Content_Types].xml", "xl/workbook.xml", "xl/worksheets/sheet1.xml"} {
			if part, err := archive.Create(name); err == nil && strings.Contains(name, "sheet1") {
				repeated("<worksheet>", strings.Repeat(" ", 1<<20), megabytes)(part)
			}
		}
		archive.Close()
	}
}

// BenchmarkLimits tries each stated limit from both sides, in a process that may use 2 GB and 5 minutes of processor time.
func BenchmarkLimits(b *testing.B) {
	const estimate, batch = "estimate input --format json", "batch quoted.yaml input --format csv"
	wide := "1," + strings.Repeat("a", 10_000) + "\n"
	for _, c := range []struct {
		name, command, refusal string
		input                  func(io.Writer)
	}{
		{"1000_units", estimate, "", plantOf(1000)},
		{"10000_units", estimate, "", plantOf(10_000)},
		{"10001_units", estimate, "10,000 units", plantOf(10_001)},
		{"1_MB", estimate, "", repeated(quoted+"assumptions:\n", "  - "+strings.Repeat("a", 95)+"\n", 10_000)},
		{"10_MB", estimate, "", repeated(quoted+"assumptions:\n", "  - "+strings.Repeat("a", 95)+"\n", 104_000)},
		{"11_MB", estimate, "10 MB", repeated(quoted+"assumptions:\n", "  - "+strings.Repeat("a", 95)+"\n", 110_000)},
		{"1999_nodes", estimate, "", formulaOf(1000)},
		{"2001_nodes", estimate, "2,000 nodes", formulaOf(1001)},
		{"64_deep", estimate, "", repeated(quoted+"$schema: "+strings.Repeat("[", 63), "]", 63)},
		{"65_deep", estimate, "64 deep", repeated(quoted+"$schema: "+strings.Repeat("[", 64), "]", 64)},
		{"1000000_rows", batch, "", repeated("x [USD_2018]\n", "@\n", 1_000_000)},
		{"1000001_rows", batch, "1,000,000 rows", repeated("x [USD_2018]\n", "@\n", 1_000_001)},
		{"0.99_GB", batch, "", repeated("x [USD_2018],note\n", wide, 99_000)},
		{"1.1_GB", batch, "1 GB", repeated("x [USD_2018],note\n", wide, 110_000)},
		{"1.1_GB_unpacked", batch, "1 GB", workbookOf(1100)},
		{"1000000_samples", "simulate quoted.yaml --samples 1000000", "", nil},
		{"10000000_samples", "simulate quoted.yaml --samples 10000000", "", nil},
		{"10000001_samples", "simulate quoted.yaml --samples 10000001", "10,000,000", nil},
	} {
		b.Run(c.name, func(b *testing.B) {
			e := enginetest.New(b, "")
			e.Must("estimate", e.Write("quoted.yaml", quoted))
			if c.input != nil {
				file, err := os.Create(filepath.Join(e.Dir, "input"))
				if err != nil {
					b.Fatal(err)
				}
				buffer := bufio.NewWriter(file)
				if c.input(buffer); buffer.Flush() != nil || file.Close() != nil {
					b.Fatal("cannot write the input")
				}
			}
			for b.Loop() {
				var stderr bytes.Buffer
				command := exec.Command("sh", "-c", "ulimit -d 2000000 && ulimit -t 300 && exec engine "+c.command)
				command.Dir, command.Env, command.Stderr = e.Dir, e.Env, &stderr
				err := command.Run()
				if refused := command.ProcessState.ExitCode() == 1; c.refusal == "" && err != nil ||
					c.refusal != "" && (!refused || !strings.Contains(stderr.String(), c.refusal)) {
					b.Fatalf("%v: %.500s", err, &stderr)
				}
				b.ReportMetric(enginetest.PeakMB(command), "peak-MB")
			}
		})
	}
}
