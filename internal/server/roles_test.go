package server_test

import (
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/api"
)

// whoMay is written out here, and not taken from the code, so that a change to either shows.
var whoMay = map[string][]string{
	"viewer estimator editor approver admin": {
		"GET /v1/me", "GET /v1/tokens", "POST /v1/tokens/revoke", "GET /v1/methods", "GET /v1/methods/{name}", "GET /v1/plugins", "GET /v1/starter",
		"GET /v1/estimates/{id}", "GET /v1/estimates/{id}/explanation", "GET /v1/estimates/{a}/comparison/{b}", "GET /v1/batches/{id}",
		"GET /v1/catalog", "GET /v1/catalog/revisions", "GET /v1/catalog/diff", "GET /v1/catalog/files", "GET /v1/catalog/tags",
		"GET /v1/catalog/review", "GET /v1/proposals", "GET /v1/proposals/{proposal}", "GET /v1/jobs", "GET /v1/jobs/{id}",
		"GET /v1/audit/records", "GET /v1/audit/records/{id}", "GET /v1/audit/records/{id}/evidence",
		"POST /v1/audit/replay", "POST /v1/audit/verify", "POST /v1/audit/checkpoint", "GET /metrics",
	},
	"estimator editor approver admin": {
		"POST /v1/estimates", "POST /v1/studies/sensitivity", "POST /v1/studies/simulation", "POST /v1/catalog/check",
		"POST /v1/jobs/batch", "POST /v1/jobs/simulation", "POST /v1/jobs/impact", "POST /v1/jobs/{id}/cancel",
	},
	"editor approver admin": {
		"POST /v1/catalog/publish", "POST /v1/catalog/set", "POST /v1/catalog/remove", "POST /v1/catalog/import-index",
		"POST /v1/catalog/import-watertap", "POST /v1/catalog/revert", "POST /v1/catalog/upgrade", "POST /v1/catalog/tags",
		"POST /v1/proposals/{proposal}/reject",
	},
	"approver admin": {"POST /v1/proposals/{proposal}/approve"},
	"admin":          {"POST /v1/catalog/review", "POST /v1/plugins/{name}/disable", "POST /v1/tokens", "POST /v1/tokens/links"},
}

func TestEveryRouteWithEveryRoleAndWithNone(t *testing.T) {
	s := start(t, "", nil)
	allowed := map[string][]string{}
	for roles, routes := range whoMay {
		for _, route := range routes {
			allowed[route] = strings.Fields(roles)
		}
	}
	served := []string{"GET /metrics"}
	for path, methods := range read[struct{ Paths map[string]map[string]any }](s.stranger().do("GET /v1/openapi.json", "")).Paths {
		for method := range methods {
			served = append(served, strings.ToUpper(method)+" "+path)
		}
	}
	if slices.Sort(served); !slices.Equal(served, slices.Sorted(maps.Keys(allowed))) {
		t.Fatalf("the server's routes are not those listed here:\n%s", strings.Join(served, "\n"))
	}

	callers := map[string]caller{}
	for _, role := range []string{"viewer", "estimator", "editor", "approver", "admin"} {
		callers[role] = s.as(role+"@example.com", access.Role(role))
	}
	owner := access.With(t.Context(), access.Owner("owner"))
	revoked, expired := s.as("leaver", access.Admin), must(s.CreateToken(owner, access.TokenRequest{Name: "late", Role: access.Admin, Lifetime: "1us"}))
	must(s.Revoke(owner, access.RevokeRequest{Name: "leaver"}))
	session := must(s.SignInWithToken(owner, callers["admin"].token))

	for _, route := range served {
		line := regexp.MustCompile(`\{\w+\}`).ReplaceAllString(route, "7")
		before := must(s.Log().Size(t.Context()))
		for _, token := range []string{"", "cwt_UNKNOWN", revoked.token, expired.Secret, session.Secret} {
			r := caller{t, s.url, token}.do(line, "", "Cookie", "session="+session.Secret)
			if r.status != http.StatusUnauthorized || r.header.Get("WWW-Authenticate") != "Bearer" || r.header.Get("Content-Type") != api.FailureType {
				t.Errorf("%s with the token %q: %d %s", route, token, r.status, r.body)
			}
		}
		for role, c := range callers {
			if !slices.Contains(allowed[route], role) {
				if r := c.do(line, ""); r.status != http.StatusForbidden || !strings.Contains(r.body, `"code":"forbidden"`) {
					t.Errorf("%s should be forbidden to the %s: %d %s", route, role, r.status, r.body)
				}
			}
		}
		if must(s.Log().Size(t.Context())) != before {
			t.Errorf("%s did something for a caller whom it refused", route)
		}
		for _, role := range allowed[route] {
			r := callers[role].do(line, "")
			if !slices.Contains([]int{200, 404, 415, 422}, r.status) || strings.Contains(r.body, "has no route") {
				t.Errorf("%s should be open to the %s: %d %s", route, role, r.status, r.body)
			}
		}
	}
	for _, open := range []string{"GET /healthz", "GET /readyz", "GET /v1/openapi.json"} {
		s.stranger().do(open, "").want(200)
	}
	callers["admin"].do("POST /v1/plugins", "").want(405)
	callers["admin"].do("POST /v1/plugins/install", "").want(404)
}

func TestAnAuthorIsOnePersonWhateverTheyHold(t *testing.T) {
	s := start(t, "", nil)
	admin, author, editor := s.as("admin", access.Admin), s.as("lead@example.com", access.Approver), s.as("editor", access.Editor)
	admin.do("POST /v1/catalog/review", `{"reason": "policy"}`).want(422, `"field":"on"`)
	admin.do("POST /v1/catalog/review", `{"on": true, "reason": "policy"}`).want(200)
	const change = `{"key": "prices.electricity", "value": "0.2 USD_2020/kWh", "source": "tariff", "reason": "new tariff"`
	author.do("POST /v1/catalog/set", change+`}`).want(403, "review")
	author.do("POST /v1/catalog/set", change+`, "propose": true}`).want(200, `"proposal":"1"`)
	editor.do("POST /v1/catalog/set", change+`, "propose": true}`).want(200, `"proposal":"2"`)

	author.do("POST /v1/proposals/1/approve", "").want(403, "their own")
	s.as(" Lead@EXAMPLE.com", access.Admin).do("POST /v1/proposals/1/approve", "").want(403, "their own")
	editor.do("POST /v1/proposals/1/reject", `{"reason": "mine is better"}`).want(403)
	editor.do("POST /v1/proposals/2/reject", `{"reason": "withdrawn"}`).want(200, `"status":"rejected"`)
	approved := s.as("second@example.com", access.Approver).do("POST /v1/proposals/1/approve", "", "X-Actor", "somebody else").want(200, `"revision":2`)
	editor.do("GET /v1/audit/records/"+approved.id(), "").want(200, `"actor":"second@example.com"`)

	editor.do("POST /v1/catalog/tags", `{"name": "fy2026", "revision": "1"}`).want(200)
	editor.do("POST /v1/catalog/tags", `{"name": "fy2026", "move": true, "reason": "later"}`).want(403)
	editor.do("POST /v1/catalog/tags", `{"name": "fy2026", "delete": true, "reason": "later"}`).want(403)
	author.do("POST /v1/catalog/tags", `{"name": "fy2026", "move": true, "reason": "later"}`).want(200, `"revision":2`)
}
