//go:build linux

package cli_test

import (
	"testing"
	"time"

	"github.com/costwright/costwright/internal/enginetest"
)

// BenchmarkEstimateBesideVersion times whole processes: the ten-unit example on an existing SQLite file, with its commit.
func BenchmarkEstimateBesideVersion(b *testing.B) {
	e := enginetest.New(b, "")
	plant := enginetest.Path("examples", "zld.yaml")
	e.Must("estimate", plant)
	var spent [2]time.Duration
	var peak float64
	for b.Loop() {
		for i, args := range [][]string{{"version"}, {"estimate", plant}} {
			command := e.Command(args...)
			start := time.Now()
			if err := command.Run(); err != nil {
				b.Fatal(err)
			}
			spent[i] += time.Since(start)
			peak = max(peak, enginetest.PeakMB(command))
		}
	}
	b.ReportMetric(spent[0].Seconds()*1000/float64(b.N), "version-ms")
	b.ReportMetric(spent[1].Seconds()*1000/float64(b.N), "estimate-ms")
	b.ReportMetric(float64(spent[1])/float64(spent[0]), "estimate/version")
	b.ReportMetric(peak, "peak-MB")
}
