// Package client calls a server's API with the same methods, results and errors as the service has.
package client

import (
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
)

// Client is one server, as the holder of one token sees it.
type Client struct {
	server *url.URL
	token  string
	http   *http.Client
}

// transport gives a busy server longer than the usual second to refuse a large request before it is sent.
var transport = func() *http.Transport {
	t := http.DefaultTransport.(*http.Transport).Clone()
	t.ExpectContinueTimeout = 10 * time.Second
	return t
}()

// New checks the address and the token's form. It calls nothing.
func New(server, token string) (*Client, error) {
	address, err := url.Parse(strings.TrimRight(strings.TrimSpace(server), "/"))
	if err != nil || address.Scheme != "http" && address.Scheme != "https" || address.Host == "" || address.User != nil || address.RawQuery+address.Fragment != "" {
		// The text is not repeated, because it may hold a password.
		return nil, problem.New(problem.Invalid, "the server's address cannot be used").WithHint("write it as https://costs.example.com")
	}
	if token = strings.TrimSpace(token); token == "" {
		return nil, problem.New(problem.Missing, "a server needs a token").WithHint("set ENGINE_TOKEN; an admin makes one with `engine token create`")
	}
	if strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return nil, problem.New(problem.Invalid, "the token has a character that no token has").WithHint("copy it again")
	}
	return &Client{server: address, token: token, http: &http.Client{
		Transport: transport,
		// Following a redirect would turn a POST into a GET, or take the token elsewhere.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}, nil
}

// URL is the server's address.
func (c *Client) URL() *url.URL { return c.server }

// Exposed reports whether the token would cross a network unencrypted.
func (c *Client) Exposed() bool {
	return c.server.Scheme == "http" && !access.IsLoopback(c.server.Hostname())
}
