package access

import (
	"context"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

// How a person showed who they are.
const (
	ViaToken    = "token"
	ViaLink     = "link"
	ViaSSO      = "sso"
	ViaDatabase = "database"
)

// Identity is who is calling. The zero value may do nothing.
type Identity struct {
	Name string `json:"name"`
	Role Role   `json:"role"`
	Via  string `json:"via"`
	// Credential is the id of the token or session.
	Credential string    `json:"credential,omitempty"`
	Expires    time.Time `json:"expires,omitzero"`
}

// Owner is somebody who holds the database's own credentials, whom no role could restrain.
func Owner(name string) Identity { return Identity{Name: name, Role: Admin, Via: ViaDatabase} }

// Can reports whether the person has a permission.
func (who Identity) Can(p Permission) bool { return who.Role.Can(p) }

// Need refuses a person who lacks a permission.
func (who Identity) Need(p Permission) error {
	switch {
	case who.Can(p):
		return nil
	case who.Role == "":
		return ErrUnauthenticated
	}
	return problem.New(problem.Forbidden, "%s has the role %s, and may not %s", who.Name, who.Role, p).
		WithHint("ask an admin for the role %s", p.LeastRole())
}

type identityKey struct{}

// With says who is calling, to this package and to the log.
func With(ctx context.Context, who Identity) context.Context {
	return service.WithActor(context.WithValue(ctx, identityKey{}, who), who.Name)
}

// Who is calling.
func Who(ctx context.Context) Identity {
	who, _ := ctx.Value(identityKey{}).(Identity)
	return who
}

const (
	longestName = 254 // that of an email address
	// product is the actor of what the engine does by itself.
	product = "costwright"
)

// canonicalName gives every way of typing one name the same spelling.
func canonicalName(text string) (string, error) {
	name := strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(text))), " ")
	refuse := func(code problem.Code, why string) (string, error) {
		return "", problem.New(code, "%s", why).In("", "name").WithHint("use the person's email address, or a program's name")
	}
	switch {
	case name == "":
		return refuse(problem.Missing, "a name is needed")
	case len(name) > longestName:
		return refuse(problem.Limit, "the name is longer than 254 bytes")
	case !utf8.ValidString(text) || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) }):
		return refuse(problem.Invalid, "the name has a character that cannot be seen")
	case name == product:
		return refuse(problem.Invalid, "the log keeps this name for the engine itself")
	}
	return name, nil
}
