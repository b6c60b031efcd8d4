package access

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/store"
	"github.com/costwright/costwright/internal/version"
)

// Store keeps credentials in the database, so that every replica knows them and a revocation holds at once.
type Store struct {
	db  *store.DB
	log *audit.Log
	now func() time.Time
}

// New keeps credentials in a service's database.
func New(s *service.Service) *Store { return &Store{db: s.DB(), log: s.Log(), now: time.Now} }

// The kinds of credential. A secret of one kind is never accepted as another.
const (
	kindToken   = "token"
	kindLink    = "link"
	kindSession = "session"
)

// Credential is a token, a one-time link or a browser's session, without its secret.
type Credential struct {
	ID    string `json:"id"`
	Kind  string `json:"kind"`
	Name  string `json:"name"`
	Role  Role   `json:"role"`
	Label string `json:"label,omitempty"`
	// Via is how its holder is known.
	Via       string    `json:"via"`
	CreatedBy string    `json:"created_by"`
	Created   time.Time `json:"created"`
	Expires   time.Time `json:"expires"`
	// Ended is when it was revoked, or a link was used.
	Ended time.Time `json:"ended,omitzero"`
	// Parent is the token or link that a session came from. Revoking that ends the session.
	Parent string `json:"parent,omitempty"`
}

func (c Credential) identity() Identity {
	return Identity{Name: c.Name, Role: c.Role, Via: c.Via, Credential: c.ID, Expires: c.Expires}
}

// Issued is a new credential. Its secret is not kept, and cannot be shown again.
type Issued struct {
	Credential
	Secret string `json:"secret"`
}

// ErrUnauthenticated is behind every refusal of a secret that is missing, unknown, expired or revoked.
var ErrUnauthenticated error = problem.New(problem.Forbidden, "nobody is signed in")

type unauthenticated struct{ *problem.Problem }

func (u unauthenticated) Unwrap() []error { return []error{u.Problem, ErrUnauthenticated} }

func turnAway(hint, format string, args ...any) error {
	return unauthenticated{problem.New(problem.Forbidden, format, args...).WithHint("%s", hint)}
}

// digest needs no salt or stretching, since a secret has 130 random bits.
func digest(purpose, secret string) string {
	sum := sha256.Sum256([]byte(purpose + "\x00" + secret))
	return hex.EncodeToString(sum[:])
}

const columns = "id, kind, name, role, label, via, created_by, created, expires, ended, parent"

func scanCredential(row store.Row) (c Credential, err error) {
	var role string
	var created, expires, ended int64
	err = row.Scan(&c.ID, &c.Kind, &c.Name, &role, &c.Label, &c.Via, &c.CreatedBy, &created, &expires, &ended, &c.Parent)
	c.Role, c.Created, c.Expires = Role(role), time.UnixMicro(created).UTC(), time.UnixMicro(expires).UTC()
	if ended != 0 {
		c.Ended = time.UnixMicro(ended).UTC()
	}
	return c, err
}

// find returns the credential with a secret, if it is still good.
func (s *Store) find(ctx context.Context, kind, secret string) (Credential, error) {
	hint := map[string]string{
		kindToken: "ask an admin for a new one", kindLink: "an admin can make another with `engine token link`", kindSession: "sign in again",
	}[kind]
	if secret == "" {
		return Credential{}, turnAway(hint, "there is no %s", kind)
	}
	c, err := store.One(ctx, s.db, scanCredential, "SELECT "+columns+" FROM credentials WHERE hash = $1", digest(kind, secret))
	switch {
	case errors.Is(err, store.ErrNoRows):
		err = turnAway(hint, "this server does not know the %s", kind)
	case err != nil:
	case !c.Ended.IsZero() && kind == kindLink:
		err = turnAway(hint, "the link has been used or revoked")
	case !c.Ended.IsZero():
		err = turnAway(hint, "the %s was revoked on %s", kind, c.Ended.Format(time.DateOnly))
	case !s.now().Before(c.Expires):
		err = turnAway(hint, "the %s expired on %s", kind, c.Expires.Format(time.DateOnly))
	default:
		return c, nil
	}
	return Credential{}, err
}

// issue stores a credential, in the transaction that logs it.
func (s *Store) issue(ctx context.Context, action string, c Credential, subject string, also ...audit.Step) (*Issued, error) {
	c.ID, c.CreatedBy = audit.NewID(), service.Actor(ctx)
	c.Created, c.Expires = s.now().UTC().Truncate(time.Microsecond), c.Expires.UTC().Truncate(time.Microsecond)
	// The prefix lets a scanner recognise a secret that has leaked.
	secret := "cw" + c.Kind[:1] + "_" + rand.Text()
	insert := func(ctx context.Context, tx store.Querier, _ *audit.Record) error {
		_, err := tx.Exec(ctx, "INSERT INTO credentials (hash, "+columns+") VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, 0, $11)",
			digest(c.Kind, secret), c.ID, c.Kind, c.Name, string(c.Role), c.Label, c.Via, store.Text(c.CreatedBy),
			c.Created.UnixMicro(), c.Expires.UnixMicro(), c.Parent)
		return err
	}
	if err := s.record(ctx, c.Name, event{Action: action, Credentials: []Credential{c}, Subject: subject}, append(also, insert)...); err != nil {
		return nil, err
	}
	return &Issued{Credential: c, Secret: secret}, nil
}

// KindAccess is the kind of this package's records in the log.
const KindAccess = "access"

// event is the body of such a record. It holds neither a secret nor its digest.
type event struct {
	Action      string       `json:"action"`
	Credentials []Credential `json:"credentials"`
	// Subject is the identity provider's own name for the person.
	Subject string `json:"subject,omitempty"`
}

func (s *Store) record(ctx context.Context, name string, e event, steps ...audit.Step) error {
	body, err := json.Marshal(e)
	if err != nil {
		return err
	}
	return s.log.Append(ctx, &audit.Record{Body: body, Header: audit.Header{
		ID: audit.NewID(), Actor: service.Actor(ctx), Kind: KindAccess, Outcome: audit.OK, Engine: version.String(), Name: e.Action + ": " + name,
	}}, steps...)
}
