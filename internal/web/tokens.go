package web

import (
	"github.com/costwright/costwright/internal/access"
)

type tokensPage struct {
	Faults faults
	// Issued has just been made, and Secret is how to use it.
	Issued      *access.Issued
	Secret      string
	Credentials []access.Credential
	Next        string
	// Form is empty for somebody who may make no token.
	Form []field
}

func (v *visit) tokensPage() error { return v.showTokens(nil, nil) }

func (v *visit) showTokens(issued *access.Issued, fault error) error {
	list, err := v.Access.Tokens(v.ctx, access.TokensRequest{Before: v.value("after")})
	if err != nil {
		return err
	}
	page := tokensPage{Faults: v.faults(fault), Issued: issued, Credentials: list.Credentials}
	if list.Next != "" {
		page.Next = link("/tokens", "after", list.Next)
	}
	if issued != nil {
		if page.Secret = issued.Secret; issued.Via == access.ViaLink {
			page.Secret = access.LinkURL(v.PublicURL, issued.Secret)
		}
	}
	if v.session.Can(access.Administer) || v.session.Via != access.ViaToken {
		page.Form = v.tokenFields(page.Faults)
	}
	v.w.Header().Set("Cache-Control", "no-store")
	return v.render(statusOf(fault), "tokens", page)
}

func (v *visit) tokenFields(list faults) []field {
	role := field{Name: "role", Label: "Role", Value: string(access.Viewer)}
	for _, r := range access.Roles() {
		if role.Options = append(role.Options, option{string(r), string(r)}); r == v.session.Role {
			break
		}
	}
	name := field{Name: "name", Label: "For", Required: true, Hint: "A person's email address, or a program's name"}
	if !v.session.Can(access.Administer) {
		name = field{Name: "name", Label: "For", Options: []option{{v.session.Name, v.session.Name}}}
	}
	return []field{
		v.field(list, name), v.field(list, role),
		v.field(list, field{Name: "label", Label: "Label", Hint: "Optional. Tells one token from another"}),
		v.field(list, field{Name: "lifetime", Label: "Lifetime", Hint: "Optional. Such as 7d or 12h"}),
	}
}

func (v *visit) tokenRequest() access.TokenRequest {
	return access.TokenRequest{Name: v.value("name"), Role: access.Role(v.value("role")), Label: v.value("label"), Lifetime: v.value("lifetime")}
}

func (v *visit) createToken() error {
	return v.showTokens(v.Access.CreateToken(v.ctx, v.tokenRequest()))
}

func (v *visit) createLink() error { return v.showTokens(v.Access.CreateLink(v.ctx, v.tokenRequest())) }

func (v *visit) revokeToken() error {
	if _, err := v.Access.Revoke(v.ctx, access.RevokeRequest{ID: v.id()}); err != nil {
		return v.showTokens(nil, err)
	}
	v.redirect("/tokens")
	return nil
}
