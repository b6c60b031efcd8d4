package batch_test

import (
	"bufio"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/pgtest"
)

var benchRows = flag.Int("rows", 1_000_000, "the rows of BenchmarkScale's long batch")

// BenchmarkScale runs the engine on the ten-unit ZLD example, CSV to CSV and logged, for a table and for a tenth of it.
func BenchmarkScale(b *testing.B) {
	pgtest.Both(b, func(b *testing.B, database string) {
		e := enginetest.New(b, database)
		e.Must("migrate")
		measure := func(rows int) (seconds, megabytes float64) {
			// Linux counts this process's own peak towards a child's, so the table is never held in memory.
			file := must(os.Create(filepath.Join(e.Dir, "rows.csv")))
			table := bufio.NewWriter(file)
			fmt.Fprintln(table, "label,feed [m^3/h],feed_salinity [%],prices.electricity [USD_2023/kWh]")
			for i := range rows {
				fmt.Fprintf(table, "case %d,%.2f,%.2f,%.4f\n", i+1, 30+float64(i%3989)/100, 5+float64(i%199)/100, 0.05+float64(i%997)/1e4)
			}
			must(0, table.Flush())
			must(0, file.Close())
			command := e.Command("batch", enginetest.Path("examples", "zld.yaml"), "rows.csv", "-o", "out.csv")
			start := time.Now()
			if output, err := command.CombinedOutput(); err != nil {
				b.Fatalf("%v: %s", err, output)
			}
			return time.Since(start).Seconds(), enginetest.PeakMB(command)
		}
		for b.Loop() {
			short, shortPeak := measure(*benchRows / 10)
			long, longPeak := measure(*benchRows)
			b.ReportMetric(short, "tenth-s")
			b.ReportMetric(long, "whole-s")
			b.ReportMetric(long/short, "ratio")
			b.ReportMetric(shortPeak, "tenth-peak-MB")
			b.ReportMetric(longPeak, "whole-peak-MB")
		}
	})
}
