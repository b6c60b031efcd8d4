package access

import (
	"maps"
	"net/http"
	"net/url"
	"testing"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access/accesstest"
)

func ssoOptions(p *accesstest.Provider) SSOOptions {
	return SSOOptions{
		Issuer: p.URL, ClientID: accesstest.ClientID, ClientSecret: accesstest.ClientSecret, PublicURL: &url.URL{Scheme: "http", Host: "127.0.0.1"},
		Roles: map[string]Role{"staff": Viewer, "cost-leads": Approver, "estimating": Estimator},
	}
}

// visit goes to the provider as a browser would, and returns what the browser would bring back.
func visit(t *testing.T, sso *SSO) (attempt string, query url.Values) {
	t.Helper()
	redirect, attempt, err := sso.Begin(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	response, err := http.DefaultTransport.RoundTrip(must(http.NewRequestWithContext(t.Context(), http.MethodGet, redirect, nil)))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	return attempt, must(response.Location()).Query()
}

func TestClaimsDecideWhoSignsIn(t *testing.T) {
	provider, s := accesstest.NewProvider(t), open(t, "")
	for what, c := range map[string]struct {
		claims      map[string]any
		groupsClaim string
		role        Role
		refusal     string
	}{
		"the highest group":   {claims: map[string]any{"groups": []string{"staff", "cost-leads", "canteen", "estimating"}}, role: Approver},
		"one group as text":   {claims: map[string]any{"groups": "estimating"}, role: Estimator},
		"nested groups":       {claims: map[string]any{"realm": map[string]any{"roles": []string{"estimating"}}}, groupsClaim: "realm.roles", role: Estimator},
		"a claim with dots":   {claims: map[string]any{"https://example.com/g": []string{"estimating"}}, groupsClaim: "https://example.com/g", role: Estimator},
		"no mapped group":     {claims: map[string]any{"groups": []string{"canteen", "admin"}}, refusal: "no group"},
		"no groups":           {claims: map[string]any{"groups": nil}, refusal: "no group"},
		"no address":          {claims: map[string]any{"email": nil}, refusal: "no usable name"},
		"unverified":          {claims: map[string]any{"email_verified": false}, refusal: "not been verified"},
		"unverified, as text": {claims: map[string]any{"email_verified": "false"}, refusal: "not been verified"},
		"another nonce":       {claims: map[string]any{"nonce": "earlier"}, refusal: "another sign-in"},
		"another audience":    {claims: map[string]any{"aud": "payroll"}, refusal: "does not verify"},
		"another issuer":      {claims: map[string]any{"iss": provider.URL + "/other"}, refusal: "does not verify"},
		"expired":             {claims: map[string]any{"exp": time.Now().Add(-time.Hour).Unix()}, refusal: "does not verify"},
	} {
		t.Run(what, func(t *testing.T) {
			claims := map[string]any{"email": "Lead@Example.com", "groups": []string{"staff"}}
			maps.Copy(claims, c.claims)
			provider.Say(claims)
			options := ssoOptions(provider)
			options.GroupsClaim = c.groupsClaim
			// One replica begins, and another finishes.
			attempt, query := visit(t, must(s.SSO(options)))
			session, err := must(s.SSO(options)).Finish(t.Context(), attempt, query)
			if c.refusal != "" {
				turnedAway(t, err, c.refusal)
			} else if err != nil {
				t.Fatal(err)
			} else if found := must(s.Session(t.Context(), session.Secret)); found.Name != "lead@example.com" || found.Role != c.role {
				t.Errorf("signed in as %+v", found.Identity)
			}
		})
	}
}

func TestASignInBelongsToOneBrowserOnce(t *testing.T) {
	provider, ctx := accesstest.NewProvider(t), t.Context()
	provider.Say(map[string]any{"email": "viewer@example.com", "groups": []string{"staff"}})
	sso := must(open(t, "").SSO(ssoOptions(provider)))
	mine, myQuery := visit(t, sso)
	_, theirQuery := visit(t, sso)
	turnedAway(t, errOf(sso.Finish(ctx, mine, theirQuery)), "not started in this browser")
	turnedAway(t, errOf(sso.Finish(ctx, "", url.Values{"state": {digest("state", "")}})), "not started in this browser")
	// Their code with my state is stopped by PKCE.
	turnedAway(t, errOf(sso.Finish(ctx, mine, url.Values{"state": myQuery["state"], "code": theirQuery["code"]})), "refused the code")
	turnedAway(t, errOf(sso.Finish(ctx, mine, url.Values{"state": myQuery["state"], "error": {"access_denied"}})), "access_denied")
	must(sso.Finish(ctx, mine, myQuery))
	turnedAway(t, errOf(sso.Finish(ctx, mine, myQuery)), "refused the code")

	provider.Forge(t)
	mine, myQuery = visit(t, sso)
	turnedAway(t, errOf(sso.Finish(ctx, mine, myQuery)), "does not verify")
}

func TestAProviderThatIsDownStopsOnlySignIn(t *testing.T) {
	provider := accesstest.NewProvider(t)
	provider.Config.Handler = http.NotFoundHandler()
	sso := must(open(t, "").SSO(ssoOptions(provider)))
	if _, _, err := sso.Begin(t.Context()); !problem.Has(err, problem.Unavailable) {
		t.Errorf("got %v", err)
	}
}
