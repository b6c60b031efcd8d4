package web

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/access/accesstest"
	"github.com/costwright/costwright/internal/enginetest"
)

func TestSignInWithATokenAndOut(t *testing.T) {
	s := newSite(t)
	u := s.stranger()
	form := u.open("/methods?q=ozone").has(ok, "Sign in")
	wrong := form.fill("token", "cwt_WRONG").press("Sign in with a token").has(http.StatusForbidden, "does not know the token")
	if strings.Contains(wrong.Body.String(), "cwt_WRONG") {
		t.Error("the page repeats the token")
	}
	asked := wrong.fill("token", " "+s.token(access.Viewer)+"\t").press("Sign in with a token").has(ok, "viewer@example.com", "zo.ozone_aop")
	stolen := u.cookies[sessionCookie]
	asked.press("Sign out").has(ok, "Sign in")
	if u.cookies[sessionCookie] != nil {
		t.Error("the cookie outlives the session")
	}
	u.cookies[sessionCookie] = stolen
	if p := u.open("/log"); p.url.Path != "/sign-in" {
		t.Errorf("the old cookie still opens %s", p.url)
	}
}

func TestALinkIsSpentByItsButtonAlone(t *testing.T) {
	s := newSite(t)
	made := s.as(access.Admin).open("/tokens").fill("name", "editor@example.com", "role", "editor").press("Make a one-time sign-in link").has(ok)
	address := must(url.Parse(textOf(elements(made.root, "code")[1]))).RequestURI()
	s.stranger().open(address).has(ok)
	s.stranger().open(address).press("Sign in with this browser").has(ok, "editor@example.com · editor")
	s.stranger().open(address).press("Sign in with this browser").has(http.StatusForbidden, "has been used")
}

func TestSignInThroughOpenIDConnect(t *testing.T) {
	provider := accesstest.NewProvider(t)
	s := newSite(t, func(o *Options) {
		o.SSO = must(o.Access.SSO(access.SSOOptions{
			Issuer: provider.URL, ClientID: accesstest.ClientID, ClientSecret: accesstest.ClientSecret, PublicURL: o.PublicURL,
			Roles: map[string]access.Role{"cost-team": access.Editor},
		}))
	})
	client := &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	// callback goes to the provider, and returns where that sends the browser.
	callback := func(start *page, group string) string {
		provider.Say(map[string]any{"email": "editor@example.com", "groups": []string{group}})
		response, err := client.Get(start.Header().Get("Location"))
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		return must(response.Location()).RequestURI()
	}
	const button = "Sign in with your organisation's account"
	u := s.stranger()
	u.open(callback(u.open("/catalog").click(button), "visitors")).has(http.StatusForbidden, "in no group")
	back := callback(u.open("/catalog").click(button), "cost-team")
	s.stranger().open(back).has(http.StatusForbidden, "not started in this browser")
	u.open(back).has(ok, "editor@example.com · editor", "Add a price")

	u = s.stranger()
	if p := u.open(callback(u.open("/sign-in/sso?next=//other.example"), "cost-team")).has(ok); p.url.Path != "/estimates" {
		t.Errorf("it went to %s", p.url)
	}
}

func TestCookies(t *testing.T) {
	for scheme, prefix := range map[string]string{"http": "", "https": "__Host-"} {
		s := newSite(t, func(o *Options) { o.PublicURL.Scheme = scheme })
		u := s.stranger()
		u.open("/sign-in").fill("token", s.token(access.Viewer)).press("Sign in with a token").has(ok, "Estimates")
		for _, name := range []string{sessionCookie, visitorCookie} {
			if c := u.cookies[prefix+name]; c == nil || !c.HttpOnly || c.SameSite != http.SameSiteLaxMode || c.Secure != (scheme == "https") {
				t.Errorf("under %s the cookie %s is %v", scheme, name, c)
			}
		}
	}
}

func TestRedirectsStayOnThisSite(t *testing.T) {
	s := newSite(t)
	token := s.token(access.Viewer)
	for next, want := range map[string]string{
		"/log?actor=a%20b": "/log?actor=a%20b", "": "/", "log": "/", "https://other.example/": "/", "//other.example": "/",
		"///other.example": "/", `/\other.example`: "/", "/\t/other.example": "/", "/\r\nSet-Cookie: a=b": "/",
		"javascript:alert(1)": "/", "http:other.example": "/", `/a/../\other.example`: "/",
	} {
		u := s.stranger()
		form := url.Values{"csrf": {valueOf(u.open("/sign-in").control("csrf"))}, "token": {token}, "next": {next}}
		if got := u.post("/sign-in", form).Header().Get("Location"); got != want {
			t.Errorf("asked for %q, it went to %q", next, got)
		}
	}
	for _, path := range []string{"//other.example/", "/.//other.example", "/%2Fother.example", "/%5Cother.example", "/static/..%2F..%2Fgo.mod"} {
		p := s.stranger().send(http.MethodGet, path, nil)
		if to := must(p.url.Parse(p.Header().Get("Location"))); to.Host != s.PublicURL.Host || p.Code == ok {
			t.Errorf("%s gives status %d, to %s", path, p.Code, to)
		}
	}
}

func TestPeopleManageOnlyTheirOwnTokens(t *testing.T) {
	s := newSite(t)
	admin, viewer := s.as(access.Admin), s.as(access.Viewer)
	made := viewer.open("/tokens").fill("label", "laptop").press("Make a token").has(ok, "cannot be shown again", "laptop")
	secret := textOf(elements(made.root, "code")[1])
	if who := must(s.Access.Authenticate(s.ctx, secret)); who.Name != "viewer@example.com" || made.Header().Get("Cache-Control") != "no-store" {
		t.Errorf("the token is %v's, on a page cached as %s", who, made.Header().Get("Cache-Control"))
	}
	if list := viewer.open("/tokens").Body.String(); strings.Contains(list, secret) || strings.Contains(list, "admin@example.com") {
		t.Error("the list shows the secret, or another person")
	}
	viewer.open("/tokens").fill("role", "admin").press("Make a token").has(http.StatusForbidden)
	enginetest.Contains(t, admin.open("/tokens").fill("name", "x", "lifetime", "soon").press("Make a token").has(refused).noteOn("lifetime"), "not a lifetime")
	admin.open("/tokens").press("Revoke this token of viewer@example.com").has(ok)
	if _, err := s.Access.Authenticate(s.ctx, secret); err == nil {
		t.Error("the revoked token still works")
	}
}
