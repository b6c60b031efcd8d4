package server_test

import (
	"fmt"
	"math"
	"strings"
	"sync"
	"testing"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/api"
	"github.com/costwright/costwright/internal/pgtest"
)

func TestTheEstimateItselfIsTheBody(t *testing.T) {
	s := start(t, "", nil)
	c := s.as("Estimator@example.com", access.Estimator)
	// This is the type that curl sends unless it is told otherwise.
	costed := c.do("POST /v1/estimates", plant, "Content-Type", "application/x-www-form-urlencoded").want(200)
	result := read[engine.Result](costed)
	if math.Abs(result.Totals["LCOW"]-0.4405) > 5e-5 || result.Catalog.Revision != 1 {
		t.Errorf("the result is %+v", result)
	}
	c.do("GET /v1/audit/records/"+result.ID, "").want(200, `"actor":"estimator@example.com"`)
	if again := read[engine.Result](c.do("GET /v1/estimates/"+result.ID, "").want(200)); again.Totals["LCOW"] != result.Totals["LCOW"] {
		t.Errorf("read back, it is %+v", again)
	}
	page := c.do("GET /v1/estimates/"+result.ID+"?format=html", "").want(200, "<html")
	if !strings.HasPrefix(page.header.Get("Content-Disposition"), "attachment") || !strings.Contains(page.header.Get("Content-Security-Policy"), "default-src 'none'") {
		t.Errorf("a report would open as one of the site's pages: %v", page.header)
	}

	yaml := read[engine.Result](c.do("POST /v1/estimates", "units: [{name: p, method: pump, inputs: {work: 4 kW}}]").want(200))
	for kind, body := range map[string]string{
		"application/json": `{"units": [{"name": "p", "method": "pump", "inputs": {"work": "4 kW"}}]}`,
		"text/csv":         "name,method,work [kW]\np,pump,4\n",
	} {
		same := read[engine.Result](c.do("POST /v1/estimates", body, "Content-Type", kind).want(200))
		if want := yaml.Totals["total_capital_cost"]; want == 0 || same.Totals["total_capital_cost"] != want {
			t.Errorf("as %s it costs %v, not %v", kind, same.Totals, want)
		}
	}
}

func TestARefusalKeepsItsCodePlaceAndRecord(t *testing.T) {
	c := start(t, "", nil).as("estimator", access.Estimator)
	refused := c.do("POST /v1/estimates?file=plant.yaml", "units:\n  - name: p\n    method: pump\n    inputs: {work: 4 m}\n").want(422)
	failure := read[api.Failure](refused)
	if p := failure.Problems[0]; refused.header.Get("Content-Type") != "application/problem+json" || failure.Status != 422 ||
		p.Code != "dimension" || p.String() != "plant.yaml:4:20" || p.Unit != "p" {
		t.Errorf("the failure is %s", refused.body)
	}
	c.do("GET /v1/audit/records/"+failure.ID, "").want(200, `"outcome":"refused"`)
}

func TestAMistakenRequestIsRefusedAndNotGuessedAt(t *testing.T) {
	s := start(t, "", nil)
	c := s.as("editor", access.Editor)
	const set = "POST /v1/catalog/set"
	for _, test := range []struct {
		line, body, contentType string
		status                  int
		phrase                  string
	}{
		{"POST /v1/estimates?revison=1", plant, "", 400, `did you mean \"revision\"`},
		{"POST /v1/estimates?revision=1&revision=2", plant, "", 400, "duplicate"},
		{"POST /v1/estimates?revision=1;as_of=2020-01-01", plant, "", 400, "syntax"},
		{"POST /v1/estimates", plant, "multipart/form-data; boundary=x", 415, "--data-binary"},
		{"POST /v1/studies/simulation?samples=many", plant, "", 400, "not a whole number"},
		{"POST /v1/studies/simulation?samples=null", plant, "", 400, "not a whole number"},
		{"POST /v1/studies/simulation?samples=9000000", plant, "", 422, "/v1/jobs/simulation"},
		{"POST /v1/jobs/batch", plant, "", 415, "curl -F"},
		{"POST /v1/jobs/batch", "--x\r\nContent-Disposition: form-data; name=estimate\r\n\r\na\r\n--x--\r\n", "multipart/form-data; boundary=x", 400, `no part \"rows\"`},
		{"POST /v1/jobs/batch", "--x\r\nContent-Disposition: form-data; name=rows\r\n\r\ncut short", "multipart/form-data; boundary=x", 400, "to its end"},
		{set, `{"key": "prices.electricity", "dryrun": true}`, "", 400, `did you mean \"dry_run\"`},
		{set, `{"value": "1", "value": "2"}`, "", 400, "duplicate"},
		{set, `{"value": 0.07}`, "", 400, "text in quotes"},
		{set, `{"key": "a"} {"key": "b"}`, "", 400, "not a JSON object"},
		{set, "{\n\"key\": \"a\",\n}", "", 400, "line 3"},
		{set, "{\"reason\": \"\xe9\"}", "", 400, "UTF-8"},
		{set + "?dry_run=true", `{}`, "", 400, "query parameter"},
		{"POST /v1/catalog/publish", `{"files": [{"path": "plant.yaml"}]}`, "", 400, "path"},
		{"GET /v1/estimates", "", "", 405, "POST"},
		{"GET /v1/batches/none", "", "", 404, "no record"},
		{"GET /v1/nothing", "", "", 404, "openapi.json"},
	} {
		t.Run(test.line, func(t *testing.T) {
			caller{t, c.url, c.token}.do(test.line, test.body, "Content-Type", test.contentType).want(test.status, test.phrase)
		})
	}
	if n := s.estimates(); n != 0 {
		t.Errorf("%d estimates were logged", n)
	}
}

func TestRetriesThatShareAKeyMakeOneRecord(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		a, b := start(t, location, nil), start(t, location, nil)
		onA := a.as("estimator", access.Estimator)
		replicas := []caller{onA, b.as("estimator", access.Estimator)}
		const rounds = 4
		var first reply
		for round := range rounds {
			replies := make([]reply, 8)
			var tries sync.WaitGroup
			for i := range replies {
				tries.Go(func() {
					replies[i] = replicas[i%2].do("POST /v1/estimates", plant, api.KeyHeader, fmt.Sprint(round)).want(200)
				})
			}
			tries.Wait()
			fresh := 0
			for _, r := range replies {
				if r.body != replies[0].body {
					t.Fatalf("two tries had different answers:\n%s\n%s", r.body, replies[0].body)
				}
				if r.header.Get("Idempotent-Replayed") == "" {
					fresh++
				}
			}
			if fresh != 1 {
				t.Errorf("%d tries were costed afresh", fresh)
			}
			if round == 0 {
				first = replies[0]
			}
		}
		if n := a.estimates(); n != rounds {
			t.Errorf("there are %d records of %d estimates", n, rounds)
		}

		a.as("editor", access.Editor).do("POST /v1/catalog/set", `{"key": "bases.standard.wacc", "value": "12 %", "source": "s", "reason": "r"}`).want(200)
		if late := onA.do("POST /v1/estimates", plant, api.KeyHeader, "0"); late.body != first.body {
			t.Errorf("after a publish, the retry gives %s", late.body)
		}
		onA.do("POST /v1/estimates", plant+"# changed\n", api.KeyHeader, "0").want(409, first.id())
		onA.do("POST /v1/estimates?revision=1", plant, api.KeyHeader, "0").want(409)
		onA.do("POST /v1/estimates", plant, api.KeyHeader, strings.Repeat("k", 256)).want(422)
		if other := a.as("another", access.Estimator).do("POST /v1/estimates", plant, api.KeyHeader, "0").want(200); other.id() == first.id() {
			t.Error("one person's key answered for another")
		}
		refused := onA.do("POST /v1/estimates", "units: [", api.KeyHeader, "bad").want(422)
		if again := replicas[1].do("POST /v1/estimates", "units: [", api.KeyHeader, "bad").want(422); again.body != refused.body {
			t.Errorf("a refusal was %s, and is now %s", refused.body, again.body)
		}
		if n := a.estimates(); n != rounds+2 {
			t.Errorf("there are %d records, want %d", n, rounds+2)
		}
		onA.do("POST /v1/audit/verify", "").want(200)
	})
}
