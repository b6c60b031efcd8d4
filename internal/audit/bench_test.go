package audit_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"strconv"
	"testing"
	"time"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/audit/audittest"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/service"
)

// plantRecord returns a record like that of a plant with so many units: about 400 bytes and one method a unit.
func plantRecord(n, units int) *audit.Record {
	r, random := sample(n), rand.New(rand.NewPCG(uint64(n), 0))
	r.Methods, r.Body = map[string]string{}, []byte(`[`)
	for u := range units {
		r.Methods[fmt.Sprint("zo.method_", (n+u)%40)] = fmt.Sprintf("%016x%016x%016x%016x", random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64())
		r.Body = fmt.Appendf(r.Body, `{"name":"unit_%d","inputs":{"flow_in":"%d m^3/h"},"direct_capital_cost":%v,"capital_cost":%v,`+
			`"fixed_operating_cost":%v,"variable_operating_cost":0,"flow_costs":{"electricity":%v},"outputs":{"power":{"value":%v,"unit":"kW"}}},`,
			u, random.IntN(900), random.Float64(), random.Float64(), random.Float64(), random.Float64(), random.Float64())
	}
	r.Body[len(r.Body)-1] = ']'
	return r
}

// BenchmarkLargeLog reads a log of ENGINE_BENCH_RECORDS records of about 1 kB; 10,000 unless set.
func BenchmarkLargeLog(b *testing.B) {
	size, err := strconv.Atoi(cmp.Or(os.Getenv("ENGINE_BENCH_RECORDS"), "10000"))
	must(b, err)
	pgtest.Both(b, func(b *testing.B, location string) {
		db := audittest.Open(b, location)
		log, start := audit.New(db), time.Now()
		s, err := service.Open(b.Context(), service.Options{Database: location})
		must(b, err)
		defer s.Close()
		var ids []string
		var early time.Time
		var revision audit.Catalog
		for n := 0; n < size; {
			if n >= int(revision.Revision)*size/10 {
				file := catalog.File{Data: fmt.Appendf(nil, "prices:\n  electricity: {value: %d USD_2020/MWh, source: Tariff}", 100+revision.Revision)}
				published, err := s.Publish(b.Context(), service.PublishRequest{Files: []catalog.File{file}, Reason: "New tariff"})
				must(b, err)
				revision = audit.Catalog{Revision: published.Revision, Digest: published.Digest}
			}
			var group []*audit.Record
			for ; n < size && len(group) < 500; n++ {
				r := plantRecord(n, 2)
				r.Catalog, group = revision, append(group, r)
			}
			must(b, log.AppendAt(b.Context(), time.Now(), group...))
			if n <= size/10 {
				early = time.Now()
			}
			ids = append(ids, group[0].ID)
		}
		if db.Pool() != nil {
			pgtest.Exec(b, location, "ANALYZE") // as autovacuum would have, while a real log grew
		}
		b.Run("verify", func(b *testing.B) { benchmarkVerify(b, s, size) })
		b.Run("show", func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				_, err := s.ShowRecord(b.Context(), service.RecordRequest{ID: ids[i%len(ids)]})
				must(b, err)
			}
		})
		for _, c := range []struct {
			name   string
			filter audit.Filter
		}{
			{"newest", audit.Filter{}},
			{"actor", audit.Filter{Actor: "estimator-1", Outcome: audit.OK}},
			{"method", audit.Filter{Method: "zo.method_7"}},
			{"old_revision", audit.Filter{Revision: 2}},
			{"old_revision_and_actor", audit.Filter{Revision: 2, Actor: "estimator-1"}},
			{"old_time", audit.Filter{Since: start, Until: early}},
			{"old_time_and_method", audit.Filter{Until: early, Method: "zo.method_7"}},
			{"no_such_project", audit.Filter{Project: "none", Kind: audit.KindEstimate}},
			{"no_such_method", audit.Filter{Method: "none", Outcome: audit.OK}},
		} {
			b.Run("list_"+c.name, func(b *testing.B) {
				for b.Loop() {
					_, err := log.List(b.Context(), c.filter, 0, 50)
					must(b, err)
				}
			})
		}
	})
}

func benchmarkVerify(b *testing.B, s *service.Service, size int) {
	runtime.GC()
	var memory runtime.MemStats
	var peak uint64
	for b.Loop() {
		_, err := s.VerifyLog(service.WithProgress(b.Context(), func(_, _ int64) {
			runtime.ReadMemStats(&memory)
			peak = max(peak, memory.HeapAlloc)
		}), service.VerifyRequest{})
		must(b, err)
	}
	b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*size), "µs/record")
	b.ReportMetric(float64(peak)/1e6, "peak-heap-MB")
}
