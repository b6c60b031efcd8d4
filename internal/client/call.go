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
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/api"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/version"
)

// call performs an operation that answers in JSON.
func call[Q, R any](ctx context.Context, c *Client, operation api.Operation[Q, R], request Q) (response R, err error) {
	err = exchange(ctx, c, operation, request, func(answer *http.Response) error {
		decoder := json.NewDecoder(answer.Body)
		if answer.Header.Get("Content-Type") == api.EventsType {
			return c.follow(ctx, decoder, &response)
		}
		return c.unanswered(decoder.Decode(&response))
	})
	return response, err
}

// follow passes on a long operation's progress until its result comes.
func (c *Client) follow(ctx context.Context, events *json.Decoder, result any) error {
	for {
		var event api.Event
		switch err := events.Decode(&event); {
		case err != nil:
			return c.unanswered(err)
		case event.Failure != nil:
			return event.Failure.Err()
		case event.Result != nil:
			return json.Unmarshal(event.Result, result)
		case event.Progress != nil:
			service.ProgressOf(ctx)(event.Progress.Done, event.Progress.Total)
		}
	}
}

const (
	tries      = 3
	firstPause = 200 * time.Millisecond
)

// exchange sends a request and has a good answer read. It tries again only where that cannot do anything twice.
func exchange[Q, R any](ctx context.Context, c *Client, operation api.Operation[Q, R], request Q, read func(*http.Response) error) error {
	encoded, err := operation.Encode(request)
	if err != nil {
		return err
	}
	key := ""
	if operation.Route == api.Estimate.Route {
		key = rand.Text()
	}
	for try := 1; ; try++ {
		status, err := c.send(ctx, operation.Route, encoded, key, read)
		_, unanswered := errors.AsType[lost](err)
		if again := status == http.StatusTooManyRequests || unanswered && (key != "" || operation.Method == http.MethodGet); !again || try == tries {
			return err
		}
		pause(ctx, firstPause<<(2*(try-1)))
	}
}

func pause(ctx context.Context, length time.Duration) {
	select {
	case <-time.After(length):
	case <-ctx.Done():
	}
}

// send makes one try.
func (c *Client) send(ctx context.Context, route *api.Route, encoded api.Encoded, key string, read func(*http.Response) error) (status int, err error) {
	request, err := http.NewRequestWithContext(ctx, route.Method, c.server.String()+encoded.Target, bytes.NewReader(encoded.Body))
	if err != nil {
		return 0, err
	}
	request.Header.Set("Authorization", "Bearer "+c.token)
	request.Header.Set("User-Agent", "costwright/"+version.String())
	if key != "" {
		request.Header.Set(api.KeyHeader, key)
	}
	if encoded.ContentType != "" {
		request.Header.Set("Content-Type", encoded.ContentType)
	}
	if len(encoded.Body) > 1<<20 {
		// The server can then refuse it before it is sent.
		request.Header.Set("Expect", "100-continue")
	}
	if route.HasEvents() {
		request.Header.Set("Accept", api.EventsType)
	}
	answer, err := c.http.Do(request)
	if err != nil {
		return 0, c.unanswered(err)
	}
	defer answer.Body.Close()
	if err = c.failure(answer); err == nil {
		err = read(answer)
	}
	return answer.StatusCode, err
}

func (c *Client) failure(answer *http.Response) error {
	var failure api.Failure
	notOurs := func(what string) error {
		return problem.New(problem.Unavailable, "server %s gave %s", c.server, what).WithHint("check that this is the address of a Costwright server")
	}
	switch header, status := answer.Header, answer.StatusCode; {
	case header.Get("Content-Type") == api.FailureType && json.NewDecoder(answer.Body).Decode(&failure) == nil && len(failure.Problems) > 0:
		return failure.Err()
	case status >= http.StatusBadGateway && status <= http.StatusGatewayTimeout:
		return c.unanswered(errors.New("a proxy before it said " + answer.Status))
	case header.Get("Location") != "":
		return notOurs("a redirect to " + problem.Shorten(header.Get("Location")))
	case status != http.StatusOK:
		return notOurs("the status " + answer.Status)
	case header.Get(api.VersionHeader) == "":
		// Any JSON object would otherwise be read as a result of all zeros.
		return notOurs("an answer that is not Costwright's")
	}
	return nil
}

// lost is a request that had no answer, and so may or may not have been carried out.
type lost struct{ *problem.Problem }

func (l lost) Unwrap() error { return l.Problem }

func (c *Client) unanswered(err error) error {
	if err == nil {
		return nil
	}
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		err = wrapped.Err
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the connection broke")
	}
	p := problem.New(problem.Unavailable, "server %s did not answer: %v", c.server, err)
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
		return p.WithHint("add its issuer to this machine's trusted certificates, or name that file in SSL_CERT_FILE")
	}
	return lost{p.WithHint("check the address, and that it is running; `engine audit list` shows whether a change was made")}
}
