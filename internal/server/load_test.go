package server_test

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/audit/audittest"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/pgtest"
)

var loadTime = flag.Duration("load", time.Minute, "how long BenchmarkLoad posts estimates; /healthz gets a quarter of it")

const connections = 64

// BenchmarkLoad holds a real server, on a Postgres with fsync on, under 64 connections on loopback. Use -benchtime 1x.
func BenchmarkLoad(b *testing.B) {
	location := pgtest.Private(b).URL
	e := enginetest.New(b, location)
	c := caller{b, launch(b, e, "--rate", "0").url, newToken(e, "estimator")}
	estimate := string(must(os.ReadFile(enginetest.Path("examples", "drinking_water.yaml"))))

	health := press(b, c, "GET /healthz", "", *loadTime/4)
	var costed pressed
	var running sync.WaitGroup
	running.Go(func() { costed = press(b, c, "POST /v1/estimates", estimate, *loadTime) })
	const samples = 20
	memory := make([]float64, samples)
	for i := range memory {
		time.Sleep(*loadTime / (samples + 1))
		resident := regexp.MustCompile(`\nprocess_resident_memory_bytes (\S+)`).FindStringSubmatch(c.do("GET /metrics", "").want(200).body)
		memory[i] = must(strconv.ParseFloat(resident[1], 64)) / 1e6
	}
	running.Wait()

	log := audit.New(audittest.Open(b, location))
	err := log.Scan(b.Context(), audit.Filter{Kind: audit.KindEstimate}, func(r *audit.Record) error {
		if !costed.ids[r.ID] || r.Outcome != audit.OK {
			return fmt.Errorf("record %s belongs to no success", r.ID)
		}
		return nil
	})
	if records := must(log.Count(b.Context(), audit.Filter{Kind: audit.KindEstimate})); err != nil || records != int64(len(costed.times)) {
		b.Errorf("%d successes have %d records (%v)", len(costed.times), records, err)
	}
	e.Must("audit", "verify")
	// The first quarter warms up.
	early, late := slices.Max(memory[samples/4:samples/2]), slices.Max(memory[samples*3/4:])
	if b.Logf("resident MB: %.0f", memory); late > 1.25*early {
		b.Errorf("memory grew from %.0f to %.0f MB", early, late)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(early, "early-MB")
	b.ReportMetric(late, "late-MB")
	for name, p := range map[string]pressed{"healthz": health, "estimates": costed} {
		b.ReportMetric(float64(len(p.times))/p.took.Seconds(), name+"/s")
		b.ReportMetric(p.times[len(p.times)*99/100].Seconds()*1000, name+"-p99-ms")
	}
}

// pressed is the successes of a run, quickest first.
type pressed struct {
	times []time.Duration
	ids   map[string]bool
	took  time.Duration
}

// press keeps each connection busy. Any error fails the benchmark.
func press(b *testing.B, c caller, line, body string, length time.Duration) pressed {
	transport := &http.Transport{MaxConnsPerHost: connections, MaxIdleConnsPerHost: connections}
	defer transport.CloseIdleConnections()
	method, path, _ := strings.Cut(line, " ")
	p, began := pressed{ids: map[string]bool{}}, time.Now()
	var mu sync.Mutex
	var running sync.WaitGroup
	for range connections {
		running.Go(func() {
			for sent := time.Now(); sent.Sub(began) < length; sent = time.Now() {
				request := must(http.NewRequest(method, c.url+path, strings.NewReader(body)))
				request.Header.Set("Authorization", "Bearer "+c.token)
				id, err := idOf(transport, request)
				if err != nil {
					b.Errorf("%s: %v", line, err)
					return
				}
				mu.Lock()
				p.times, p.ids[id] = append(p.times, time.Since(sent)), true
				mu.Unlock()
			}
		})
	}
	running.Wait()
	p.took = time.Since(began)
	slices.Sort(p.times)
	return p
}

// idOf reads only a result's first field, to leave the processor to the server.
func idOf(transport http.RoundTripper, request *http.Request) (string, error) {
	response, err := transport.RoundTrip(request)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	var id json.Token
	if request.Method == http.MethodPost {
		decoder := json.NewDecoder(response.Body)
		for i := 0; i < 3 && err == nil; i++ {
			id, err = decoder.Token()
		}
	}
	if response.StatusCode != http.StatusOK {
		return "", fmt.Errorf("status %s", response.Status)
	}
	_, unread := io.Copy(io.Discard, response.Body)
	return fmt.Sprint(id), cmp.Or(err, unread)
}
