package access

import (
	"context"
	"net/url"
	"time"

	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/store"
)

// LinkPath is the page that a one-time link opens.
const LinkPath = "/sign-in/link"

// LinkURL is the address of a link's secret on a server.
func LinkURL(server *url.URL, secret string) string {
	link := server.JoinPath(LinkPath)
	link.RawQuery = url.Values{"code": {secret}}.Encode()
	return link.String()
}

// CreateLink makes the secret of a link that signs one browser in, once.
func (s *Store) CreateLink(ctx context.Context, request TokenRequest) (*Issued, error) {
	if err := Who(ctx).Need(Administer); err != nil {
		return nil, err
	}
	c, err := s.draft(request, day, 7*day)
	if err != nil {
		return nil, err
	}
	c.Kind, c.Via = kindLink, ViaLink
	return s.issue(ctx, "create link", c, "")
}

// FirstLink makes an admin's link on a database's first start, and on later ones for as long as nobody has had any
// other way in. Otherwise it returns nil.
func (s *Store) FirstLink(ctx context.Context) (*Issued, error) {
	settled, err := store.Value[bool](ctx, s.db, `SELECT EXISTS (SELECT 1 FROM credentials WHERE created_by = $1)
		AND EXISTS (SELECT 1 FROM credentials WHERE created_by <> $1)`, product)
	if err != nil || settled {
		return nil, err
	}
	c := Credential{Kind: kindLink, Via: ViaLink, Name: "admin", Role: Admin, Label: "first start", Expires: s.now().Add(time.Hour)}
	return s.issue(service.WithActor(ctx, product), "create link", c, "")
}
