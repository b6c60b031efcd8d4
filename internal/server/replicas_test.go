package server_test

import (
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/access/accesstest"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/pgtest"
)

// replica is `engine serve` in a process of its own.
type replica struct {
	*exec.Cmd
	url            string
	stdout, stderr sharedText
}

func launch(t testing.TB, e *enginetest.Engine, flags ...string) *replica {
	t.Helper()
	r := &replica{Cmd: e.Command(append([]string{"serve", "--listen", "127.0.0.1:0"}, flags...)...)}
	r.Stdout, r.Stderr = &r.stdout, &r.stderr
	if err := r.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_, _ = r.Process.Kill(), r.Wait() // it may have stopped already
		if log := r.stderr.String(); t.Failed() {
			t.Log(log[max(0, len(log)-4000):])
		}
	})
	listening := regexp.MustCompile(`msg=listening address=(\S+) `)
	eventually(t, "the server listens", func() bool { return listening.MatchString(r.stderr.String()) })
	r.url = "http://" + listening.FindStringSubmatch(r.stderr.String())[1]
	caller{t: t, url: r.url}.do("GET /readyz", "").want(200)
	return r
}

func (r *replica) stop(t *testing.T) {
	t.Helper()
	http.DefaultClient.CloseIdleConnections()
	if err := r.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	if err := r.Wait(); err != nil {
		t.Errorf("it did not stop cleanly: %v", err)
	}
}

func newToken(e *enginetest.Engine, role string) string {
	return strings.TrimSuffix(e.Must("token", "create", "--name", role+"@example.com", "--role", role), "\n")
}

// asDocumentedRole sets a database up as docs/audit.md says, and returns the address of the role that owns nothing.
func asDocumentedRole(t *testing.T, location string) string {
	enginetest.New(t, location).Must("migrate")
	grants := regexp.MustCompile("(?s)```sql\n(.*?)```").FindSubmatch(must(os.ReadFile(enginetest.Path("docs", "audit.md"))))[1]
	pgtest.Exec(t, location, string(grants)+"ALTER ROLE costwright_app PASSWORD 'for-this-test'")
	address := must(url.Parse(location))
	address.User = url.UserPassword("costwright_app", "for-this-test")
	return address.String()
}

func TestTwoReplicasShareOnePostgresAndOutliveItsRestart(t *testing.T) {
	postgres := pgtest.Private(t)
	e := enginetest.New(t, asDocumentedRole(t, postgres.URL))
	a, b := launch(t, e), launch(t, e, "--workers", "0")
	token := newToken(e, "editor")
	callers := []caller{{t, a.url, token}, {t, b.url, token}}

	cost := 0.0
	for i, price := range []string{"0.11", "0.12", "0.13", "0.14"} {
		publisher, other := callers[i%2], callers[1-i%2]
		other.do("POST /v1/estimates", plant).want(200)
		publisher.do("POST /v1/catalog/set", `{"key": "bases.standard.wacc", "value": "`+price+`", "source": "s", "reason": "r"}`).want(200)
		result := read[engine.Result](other.do("POST /v1/estimates", plant).want(200))
		if result.Catalog.Revision != int64(i+2) || result.Totals["LCOW"] <= cost {
			t.Errorf("after publish %d, the other replica used revision %d and gave %v", i+1, result.Catalog.Revision, result.Totals["LCOW"])
		}
		cost = result.Totals["LCOW"]
	}

	postgres.Kill(t)
	for _, c := range callers {
		c.do("GET /healthz", "").want(200)
		if text := c.do("GET /readyz", "").want(503).body + c.do("POST /v1/estimates", plant).want(503).body; strings.Contains(text, "postgres://") {
			t.Errorf("a stranger was told where the database is: %s", text)
		}
	}
	postgres.Start(t)
	for _, c := range callers {
		eventually(t, "the replica is ready again", func() bool { return c.do("GET /readyz", "").status == 200 })
		if result := read[engine.Result](c.do("POST /v1/estimates", plant).want(200)); result.Totals["LCOW"] != cost {
			t.Errorf("after the restart it gives %v", result.Totals)
		}
	}
	// The first replica's workers have come back too, and take the second one's job.
	enginetest.Contains(t, e.Must("catalog", "impact", "--server", b.url, "--token", token, "--format", "json"), `"estimates": 10`)
	callers[0].do("POST /v1/audit/verify", "").want(200, `"revisions":5`)

	e.Must("token", "revoke", "--name", "editor@example.com", "--server", a.url, "--token", token)
	callers[1].do("GET /v1/me", "").want(401, "revoked")
	a.stop(t)
	b.stop(t)
	e.Must("audit", "verify")
}

func TestTheFirstStartPrintsALinkAndLaterOnesDoNot(t *testing.T) {
	e := enginetest.New(t, "")
	first := launch(t, e)
	first.stop(t)
	code := regexp.MustCompile(regexp.QuoteMeta(first.url) + `/sign-in/link\?code=(\w+)`).FindStringSubmatch(first.stdout.String())
	if code == nil || strings.Contains(first.stderr.String(), code[1]) {
		t.Fatalf("the link should be on standard output alone:\n%s\n%s", &first.stdout, &first.stderr)
	}
	newToken(e, "admin")
	second := launch(t, e)
	if second.stop(t); second.stdout.String() != "" {
		t.Errorf("a later start printed %s", &second.stdout)
	}
	enginetest.Contains(t, e.Must("serve", "--help"), `(default "127.0.0.1:8080")`)
}

func TestSingleSignOnThroughARealServer(t *testing.T) {
	provider := accesstest.NewProvider(t)
	provider.Say(map[string]any{"email": "Lead@example.com", "groups": []string{"CN=Cost leads,OU=Groups"}})
	e := enginetest.New(t, "")
	e.Env = append(e.Env, "ENGINE_OIDC_CLIENT_SECRET="+accesstest.ClientSecret, "ENGINE_OIDC_ROLE=it=admin; CN=Cost leads,OU=Groups=approver")
	r := launch(t, e, "--oidc-issuer", provider.URL, "--oidc-client-id", accesstest.ClientID)
	browser := &http.Client{Jar: must(cookiejar.New(nil))}
	response, err := browser.Get(r.url + "/sign-in/sso")
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	enginetest.Contains(t, string(must(io.ReadAll(response.Body))), "lead@example.com")
	enginetest.Contains(t, regexp.MustCompile(" +").ReplaceAllString(e.Must("token", "list"), " "), "session lead@example.com approver")
	if r.stop(t); r.stdout.String() != "" || strings.Contains(r.stderr.String(), accesstest.ClientSecret) {
		t.Errorf("a secret was printed:\n%s\n%s", &r.stdout, &r.stderr)
	}
}
