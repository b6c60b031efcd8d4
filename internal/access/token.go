package access

import (
	"cmp"
	"context"
	"strconv"
	"strings"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/store"
)

const (
	day          = 24 * time.Hour
	longestLabel = 200
)

// TokenRequest asks for a token or a sign-in link.
type TokenRequest struct {
	// Name is the person or program that will hold it.
	Name string `json:"name"`
	Role Role   `json:"role"`
	// Label tells one of a person's tokens from another.
	Label string `json:"label,omitempty"`
	// Lifetime is such as 90d or 12h.
	Lifetime string `json:"lifetime,omitempty"`
}

// Authenticate says who holds a bearer token.
func (s *Store) Authenticate(ctx context.Context, token string) (Identity, error) {
	c, err := s.find(ctx, kindToken, token)
	return c.identity(), err
}

// CreateToken makes a bearer token. An admin may make any. Others may make one in their own name and up to their own
// role, for 30 days at most, and not with another token: access must run out once they can no longer sign in.
func (s *Store) CreateToken(ctx context.Context, request TokenRequest) (*Issued, error) {
	who := Who(ctx)
	usual, longest := 90*day, 730*day
	if !who.Can(Administer) {
		usual, longest = 30*day, 30*day
	}
	c, err := s.draft(request, usual, longest)
	own := (who.Via == ViaSSO || who.Via == ViaLink) && (err != nil || c.Name == who.Name && c.Role.rank() <= who.Role.rank())
	if refusal := who.Need(Administer); refusal != nil && !own {
		return nil, refusal
	}
	if err != nil {
		return nil, err
	}
	c.Kind, c.Via = kindToken, ViaToken
	return s.issue(ctx, "create token", c, "")
}

// draft checks a request.
func (s *Store) draft(request TokenRequest, usual, longest time.Duration) (Credential, error) {
	var problems problem.List
	name, err := canonicalName(request.Name)
	problems.Add(err)
	role, err := ParseRole(string(request.Role))
	problems.Add(err)
	lifetime, err := parseLifetime(request.Lifetime, longest)
	problems.Add(err)
	if len(request.Label) > longestLabel {
		problems.Add(problem.New(problem.Limit, "the label is longer than %d bytes", longestLabel).In("", "label"))
	}
	return Credential{Name: name, Role: role, Label: store.Text(request.Label), Expires: s.now().Add(cmp.Or(lifetime, usual))}, problems.Err()
}

// parseLifetime gives 0 for no text.
func parseLifetime(text string, longest time.Duration) (time.Duration, error) {
	if text = strings.TrimSpace(text); text == "" {
		return 0, nil
	}
	lifetime, err := time.ParseDuration(text)
	if number, ok := strings.CutSuffix(text, "d"); ok {
		var days uint64
		days, err = strconv.ParseUint(number, 10, 16)
		lifetime = time.Duration(days) * day
	}
	if err != nil || lifetime <= 0 || lifetime > longest {
		return 0, problem.New(problem.Invalid, "%q is not a lifetime of up to %d days", problem.Shorten(text), longest/day).
			In("", "lifetime").WithHint("write it as 7d, 12h or 30m")
	}
	return lifetime, nil
}

// TokensRequest asks for a page of credentials.
type TokensRequest struct {
	Name string `json:"name,omitempty"`
	// All includes those that have expired or ended.
	All bool `json:"all,omitempty"`
	// Before is the Next of the page before.
	Before string `json:"before,omitempty"`
	Limit  int    `json:"limit,omitempty"`
}

// TokenPage is part of a list of credentials, newest first.
type TokenPage struct {
	Credentials []Credential `json:"credentials"`
	Next        string       `json:"next,omitempty"`
}

// Tokens lists tokens, links and sessions: everybody's to an admin, and to others their own.
func (s *Store) Tokens(ctx context.Context, request TokensRequest) (*TokenPage, error) {
	name, err := reach(Who(ctx), request.Name)
	if err != nil {
		return nil, err
	}
	limit := 100
	if request.Limit > 0 {
		limit = min(request.Limit, 1000)
	}
	found, err := store.All(ctx, s.db, scanCredential, "SELECT "+columns+` FROM credentials
		WHERE ($1 = '' OR name = $1) AND ($2 OR ended = 0 AND expires > $3)
		AND ($4 = '' OR (created, id) < (SELECT created, id FROM credentials WHERE id = $4))
		ORDER BY created DESC, id DESC LIMIT $5`, name, request.All, s.now().UnixMicro(), store.Text(request.Before), limit+1)
	if err != nil {
		return nil, err
	}
	page := &TokenPage{Credentials: append([]Credential{}, found...)}
	if len(found) > limit {
		page.Credentials, page.Next = found[:limit], found[limit-1].ID
	}
	return page, nil
}

// reach is whose credentials a person is dealing with. Empty means everybody's.
func reach(who Identity, asked string) (name string, err error) {
	if err := who.Need(Read); err != nil {
		return "", err
	}
	if asked != "" {
		if name, err = canonicalName(asked); err != nil {
			return "", err
		}
	}
	if who.Can(Administer) {
		return name, nil
	}
	if name != "" && name != who.Name {
		return "", who.Need(Administer)
	}
	return who.Name, nil
}

// RevokeRequest names one credential, or a person and so all of theirs.
type RevokeRequest struct {
	ID   string `json:"id,omitempty"`
	Name string `json:"name,omitempty"`
}

// Revoked lists what a revocation ended.
type Revoked struct {
	Credentials []Credential `json:"credentials"`
}

// Revoke ends credentials, and the sessions that came from them. Only an admin may end another person's.
func (s *Store) Revoke(ctx context.Context, request RevokeRequest) (*Revoked, error) {
	name, err := reach(Who(ctx), request.Name)
	if err != nil {
		return nil, err
	}
	id := store.Text(strings.TrimSpace(request.ID))
	if (id == "") == (request.Name == "") {
		return nil, problem.New(problem.Invalid, "name either one credential's id or one person").WithHint("`engine token list` shows both")
	}
	const chosen = "ended = 0 AND expires > $1 AND ($2 = '' OR name = $2) AND ($3 = '' OR id = $3 OR parent = $3)"
	now := s.now().UTC().Truncate(time.Microsecond)
	found, err := store.All(ctx, s.db, scanCredential, "SELECT "+columns+" FROM credentials WHERE "+chosen+" ORDER BY created", now.UnixMicro(), name, id)
	if err != nil {
		return nil, err
	}
	if len(found) == 0 {
		return nil, problem.New(problem.NotFound, "%q has no token, link or session that is still good", problem.Shorten(cmp.Or(id, name))).
			WithHint("`engine token list` shows those that are")
	}
	for i := range found {
		found[i].Ended = now
	}
	err = s.record(ctx, found[0].Name, event{Action: "revoke", Credentials: found}, func(ctx context.Context, tx store.Querier, _ *audit.Record) error {
		_, err := tx.Exec(ctx, "UPDATE credentials SET ended = $1 WHERE "+chosen, now.UnixMicro(), name, id)
		return err
	})
	if err != nil {
		return nil, err
	}
	return &Revoked{Credentials: found}, nil
}
