package access

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"sync/atomic"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"github.com/costwright/costwright/engine/problem"
)

// CallbackPath is where the identity provider sends a browser back.
const CallbackPath = "/sign-in/callback"

// SSOOptions describes an OpenID Connect provider, and this server's registration with it.
type SSOOptions struct {
	Issuer, ClientID, ClientSecret string
	// PublicURL is the server's address as browsers know it.
	PublicURL *url.URL
	// Scopes are asked for beside openid. The default is email and profile.
	Scopes []string
	// NameClaim defaults to email, and GroupsClaim to groups. A dot reaches into an object.
	NameClaim, GroupsClaim string
	// Roles maps groups to roles. A person gets the highest of their groups', and with none is turned away.
	Roles map[string]Role
}

// SSO signs people in through OpenID Connect.
type SSO struct {
	store    *Store
	options  SSOOptions
	client   *http.Client
	provider atomic.Pointer[oidc.Provider]
}

// SSO checks the options. The provider is first called at sign-in, so that a server starts while it is down.
func (s *Store) SSO(options SSOOptions) (*SSO, error) {
	issuer, err := url.Parse(options.Issuer)
	switch {
	case err != nil || issuer.Host == "" || issuer.Scheme != "https" && (issuer.Scheme != "http" || !IsLoopback(issuer.Hostname())):
		return nil, problem.New(problem.Invalid, "the OpenID Connect issuer must be an https:// address")
	case options.ClientID == "":
		return nil, problem.New(problem.Missing, "OpenID Connect needs a client id").WithHint("give --oidc-client-id")
	case len(options.Roles) == 0:
		return nil, problem.New(problem.Missing, "no group has a role, so nobody could sign in").WithHint("give --oidc-role GROUP=ROLE")
	}
	options.NameClaim, options.GroupsClaim = cmp.Or(options.NameClaim, "email"), cmp.Or(options.GroupsClaim, "groups")
	if len(options.Scopes) == 0 {
		options.Scopes = []string{"email", "profile"}
	}
	return &SSO{store: s, options: options, client: &http.Client{Timeout: 15 * time.Second}}, nil
}

// IsLoopback reports whether a host is this machine, so that plain HTTP to it crosses no network.
func IsLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && address.IsLoopback()
}

func (o *SSO) discover(ctx context.Context) (*oidc.Provider, *oauth2.Config, error) {
	provider := o.provider.Load()
	if provider == nil {
		var err error
		if provider, err = oidc.NewProvider(oidc.ClientContext(ctx, o.client), o.options.Issuer); err != nil {
			return nil, nil, providerDown(err)
		}
		o.provider.Store(provider)
	}
	return provider, &oauth2.Config{
		ClientID: o.options.ClientID, ClientSecret: o.options.ClientSecret, Endpoint: provider.Endpoint(),
		RedirectURL: o.options.PublicURL.JoinPath(CallbackPath).String(), Scopes: append([]string{oidc.ScopeOpenID}, o.options.Scopes...),
	}, nil
}

func providerDown(err error) error {
	return problem.New(problem.Unavailable, "the identity provider cannot be used: %.300s", err).WithHint("try again, and tell an admin if it goes on")
}

// Begin gives the provider's page, and a secret for the browser to keep in a cookie until it comes back. The state, the
// nonce and the PKCE verifier derive from that secret, so any replica can finish, and only for that browser.
func (o *SSO) Begin(ctx context.Context) (redirect, attempt string, err error) {
	_, config, err := o.discover(ctx)
	if err != nil {
		return "", "", err
	}
	attempt = rand.Text()
	return config.AuthCodeURL(digest("state", attempt), oidc.Nonce(digest("nonce", attempt)), oauth2.S256ChallengeOption(digest("pkce", attempt))), attempt, nil
}

// Finish takes the query that the browser came back with, and starts a session.
func (o *SSO) Finish(ctx context.Context, attempt string, query url.Values) (*Session, error) {
	const again = "start again from the sign-in page"
	if attempt == "" || subtle.ConstantTimeCompare([]byte(query.Get("state")), []byte(digest("state", attempt))) != 1 {
		return nil, turnAway(again, "this sign-in was not started in this browser, or took too long")
	}
	if refusal := query.Get("error"); refusal != "" {
		return nil, turnAway(again, "the identity provider refused: %.200s", cmp.Or(query.Get("error_description"), refusal))
	}
	provider, config, err := o.discover(ctx)
	if err != nil {
		return nil, err
	}
	granted, err := config.Exchange(oidc.ClientContext(ctx, o.client), query.Get("code"), oauth2.VerifierOption(digest("pkce", attempt)))
	if refusal, ok := errors.AsType[*oauth2.RetrieveError](err); ok && refusal.ErrorCode != "" {
		return nil, turnAway(again, "the identity provider refused the code: %.200s", refusal.ErrorCode)
	} else if err != nil {
		return nil, providerDown(err)
	}
	raw, _ := granted.Extra("id_token").(string)
	token, err := provider.Verifier(&oidc.Config{ClientID: o.options.ClientID}).Verify(ctx, raw)
	if err != nil {
		return nil, turnAway(again, "the identity provider's answer does not verify: %.300s", err)
	}
	var claims map[string]any
	if token.Nonce != digest("nonce", attempt) || token.Claims(&claims) != nil {
		return nil, turnAway(again, "the identity provider's answer belongs to another sign-in")
	}
	person, err := o.person(claims)
	if err != nil {
		return nil, err
	}
	return o.store.signIn(ctx, person, o.store.now().Add(sessionLifetime), token.Subject)
}

// person reads a name and a role from verified claims.
func (o *SSO) person(claims map[string]any) (Credential, error) {
	stated, _ := claim(claims, o.options.NameClaim).(string)
	name, err := canonicalName(stated)
	if err != nil {
		return Credential{}, turnAway("an admin can choose another claim with --oidc-name-claim",
			"the identity provider gave no usable name in the claim %q", o.options.NameClaim)
	}
	// Some providers leave this claim out, and some send it as text.
	if verified := claims["email_verified"]; o.options.NameClaim == "email" && (verified == false || verified == "false") {
		return Credential{}, turnAway("verify it with the identity provider", "the address %s has not been verified", name)
	}
	stating := claim(claims, o.options.GroupsClaim)
	groups, several := stating.([]any)
	if !several {
		groups = []any{stating}
	}
	var role Role
	for _, group := range groups {
		if text, ok := group.(string); ok && o.options.Roles[text].rank() > role.rank() {
			role = o.options.Roles[text]
		}
	}
	if role == "" {
		return Credential{}, turnAway("ask an admin to add you to one", "%s is in no group that has a role here", name)
	}
	return Credential{Name: name, Role: role, Via: ViaSSO}, nil
}

// claim looks for the whole name first, because some claims are named by a URL.
func claim(claims map[string]any, name string) any {
	if value, ok := claims[name]; ok {
		return value
	}
	first, rest, _ := strings.Cut(name, ".")
	if inner, ok := claims[first].(map[string]any); ok {
		return claim(inner, rest)
	}
	return nil
}
