package web

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/enginetest"
)

// whoMay is written from the manual, not from the table of routes.
var whoMay = []struct {
	roles    string
	requests []string
}{
	{"nobody viewer estimator editor approver admin", []string{
		"GET /sign-in", "POST /sign-in token={secret}", "GET /sign-in/link?code=x", "POST /sign-in/link code={code}",
		"GET /sign-in/sso", "GET /sign-in/callback",
	}},
	{"viewer estimator editor approver admin", []string{
		"GET /", "GET /nowhere", "POST /nowhere", "POST /sign-out", "GET /methods", "GET /methods/pump",
		"GET /estimates", "GET /estimates/compare?a={estimate}&b={other}", "GET /estimates/{estimate}", "GET /estimates/{estimate}/explain",
		"GET /estimates/{estimate}/download/yaml", "GET /estimates/{estimate}/download/csv", "GET /studies/{simulation}",
		"GET /catalog", "GET /catalog/bases", "GET /catalog/entry/bases.standard", "GET /catalog/value/prices.lime",
		"GET /catalog/revisions", "GET /catalog/revisions/2", "GET /proposals", "GET /proposals/{proposal}", "GET /impacts/{impact}",
		"GET /log", "GET /log/{estimate}", "GET /log/{estimate}/replay", "GET /log/{estimate}/evidence",
		"GET /jobs", "GET /jobs/{job}", "GET /batches/{batch}", "GET /batches/{batch}/download/csv",
		"GET /tokens", "POST /tokens name={self}&role=viewer", "POST /tokens/{session}/revoke",
	}},
	{"estimator editor approver admin", []string{
		"GET /estimates/new", "POST /estimates/new unit1.name=p&unit1.method=pump&unit1.inputs.work=1+kW",
		"GET /estimates/upload", "POST /estimates/upload text=flows:+{electricity:+1+kW}",
		"GET /estimates/{estimate}/sensitivity", "POST /estimates/{estimate}/sensitivity step=10&only=variables",
		"GET /estimates/{estimate}/risk", "POST /estimates/{estimate}/risk do=update:spread", "POST /proposals/{proposal}/impact",
		"GET /batches/new", "POST /batches/new from={estimate}&table=raw_water%0A1+MGD",
	}},
	{"editor approver admin", []string{
		"POST /catalog/value/prices.lime value=1+USD_2020/kg&source=x", "GET /catalog/add", "POST /catalog/add key=prices.x&value=1+USD_2020/kg&source=x",
		"GET /catalog/edit/methods.pump", "POST /catalog/edit/prices.lime text={source:+x,+prices:+{lime:+1+USD_2020/kg}}",
		"GET /catalog/new", "POST /catalog/new text={source:+x,+prices:+{x:+1+USD_2020/kg}}", "POST /catalog/revisions/2",
	}},
	// It is the editor's own.
	{"editor", []string{"POST /proposals/{fresh}/withdraw remark=x"}},
	// And this is the estimator's.
	{"estimator admin", []string{"POST /jobs/{job}/cancel"}},
	{"approver admin", []string{"POST /proposals/{fresh}/approve", "POST /proposals/{fresh}/reject remark=x"}},
	{"admin", []string{"POST /proposals/review review=off&reason=x", "POST /tokens name=other&role=viewer", "POST /tokens/link name=x&role=viewer"}},
}

// trial is one of whoMay's requests, ready to be sent by one person.
type trial struct {
	*user
	method, target string
	form           url.Values
}

func (s *site) trial(ids *strings.Replacer, role, request string) trial {
	u := s.stranger()
	request = strings.ReplaceAll(ids.Replace(request), "{self}", role+"@example.com")
	if role != "nobody" {
		u = s.as(access.Role(role))
		request = strings.ReplaceAll(request, "{session}", must(s.Access.Session(s.ctx, u.cookies[sessionCookie].Value)).Credential)
	}
	for name, create := range map[string]func() string{
		"{secret}": func() string { return s.token(access.Viewer) },
		"{code}": func() string {
			return must(s.Access.CreateLink(s.ctx, access.TokenRequest{Name: "x", Role: access.Viewer})).Secret
		},
		"{fresh}": s.freshProposal,
	} {
		if strings.Contains(request, name) {
			request = strings.ReplaceAll(request, name, create())
		}
	}
	parts := append(strings.Fields(request), "")
	if strings.HasPrefix(parts[1], "/sign-in") || role == "nobody" {
		u.csrf = valueOf(u.open("/sign-in").control("csrf"))
	}
	return trial{u, parts[0], parts[1], must(url.ParseQuery(parts[2] + "&csrf=" + u.csrf))}
}

// try sends the request, and reports whether the log grew.
func (t trial) try(header ...string) (p *page, logged bool) {
	before := t.logSize()
	if t.method == http.MethodGet {
		p = t.send(t.method, t.target, nil)
	} else if t.form.Has("table") {
		p = t.postFiles(t.target, t.form, map[string][2]string{"table": {"table.csv", t.form.Get("table")}}, header...)
	} else {
		p = t.post(t.target, t.form, header...)
	}
	return p, t.logSize() != before
}

func TestEveryRouteWithEveryRoleAndWithNone(t *testing.T) {
	s := newSite(t)
	ids := s.furnish(plain)
	tried := map[string]bool{}
	for _, rule := range whoMay {
		for _, request := range rule.requests {
			for _, role := range []string{"nobody", "viewer", "estimator", "editor", "approver", "admin"} {
				p, logged := s.trial(ids, role, request).try()
				tried[p.pattern] = true
				toSignIn := strings.HasPrefix(p.Header().Get("Location"), "/sign-in?next=")
				// This site has no identity provider.
				absent := strings.Contains(request, "/nowhere") || strings.Contains(request, "/sso") || strings.Contains(request, "/callback")
				switch may := slices.Contains(strings.Fields(rule.roles), role); {
				case may && (toSignIn || p.Code >= 400 && (!absent || p.Code != http.StatusNotFound)):
					t.Errorf("%s may %s, and got status %d: %.400s", role, request, p.Code, textOf(p.root))
				case !may && (logged || p.Code != http.StatusForbidden && (role != "nobody" || !toSignIn)):
					t.Errorf("%s may not %s, and got status %d; logged: %v", role, request, p.Code, logged)
				case logged && strings.HasPrefix(request, "GET"):
					t.Errorf("%s changed something", request)
				}
				enginetest.Contains(t, p.Header().Get("Content-Security-Policy"),
					"default-src 'none';", "script-src 'self';", "style-src 'self';", "form-action 'self';", "frame-ancestors 'none'", "base-uri 'none'")
			}
		}
	}
	for _, r := range routes {
		if !tried[r.pattern] {
			t.Errorf("whoMay says nothing of %s", r.pattern)
		}
	}
}

func TestARouteWithNoPermissionIsClosed(t *testing.T) {
	s := newSite(t)
	admin := s.as(access.Admin)
	a := &app{Options: s.Options, pages: parsePages(), origins: http.NewCrossOriginProtection()}
	s.handler = a.guard(route{handle: (*visit).methodsPage})
	admin.open("/methods").has(http.StatusForbidden)
}

func TestEveryChangeNeedsItsOwnFormsToken(t *testing.T) {
	s := newSite(t)
	ids := s.furnish(plain)
	another := s.as(access.Admin).csrf
	for _, rule := range whoMay {
		roles := strings.Fields(rule.roles)
		for _, request := range rule.requests {
			if !strings.HasPrefix(request, "POST") {
				continue
			}
			trial := s.trial(ids, roles[len(roles)-1], request)
			for name, attempt := range map[string]struct {
				token  string
				header []string
			}{
				"no token":                {},
				"another session's token": {token: another},
				"another site's page":     {trial.csrf, []string{"Sec-Fetch-Site", "cross-site"}},
				"a neighbour's page":      {trial.csrf, []string{"Sec-Fetch-Site", "same-site"}},
				"another origin":          {trial.csrf, []string{"Origin", "http://other.example"}},
			} {
				trial.form.Set("csrf", attempt.token)
				p, logged := trial.try(attempt.header...)
				if p.Code != http.StatusForbidden || logged || attempt.header != nil && strings.Contains(p.Body.String(), "Send it again") {
					t.Errorf("%s with %s: status %d; logged: %v", request, name, p.Code, logged)
				}
			}
		}
	}
}

// markup would end an attribute, a text area or a title, and start a script.
const markup = `x"'></textarea></title><script>alert(1)</script><img src=x onerror=alert(1)>`

func (p *page) checkInert() {
	t := p.user.t
	t.Helper()
	for _, n := range elements(p.root) {
		ours := strings.HasPrefix(attr(n, "src"), "/static/")
		if (n.Data == "script" || n.Data == "img") && !ours || n.Data == "style" || slices.ContainsFunc(n.Attr, func(a html.Attribute) bool {
			elsewhere := strings.HasSuffix(a.Key, "action") || a.Key == "href"
			return strings.HasPrefix(a.Key, "on") || a.Key == "style" || elsewhere && (!strings.ContainsAny(a.Val[:1], "/?#") || strings.HasPrefix(a.Val, "//"))
		}) {
			t.Errorf("%s has the element %s %v", p.url, n.Data, n.Attr)
		}
	}
}

func TestWhatUsersWriteStaysText(t *testing.T) {
	s := newSite(t)
	ids := s.furnish(func(text string) string { return "<script>" + text + markup })
	u := s.as(access.Admin)
	for _, stop := range tour {
		p := u.open(ids.Replace(stop.path)).has(ok)
		if p.checkInert(); !stop.plain && !strings.Contains(textOf(p.root), "<script>") {
			t.Errorf("%s does not show the text", stop.name)
		}
	}
	typed := url.QueryEscape(markup)
	for _, path := range []string{
		"/methods?q=", "/methods/", "/log?actor=", "/log?since=", "/log/", "/estimates/new?method=", "/estimates/{estimate}?from=",
		"/estimates/{estimate}/explain?figure=", "/estimates/compare?a={estimate}&b=", "/sign-in?next=/", "/sign-in/link?code=", "/catalog/add?key=",
	} {
		u.open(ids.Replace(path) + typed).checkInert()
	}
	u.open("/estimates/new?method=pump").fill("unit1.name", markup, "unit1.inputs.work", markup, "estimate.purpose", markup).
		press("Cost the estimate").has(refused, "<script>").checkInert()
	u.open("/estimates/upload").choose("file", "<script>.yaml", markup+": [").press("Cost the estimate").has(refused, "<script>").checkInert()
	s.stranger().post("/estimates/new", url.Values{markup: {markup}}).has(http.StatusForbidden).checkInert()
}

func TestEveryLinkLeadsToAPageThatItsReaderMayOpen(t *testing.T) {
	s := newSite(t)
	ids := s.furnish(plain)
	for _, role := range []access.Role{access.Viewer, access.Editor} {
		u, seen := s.as(role), map[string]bool{}
		for _, stop := range tour {
			p := u.open(ids.Replace(stop.path))
			for _, a := range elements(p.root, "a") {
				// One figure stands for all.
				target := must(p.url.Parse(attr(a, "href")))
				if p.Code == ok && !seen[target.Path] {
					seen[target.Path] = true
					u.open(target.RequestURI()).has(ok)
				}
			}
		}
	}
}
