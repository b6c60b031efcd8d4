package server

import (
	"context"
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/costwright/costwright/internal/api"
	"github.com/costwright/costwright/internal/version"
)

type metrics struct {
	handler  http.Handler
	requests *prometheus.CounterVec
	seconds  *prometheus.HistogramVec
	running  prometheus.Gauge
}

func newMetrics(backend api.Backend) *metrics {
	m := &metrics{
		requests: prometheus.NewCounterVec(prometheus.CounterOpts{Name: "costwright_http_requests_total", Help: "Requests answered."},
			[]string{"route", "status"}),
		seconds: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "costwright_http_request_duration_seconds", Help: "Time taken to answer.", Buckets: prometheus.ExponentialBuckets(0.001, 2.5, 13),
		}, []string{"route"}),
		running: prometheus.NewGauge(prometheus.GaugeOpts{Name: "costwright_http_requests_in_flight", Help: "Requests being answered."}),
	}
	build := prometheus.NewGauge(prometheus.GaugeOpts{
		Name: "costwright_build_info", Help: "The engine's version.", ConstLabels: prometheus.Labels{"version": version.String()},
	})
	build.Set(1)
	registry := prometheus.NewRegistry()
	registry.MustRegister(m.requests, m.seconds, m.running, build, newDatabaseMetrics(backend),
		collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	m.handler = promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
	return m
}

func (m *metrics) count(route string, status int, took time.Duration) {
	m.requests.WithLabelValues(route, strconv.Itoa(status)).Inc()
	m.seconds.WithLabelValues(route).Observe(took.Seconds())
}

// databaseMetrics asks the database at each scrape.
type databaseMetrics struct {
	backend               api.Backend
	up, records, revision *prometheus.Desc
}

func newDatabaseMetrics(backend api.Backend) databaseMetrics {
	return databaseMetrics{
		backend:  backend,
		up:       prometheus.NewDesc("costwright_database_up", "1 if the database answers.", nil, nil),
		records:  prometheus.NewDesc("costwright_audit_records", "Records in the audit log.", nil, nil),
		revision: prometheus.NewDesc("costwright_catalog_revision", "The catalog's newest revision.", nil, nil),
	}
}

func (d databaseMetrics) Describe(out chan<- *prometheus.Desc) {
	out <- d.up
	out <- d.records
	out <- d.revision
}

func (d databaseMetrics) Collect(out chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	gauge := func(desc *prometheus.Desc, value int64) {
		out <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, float64(value))
	}
	size, sizeErr := d.backend.Log().Size(ctx)
	head, headErr := d.backend.DB().Head(ctx)
	if sizeErr != nil || headErr != nil {
		gauge(d.up, 0)
		return
	}
	gauge(d.up, 1)
	gauge(d.records, size)
	gauge(d.revision, head.Number)
}
