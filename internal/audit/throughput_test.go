package audit_test

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/service"
)

// BenchmarkLoggedEstimates sets whole estimates (read, costed and logged) beside bare single-row INSERTs of their
// records' bytes, and beside the log alone. Each has 16 clients, on one Postgres with fsync on, and they take turns.
// The INSERTs are prepared, and each of their clients has a connection.
func BenchmarkLoggedEstimates(b *testing.B) {
	defer debug.SetGCPercent(debug.SetGCPercent(300)) // as `engine serve` does
	server := pgtest.Private(b)
	s, err := service.Open(b.Context(), service.Options{Database: server.URL})
	must(b, err)
	defer s.Close()
	pgtest.Exec(b, server.URL, "CREATE TABLE bare (id bigserial PRIMARY KEY, bytes bytea NOT NULL)")
	pgtest.Exec(b, server.URL, storeLikeTheLog)
	pool, err := pgxpool.New(b.Context(), server.URL+"&pool_max_conns=16")
	must(b, err)
	defer pool.Close()
	for _, units := range []int{1, 10} {
		b.Run(fmt.Sprint(units, "_units"), func(b *testing.B) {
			var flow atomic.Int64
			file := plantFile(units)
			// No two estimates are the same.
			request := func() service.EstimateRequest {
				return service.EstimateRequest{Data: fmt.Appendf(nil, file, 100_000+flow.Add(1))}
			}
			result, err := s.Estimate(b.Context(), request())
			must(b, err)
			model, err := s.Log().Get(b.Context(), result.ID)
			must(b, err)
			encoded, err := audit.NewRecord(model.Header, model.Body)
			must(b, err)
			estimate := func() error {
				_, err := s.Estimate(b.Context(), request())
				return err
			}
			appendOnly := func() error {
				r := *encoded
				r.ID = audit.NewID()
				return s.Log().Append(b.Context(), &r)
			}
			insert := func() error {
				_, err := pool.Exec(b.Context(), "INSERT INTO bare (bytes) VALUES ($1)", model.Bytes)
				return err
			}
			timeClients(b, insert) // opens the connections
			var estimating, appending, inserting time.Duration
			for b.Loop() {
				estimating += timeClients(b, estimate)
				appending += timeClients(b, appendOnly)
				inserting += timeClients(b, insert)
			}
			writes := float64(b.N * writesPerTurn)
			b.ReportMetric(float64(len(model.Bytes)), "bytes/record")
			b.ReportMetric(writes/estimating.Seconds(), "estimates/s")
			b.ReportMetric(writes/appending.Seconds(), "appends/s")
			b.ReportMetric(writes/inserting.Seconds(), "inserts/s")
			b.ReportMetric(inserting.Seconds()/estimating.Seconds(), "estimates/insert")
			b.ReportMetric(inserting.Seconds()/appending.Seconds(), "appends/insert")
		})
	}
}

// plantFile is an estimate of so many different units, with a %d for its feed.
func plantFile(units int) string {
	file := "name: Benchmark\nbasis: zero_order\nvariables:\n  feed: %d m^3/day\nproduct_flow: = 0.85 * feed\nunits:\n"
	for _, method := range []string{
		"nanofiltration", "microfiltration", "ultra_filtration", "cartridge_filtration", "dual_media_filtration",
		"bio_active_filtration", "screen", "static_mixer", "buffer_tank", "decarbonator",
	}[:units] {
		file += fmt.Sprintf("  - name: %s\n    method: zo.%[1]s\n    inputs: {flow_in: = feed}\n", method)
	}
	return file
}

// storeLikeTheLog gives the bare table the log's storage settings, so that the comparison is of like with like.
const storeLikeTheLog = `UPDATE pg_attribute bare SET attstorage = log.attstorage, attcompression = log.attcompression FROM pg_attribute log
	WHERE (bare.attrelid, bare.attname, log.attrelid, log.attname) = ('bare'::regclass, 'bytes', 'log'::regclass, 'bytes')`

const writesPerTurn = 1600

func timeClients(b *testing.B, write func() error) time.Duration {
	var clients sync.WaitGroup
	var started atomic.Int64
	start := time.Now()
	for range 16 {
		clients.Go(func() {
			for started.Add(1) <= writesPerTurn {
				if err := write(); err != nil {
					b.Error(err)
					return
				}
			}
		})
	}
	clients.Wait()
	return time.Since(start)
}
