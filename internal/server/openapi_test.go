package server_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/costwright/costwright/internal/access"
)

func TestAnswersFitTheOpenAPIDocument(t *testing.T) {
	c := start(t, "", nil).as("admin", access.Admin)
	document := c.do("GET /v1/openapi.json", "").want(200, `"openapi":"3.1.0"`, "Idempotency-Key")
	if strings.Contains(document.body, "://") {
		t.Error("the document refers to another site")
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("openapi.json", must(jsonschema.UnmarshalJSON(strings.NewReader(document.body)))); err != nil {
		t.Fatal(err)
	}
	id := c.do("POST /v1/estimates", plant).id()
	fill := strings.NewReplacer("{id}", id, "{a}", id, "{b}", id, "{name}", "pump", "{proposal}", "1")
	for _, test := range [][2]string{
		{"POST /v1/estimates", plant},
		{"POST /v1/estimates", "units: ["},
		{"GET /v1/estimates/{id}/explanation"},
		{"GET /v1/estimates/{a}/comparison/{b}"},
		{"POST /v1/studies/sensitivity", plant},
		{`POST /v1/studies/simulation?samples=200&uncertainty=` + url.QueryEscape(`{"membranes.area":{"distribution":"uniform","low":"0.9x","high":"1.1x"}}`), plant},
		{"GET /v1/methods?query=pump"},
		{"GET /v1/methods/{name}"},
		{"POST /v1/catalog/set", `{"key": "bases.standard.wacc", "value": "12 %", "source": "s", "reason": "r", "propose": true}`},
		{"GET /v1/proposals/{proposal}"},
		{"GET /v1/catalog/diff?from_revision=1&to_proposal=1"},
		{"POST /v1/jobs/impact", `{"proposal": "1"}`},
		{"POST /v1/proposals/{proposal}/approve"},
		{"GET /v1/proposals"},
		{"GET /v1/jobs"},
		{"GET /v1/catalog?key=prices"},
		{"GET /v1/catalog/revisions?limit=1"},
		{"GET /v1/audit/records?limit=2"},
		{"GET /v1/audit/records/{id}"},
		{"GET /v1/audit/records/{id}/evidence"},
		{"POST /v1/audit/checkpoint"},
		{"POST /v1/audit/replay", `{"all": true}`},
		{"GET /v1/tokens"},
	} {
		method, target, _ := strings.Cut(test[0], " ")
		path, _, _ := strings.Cut(target, "?")
		status, response := 200, "200/content/application~1json"
		if test[1] == "units: [" {
			status, response = 422, "default/content/application~1problem+json"
		}
		r := c.do(fill.Replace(test[0]), test[1]).want(status)
		schema := must(compiler.Compile(fmt.Sprintf("openapi.json#/paths/%s/%s/responses/%s/schema",
			url.PathEscape(strings.ReplaceAll(path, "/", "~1")), strings.ToLower(method), response)))
		if err := schema.Validate(must(jsonschema.UnmarshalJSON(strings.NewReader(r.body)))); err != nil {
			t.Errorf("%s: %v", test[0], err)
		}
		if schema.Validate(map[string]any{}) == nil {
			t.Errorf("%s: the schema demands nothing", test[0])
		}
	}
}
