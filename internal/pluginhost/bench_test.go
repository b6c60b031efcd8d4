//go:build unix

package pluginhost_test

import (
	"testing"
	"time"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/registry"
)

// compressors returns a call of the compressor method on so many rows, each with its own values.
func compressors(b *testing.B, in engine.Catalog, rows int) func() {
	method, err := in.Method("compressor", "")
	must(b, err)
	d := method.Declaration()
	batch := &engine.Batch{Variant: d.Variant, Rows: rows, Names: d.Names(), Given: len(d.Inputs) + len(d.Parameters)}
	for range batch.Names {
		column := make([]float64, rows)
		for row := range column {
			column[row] = 0.5 + float64(row)/float64(4*rows)
		}
		batch.Columns = append(batch.Columns, column)
	}
	return func() { must(b, method.Evaluate(b.Context(), batch)) }
}

// BenchmarkCall times one method through a plugin process, singly and in batches of 1,000, and in process.
func BenchmarkCall(b *testing.B) {
	const rows, singles = 1000, 10
	r := newRig(b)
	served := registry.New(r.snapshot(enginetest.Build(b, "./plugins/examples/builtin")), r.newHost())
	single, batched, inProcess := compressors(b, served, 1), compressors(b, served, rows), compressors(b, registry.New(catalog.Shipped(), nil), rows)
	single()
	var spent [3]time.Duration
	for b.Loop() {
		for i, call := range []func(){single, batched, inProcess} {
			began := time.Now()
			for range []int{singles, 1, 1}[i] {
				call()
			}
			spent[i] += time.Since(began)
		}
	}
	each := func(i, evaluations int) float64 { return float64(spent[i]) / float64(b.N*evaluations) }
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(each(0, singles), "single-ns/eval")
	b.ReportMetric(each(1, rows), "batched-ns/eval")
	b.ReportMetric(each(2, rows), "in-process-ns/eval")
	b.ReportMetric(each(0, singles)/each(1, rows), "single/batched")
}

// BenchmarkStart times a plugin from its file to its first answer, and its end.
func BenchmarkStart(b *testing.B) {
	r := newRig(b)
	snapshot := r.snapshot(enginetest.Build(b, "./plugins/examples/builtin"))
	for b.Loop() {
		host := r.newHost()
		compressors(b, registry.New(snapshot, host), 1)()
		host.Close()
	}
}
