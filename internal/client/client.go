// Package client calls a server's API with the same methods, results and errors as the service has.
package client

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/tls"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/api"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/version"
)

// Client is one server, as the holder of one token sees it.
type Client struct {
	server *url.URL
	token  string
	http   *http.Client
}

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

const (
	tries      = 3
	firstPause = 200 * time.Millisecond
)

// call performs an operation. It tries again only where that cannot do anything twice.
func call[Q, R any](ctx context.Context, c *Client, operation api.Operation[Q, R], request Q) (response R, err error) {
	encoded, err := operation.Encode(request)
	if err != nil {
		return response, err
	}
	header, repeatable := http.Header{}, operation.Method == http.MethodGet
	if operation.Route == api.Estimate.Route {
		header.Set(api.KeyHeader, rand.Text())
		repeatable = true
	}
	for try := 1; ; try++ {
		answer, err := c.send(ctx, operation.Route, encoded, header)
		if err == nil {
			if response, err = operation.Decode(answer.header, answer.body); err != nil {
				err = c.notOurs("an answer that cannot be read")
			}
			return response, err
		}
		_, unanswered := errors.AsType[lost](err)
		if again := answer.status == http.StatusTooManyRequests || unanswered && repeatable; !again || try == tries {
			return response, err
		}
		select {
		case <-time.After(firstPause << (2 * (try - 1))):
		case <-ctx.Done():
			return response, ctx.Err()
		}
	}
}

type answer struct {
	status int
	header http.Header
	body   []byte
}

// send makes one try.
func (c *Client) send(ctx context.Context, route *api.Route, encoded api.Encoded, header http.Header) (answer, error) {
	request, err := http.NewRequestWithContext(ctx, route.Method, c.server.String()+encoded.Target, bytes.NewReader(encoded.Body))
	if err != nil {
		return answer{}, err
	}
	request.Header = header
	header.Set("Authorization", "Bearer "+c.token)
	header.Set("User-Agent", "costwright/"+version.String())
	if encoded.ContentType != "" {
		header.Set("Content-Type", encoded.ContentType)
	}
	if len(encoded.Body) > 1<<20 {
		// Otherwise a refusal may be lost when the server hangs up on the rest.
		header.Set("Expect", "100-continue")
	}
	if route.Long {
		header.Set("Accept", api.EventsType)
	}
	response, err := c.http.Do(request)
	if err != nil {
		return answer{}, c.unanswered(err)
	}
	defer response.Body.Close()
	a := answer{status: response.StatusCode, header: response.Header}
	if a.header.Get("Content-Type") == api.EventsType {
		a.body, err = c.follow(ctx, response.Body)
		return a, err
	}
	if a.body, err = io.ReadAll(response.Body); err != nil {
		return a, c.unanswered(err)
	}
	return a, c.failure(a)
}

func (c *Client) failure(a answer) error {
	var failure api.Failure
	switch {
	case a.header.Get("Content-Type") == api.FailureType && json.Unmarshal(a.body, &failure) == nil && len(failure.Problems) > 0:
		return failure.Err()
	case a.status >= http.StatusBadGateway && a.status <= http.StatusGatewayTimeout:
		return c.unanswered(errors.New("a proxy before it said " + http.StatusText(a.status)))
	case a.header.Get("Location") != "":
		return c.notOurs("a redirect to " + problem.Shorten(a.header.Get("Location")))
	case a.status != http.StatusOK:
		return c.notOurs("the status " + http.StatusText(a.status))
	case a.header.Get(api.VersionHeader) == "":
		// Any JSON object would otherwise be read as a result of all zeros.
		return c.notOurs("an answer that is not Costwright's")
	}
	return nil
}

// follow passes on a long operation's progress, and returns its result.
func (c *Client) follow(ctx context.Context, events io.Reader) ([]byte, error) {
	for decoder := json.NewDecoder(events); ; {
		var event api.Event
		switch err := decoder.Decode(&event); {
		case err != nil:
			return nil, c.unanswered(err)
		case event.Failure != nil:
			return nil, event.Failure.Err()
		case event.Result != nil:
			return event.Result, nil
		case event.Progress != nil:
			service.ProgressOf(ctx)(event.Progress.Done, event.Progress.Total)
		}
	}
}

// lost is a request that had no answer, and so may or may not have been carried out.
type lost struct{ *problem.Problem }

func (l lost) Unwrap() error { return l.Problem }

func (c *Client) unanswered(err error) error {
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		err = wrapped.Err
	}
	p := problem.New(problem.Unavailable, "server %s did not answer: %v", c.server, err)
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
		return p.WithHint("add its issuer to this machine's trusted certificates, or name that file in SSL_CERT_FILE")
	}
	return lost{p.WithHint("check the address, and that it is running; `engine audit list` shows whether a change was made")}
}

func (c *Client) notOurs(what string) error {
	return problem.New(problem.Unavailable, "server %s gave %s", c.server, what).WithHint("check that this is the address of a Costwright server")
}
