package access

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/store"
)

// open gives a replica's store. An empty location is a new SQLite file.
func open(t *testing.T, location string) *Store {
	t.Helper()
	if location == "" {
		location = filepath.Join(t.TempDir(), "costwright.db")
	}
	s := must(service.Open(t.Context(), service.Options{Database: location}))
	t.Cleanup(s.Close)
	return New(s)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func owner(t *testing.T) context.Context { return With(t.Context(), Owner("owner")) }

func turnedAway(t *testing.T, err error, why string) {
	t.Helper()
	if !errors.Is(err, ErrUnauthenticated) || !strings.Contains(problem.From(err).Error(), why) {
		t.Errorf("want to be turned away with %q, got %v", why, err)
	}
}

func errOf[T any](_ T, err error) error { return err }

func TestNothingUnlistedIsAllowed(t *testing.T) {
	if Admin.Can("anything new") || Admin.Can("") || Role("root").Can(Read) || (Identity{}).Can(Read) {
		t.Error("an unknown role or permission was allowed")
	}
	s := open(t, "")
	request := TokenRequest{Name: "stranger", Role: Viewer}
	for _, err := range []error{
		errOf(s.CreateToken(t.Context(), request)), errOf(s.CreateLink(t.Context(), request)),
		errOf(s.Tokens(t.Context(), TokensRequest{})), errOf(s.Revoke(t.Context(), RevokeRequest{Name: "stranger"})),
	} {
		turnedAway(t, err, "nobody")
	}
}

func TestATokenHoldsOnEveryReplicaUntilItExpiresOrIsRevoked(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		a, b, ctx := open(t, location), open(t, location), owner(t)
		token := must(a.CreateToken(ctx, TokenRequest{Name: "editor@example.com", Role: "Editor", Lifetime: "2h"}))
		if who := must(b.Authenticate(ctx, token.Secret)); who.Name != "editor@example.com" || who.Role != Editor {
			t.Errorf("the holder is %+v", who)
		}
		turnedAway(t, errOf(b.Authenticate(ctx, token.Secret+"A")), "does not know")
		turnedAway(t, errOf(b.Session(ctx, token.Secret)), "does not know")
		turnedAway(t, errOf(b.SignInWithLink(ctx, token.Secret)), "does not know")
		session := must(b.SignInWithToken(ctx, token.Secret))
		turnedAway(t, errOf(b.Authenticate(ctx, session.Secret)), "does not know")

		b.now = func() time.Time { return time.Now().Add(2*time.Hour + time.Second) }
		turnedAway(t, errOf(b.Authenticate(ctx, token.Secret)), "expired")
		turnedAway(t, errOf(b.Session(ctx, session.Secret)), "expired")
		b.now = time.Now

		if revoked := must(a.Revoke(ctx, RevokeRequest{ID: token.ID})); len(revoked.Credentials) != 2 {
			t.Errorf("the token and its session should end, but got %+v", revoked)
		}
		turnedAway(t, errOf(b.Authenticate(ctx, token.Secret)), "revoked")
		turnedAway(t, errOf(b.Session(ctx, session.Secret)), "revoked")

		var logged []string
		stored := strings.Join(must(store.All(ctx, a.db, store.Column[string], "SELECT id || hash || label || parent FROM credentials")), "")
		err := a.log.Scan(ctx, audit.Filter{Kind: KindAccess}, func(r *audit.Record) error {
			logged = append(logged, r.Actor+" "+r.Name)
			for _, secret := range []string{token.Secret, session.Secret, session.CSRF} {
				if text := string(r.Bytes); strings.Contains(text+stored, secret) || strings.Contains(text, digest(kindToken, secret)) {
					t.Errorf("a secret is in %s or %s", text, stored)
				}
			}
			return nil
		})
		want := []string{"owner create token: editor@example.com", "editor@example.com sign in: editor@example.com", "owner revoke: editor@example.com"}
		if err != nil || !slices.Equal(logged, want) {
			t.Errorf("the log has %q (%v)", logged, err)
		}
	})
}

func TestALinkSignsOneBrowserIn(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		replicas, ctx := []*Store{open(t, location), open(t, location)}, owner(t)
		link := must(replicas[0].CreateLink(ctx, TokenRequest{Name: "approver", Role: Approver}))
		var browsers sync.WaitGroup
		var won atomic.Pointer[Session]
		for i := range 12 {
			browsers.Go(func() {
				if session, err := replicas[i%2].SignInWithLink(ctx, link.Secret); err != nil {
					turnedAway(t, err, "used")
				} else if won.Swap(session) != nil {
					t.Error("the link was used twice")
				}
			})
		}
		browsers.Wait()
		first, other := won.Load(), must(replicas[0].SignInWithLink(ctx, must(replicas[0].CreateLink(ctx, TokenRequest{Name: "approver", Role: Approver})).Secret))
		for _, replica := range replicas {
			session := must(replica.Session(ctx, first.Secret))
			if session.Role != Approver || session.CheckCSRF(first.CSRF) != nil || session.CheckCSRF("") == nil || session.CheckCSRF(other.CSRF) == nil {
				t.Errorf("the session %+v should take its own CSRF secret and no other", session)
			}
		}
		if err := replicas[0].SignOut(ctx, first.Secret); err != nil {
			t.Fatal(err)
		}
		turnedAway(t, errOf(replicas[1].Session(ctx, first.Secret)), "revoked")
		must(replicas[1].Session(ctx, other.Secret))
	})
}

func TestTheFirstLinkIsOfferedOnlyUntilSomebodyIsIn(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		s, ctx := open(t, location), t.Context()
		missed, second := must(s.FirstLink(ctx)), must(s.FirstLink(ctx))
		if session := must(s.SignInWithLink(ctx, second.Secret)); session.Role != Admin {
			t.Errorf("the first person in is %+v", session)
		}
		turnedAway(t, errOf(s.SignInWithLink(ctx, missed.Secret)), "used")
		if must(s.FirstLink(ctx)) != nil {
			t.Error("a later start made another")
		}
	})
}

func TestSpellingsOfANameAreOnePerson(t *testing.T) {
	for _, text := range []string{"editor@example.com", " Editor@Example.COM\t", "ｅditor@example.com", "editor@example.com\u00a0"} {
		if name, err := canonicalName(text); name != "editor@example.com" {
			t.Errorf("%q is %q (%v)", text, name, err)
		}
	}
	for _, text := range []string{"", " ", "edi\u200btor", "edi\x00tor", "edi\xfftor", "\u202eeditor", "Costwright", strings.Repeat("e", 255)} {
		if name, err := canonicalName(text); !problem.IsRefusal(err) {
			t.Errorf("%q was taken as %q", text, name)
		}
	}
}

func TestOnlyAnAdminReachesPastTheirOwnName(t *testing.T) {
	s := open(t, "")
	theirs := must(s.CreateToken(owner(t), TokenRequest{Name: "approver", Role: Approver}))
	browser := With(t.Context(), Identity{Name: "editor", Role: Editor, Via: ViaSSO})
	own := must(s.CreateToken(browser, TokenRequest{Name: "Editor", Role: Estimator}))
	if left := time.Until(own.Expires); left > 30*day || left < 29*day {
		t.Errorf("one's own token lasts %v", left)
	}
	withToken := With(t.Context(), must(s.Authenticate(browser, own.Secret)))
	inBrowserWithToken := With(t.Context(), must(s.SignInWithToken(browser, own.Secret)).Identity)
	for what, c := range map[string]struct {
		err  error
		want problem.Code
	}{
		"another name":      {errOf(s.CreateToken(browser, TokenRequest{Name: "second", Role: Editor})), problem.Forbidden},
		"a higher role":     {errOf(s.CreateToken(browser, TokenRequest{Name: "editor", Role: Approver})), problem.Forbidden},
		"a long life":       {errOf(s.CreateToken(browser, TokenRequest{Name: "editor", Role: Editor, Lifetime: "31d"})), problem.Invalid},
		"renewal":           {errOf(s.CreateToken(withToken, TokenRequest{Name: "editor", Role: Viewer})), problem.Forbidden},
		"renewal by a page": {errOf(s.CreateToken(inBrowserWithToken, TokenRequest{Name: "editor", Role: Viewer})), problem.Forbidden},
		"a link":            {errOf(s.CreateLink(browser, TokenRequest{Name: "editor", Role: Editor})), problem.Forbidden},
		"another's list":    {errOf(s.Tokens(browser, TokensRequest{Name: "approver"})), problem.Forbidden},
		"another's token":   {errOf(s.Revoke(browser, RevokeRequest{ID: theirs.ID})), problem.NotFound},
		"another person":    {errOf(s.Revoke(browser, RevokeRequest{Name: "approver"})), problem.Forbidden},
		"nobody":            {errOf(s.Revoke(owner(t), RevokeRequest{})), problem.Invalid},
		"a blank name":      {errOf(s.Revoke(owner(t), RevokeRequest{Name: " "})), problem.Missing},
	} {
		if !problem.Has(c.err, c.want) {
			t.Errorf("%s: want %s, got %v", what, c.want, c.err)
		}
	}
	if page := must(s.Tokens(browser, TokensRequest{})); len(page.Credentials) != 2 || page.Credentials[1].ID != own.ID {
		t.Errorf("one's own list is %+v", page)
	}
	must(s.Revoke(owner(t), RevokeRequest{Name: "EDITOR"}))
	turnedAway(t, errOf(s.Authenticate(browser, own.Secret)), "revoked")
	must(s.Authenticate(browser, theirs.Secret))
}

func TestLifetimes(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"7d": 7 * day, "90m": 90 * time.Minute, "30d": 30 * day, "31d": 0, "0d": 0, "-1h": 0, "7": 0, "1.5d": 0, "213504d": 0, "forever": 0,
	} {
		if got, err := parseLifetime(text, 30*day); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
}

func TestTheListPages(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		s, ctx, moment := open(t, location), owner(t), time.Now()
		s.now = func() time.Time { return moment }
		for i := range 7 {
			must(s.CreateToken(ctx, TokenRequest{Name: fmt.Sprint("program ", i), Role: Viewer}))
		}
		must(s.Revoke(ctx, RevokeRequest{Name: "program 3"}))
		for all, want := range map[bool]int{false: 6, true: 7} {
			seen, request := map[string]bool{}, TokensRequest{Limit: 3, All: all}
			for more := true; more; more = request.Before != "" {
				page := must(s.Tokens(ctx, request))
				for _, c := range page.Credentials {
					if seen[c.ID] || len(page.Credentials) > 3 {
						t.Fatalf("%s is listed twice, or the page is too long", c.Name)
					}
					seen[c.ID] = true
				}
				request.Before = page.Next
			}
			if len(seen) != want {
				t.Errorf("all=%v lists %d, want %d", all, len(seen), want)
			}
		}
	})
}
