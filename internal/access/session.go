package access

import (
	"context"
	"crypto/subtle"
	"strings"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/store"
)

// sessionLifetime is a working day. A change of groups at the identity provider holds from the next sign-in.
const sessionLifetime = 12 * time.Hour

// Session is a signed-in browser.
type Session struct {
	Identity
	// Secret belongs in a cookie, and CSRF in each form. CSRF derives from Secret, and does not reveal it.
	Secret, CSRF string
}

func sessionOf(c Credential, secret string) *Session {
	return &Session{Identity: c.identity(), Secret: secret, CSRF: digest("csrf", secret)}
}

// CheckCSRF refuses a form that did not come from one of this session's pages.
func (s *Session) CheckCSRF(sent string) error {
	if sent == "" || subtle.ConstantTimeCompare([]byte(sent), []byte(s.CSRF)) != 1 {
		return problem.New(problem.Forbidden, "the form did not come from this session").WithHint("reload the page and try again")
	}
	return nil
}

// Session finds the session whose secret a cookie holds.
func (s *Store) Session(ctx context.Context, secret string) (*Session, error) {
	c, err := s.find(ctx, kindSession, secret)
	if err != nil {
		return nil, err
	}
	return sessionOf(c, secret), nil
}

// SignOut ends a session. It does nothing if there is none.
func (s *Store) SignOut(ctx context.Context, secret string) error {
	_, err := s.db.Exec(ctx, "UPDATE credentials SET ended = $1 WHERE hash = $2 AND ended = 0", s.now().UnixMicro(), digest(kindSession, secret))
	return err
}

// SignInWithLink spends a link's secret. Of several browsers that try at once, one succeeds.
func (s *Store) SignInWithLink(ctx context.Context, secret string) (*Session, error) {
	link, err := s.find(ctx, kindLink, secret)
	if err != nil {
		return nil, err
	}
	spend := func(ctx context.Context, tx store.Querier, r *audit.Record) error {
		// Each start may have printed a first link. Using one ends them all.
		_, err := tx.Exec(ctx, "UPDATE credentials SET ended = $1 WHERE ended = 0 AND (id = $2 OR created_by = $3 AND created_by = $4)",
			r.Time.UnixMicro(), link.ID, link.CreatedBy, product)
		return err
	}
	return s.signIn(ctx, link, s.now().Add(sessionLifetime), "", stillGood(link), spend)
}

// SignInWithToken starts a session that ends no later than the token.
func (s *Store) SignInWithToken(ctx context.Context, secret string) (*Session, error) {
	token, err := s.find(ctx, kindToken, strings.TrimSpace(secret))
	if err != nil {
		return nil, err
	}
	return s.signIn(ctx, token, s.now().Add(min(sessionLifetime, token.Expires.Sub(s.now()))), "", stillGood(token))
}

// stillGood looks again under the log's lock, which every use of a link and every revocation holds.
func stillGood(c Credential) audit.Step {
	return func(ctx context.Context, tx store.Querier, _ *audit.Record) error {
		ended, err := store.Value[int64](ctx, tx, "SELECT ended FROM credentials WHERE id = $1", c.ID)
		if err == nil && ended != 0 {
			return turnAway("ask an admin for another", "the %s has just been used or revoked", c.Kind)
		}
		return err
	}
}

func (s *Store) signIn(ctx context.Context, from Credential, until time.Time, subject string, steps ...audit.Step) (*Session, error) {
	c := Credential{Kind: kindSession, Name: from.Name, Role: from.Role, Via: from.Via, Parent: from.ID, Expires: until}
	issued, err := s.issue(service.WithActor(ctx, c.Name), "sign in", c, subject, steps...)
	if err != nil {
		return nil, err
	}
	return sessionOf(issued.Credential, issued.Secret), nil
}
