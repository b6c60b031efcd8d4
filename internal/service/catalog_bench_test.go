package service_test

import (
	"fmt"
	"runtime"
	"runtime/metrics"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/service"
)

// benchSize is a tenth of the size under -short, for tuning.
func benchSize(full int) int {
	if testing.Short() {
		return full / 10
	}
	return full
}

// BenchmarkRevisions compares a catalog of 10,000 revisions with one of 1,000, turn about. Each turn opens the
// database anew, as a command does, so that no cache hides the history. Run it with -benchtime 1x.
func BenchmarkRevisions(b *testing.B) {
	keys := []string{"bases.standard.TIC", "indices.CEPCI.2023", "methods.compressor.exponent", "bases.zero_order.TPEC"}
	pgtest.Both(b, func(b *testing.B, database string) {
		databases := []string{database, b.TempDir() + "/long.db"}
		if strings.HasPrefix(database, "postgres") {
			databases[1] = pgtest.New(b)
		}
		next := 0
		set := func(o org) {
			next++
			o.set(keys[next%len(keys)], fmt.Sprint(1+float64(next)/1e6))
		}
		for i, revisions := range []int{benchSize(1000), benchSize(10_000)} {
			for o := newOrg(b, databases[i]); o.head().Revision < int64(revisions); {
				set(o)
			}
		}
		for name, work := range map[string]func(org){"set": set, "estimate": func(o org) { o.cost(compressorPlant, service.At{}) }} {
			const turns = 101
			var times [2][]time.Duration
			for turn := range 2 * turns {
				began := time.Now()
				o := newOrg(b, databases[turn%2])
				work(o)
				times[turn%2] = append(times[turn%2], time.Since(began))
				o.Close()
			}
			slices.Sort(times[0])
			slices.Sort(times[1])
			short, long := times[0][turns/2].Seconds(), times[1][turns/2].Seconds()
			b.ReportMetric(1000*short, name+"-ms-short")
			b.ReportMetric(1000*long, name+"-ms-long")
			b.ReportMetric(long/short, name+"-long/short")
		}
		b.ReportMetric(0, "ns/op")
	})
}

// BenchmarkImpact compares the peak live heap of a run over 100,000 estimates, all of which move, with that over
// 10,000. Run it with -benchtime 1x.
func BenchmarkImpact(b *testing.B) {
	pgtest.Both(b, func(b *testing.B, database string) {
		o := newOrg(b, database)
		request := service.ImpactRequest{At: service.At{Proposal: o.propose("indices.CEPCI.2001", "400")}}
		var peaks []float64
		logged := 0
		for _, size := range []int{benchSize(10_000), benchSize(100_000)} {
			const writers = 100
			var group sync.WaitGroup
			for writer := range writers {
				group.Go(func() {
					for i := logged + writer; i < size; i += writers {
						estimate := fmt.Sprintf("%sname: Plant %d\nflows: {electricity: %d kW}", compressorPlant, i, i)
						if _, err := o.Estimate(o.ctx, service.EstimateRequest{Data: []byte(estimate)}); err != nil {
							b.Error(err)
						}
					}
				})
			}
			group.Wait()
			logged = size
			peak, reports, watched := uint64(0), 0, o
			live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
			watched.ctx = service.WithProgress(o.ctx, func(int64, int64) {
				if reports++; reports%1000 == 0 {
					runtime.GC() // one that runs beside the work counts the garbage made meanwhile as live
					metrics.Read(live)
					peak = max(peak, live[0].Value.Uint64())
				}
			})
			began := time.Now()
			if impact := does(watched, o.Impact, request); impact.Moved != int64(size) || reports != size {
				b.Fatalf("%d of %d moved, with %d reports of progress", impact.Moved, size, reports)
			}
			b.ReportMetric(float64(size)/time.Since(began).Seconds(), "estimates/s")
			peaks = append(peaks, float64(peak)/(1<<20))
		}
		b.ReportMetric(peaks[0], "heap-MB-small")
		b.ReportMetric(peaks[1], "heap-MB-large")
		b.ReportMetric(peaks[1]/peaks[0], "heap-large/small")
		b.ReportMetric(0, "ns/op")
	})
}
