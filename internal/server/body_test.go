package server_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/client"
	"github.com/costwright/costwright/internal/server"
	"github.com/costwright/costwright/internal/service"
)

func TestABodyPastTheLimitIsRefused(t *testing.T) {
	s := start(t, "", func(o *server.Options, _ *server.Listening) {
		o.Limits.MaxBody = 2000
		o.Pages = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { fmt.Fprint(w, r.ParseForm()) })
	})
	c := s.as("estimator", access.Estimator)
	atTheLimit := plant + strings.Repeat("\n", 2000-len(plant))
	c.do("POST /v1/estimates", atTheLimit).want(200)
	c.do("POST /v1/estimates", atTheLimit+"\n").want(413, "2000 bytes")
	c.do("POST /form", strings.Repeat("a", 2001), "Content-Type", "application/x-www-form-urlencoded").want(200, "too large")
	remote := must(client.New(s.url, c.token))
	for _, size := range []int{1 << 20, 8 << 20} {
		if _, err := remote.Estimate(t.Context(), service.EstimateRequest{Data: make([]byte, size)}); !problem.Has(err, problem.Limit) {
			t.Errorf("for %d bytes the client was told %v", size, err)
		}
	}
}

func TestARefusalReachesACallerHoweverItSends(t *testing.T) {
	s := start(t, "", func(o *server.Options, _ *server.Listening) { o.Limits.MaxBody = 2000 })
	token := s.as("estimator", access.Estimator).token
	// More than the sockets hold, so that the caller is still sending when it is refused.
	large := strings.Repeat("\n", 32<<20)
	length := fmt.Sprint("Content-Length: ", len(large))
	chunks := fmt.Sprintf("%x\r\n%s\r\n0\r\n\r\n", len(large), large)
	for name, c := range map[string]struct{ token, headers, body, want string }{
		"asks first":           {token, length + "\r\nExpect: 100-continue", "", "413"},
		"sends all, and reads": {token, length, large, "413"},
		"gives no length":      {token, "Transfer-Encoding: chunked", chunks, "413"},
		"asks, with no length": {token, "Transfer-Encoding: chunked\r\nExpect: 100-continue", chunks, "100 413"},
		"has a wrong token":    {"wrong", length, large, "401"},
		"never finishes":       {token, length, "units:", "413"},
	} {
		t.Run(name, func(t *testing.T) {
			connection := must(net.Dial("tcp", strings.TrimPrefix(s.url, "http://")))
			defer connection.Close()
			if err := connection.SetDeadline(time.Now().Add(45 * time.Second)); err != nil {
				t.Fatal(err)
			}
			request := "POST /v1/estimates HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer " + c.token + "\r\n" + c.headers + "\r\n\r\n" + c.body
			if _, err := io.WriteString(connection, request); err != nil {
				t.Fatalf("the server hung up: %v", err)
			}
			answers := bufio.NewReader(connection)
			for want := range strings.FieldsSeq(c.want) {
				answer, err := http.ReadResponse(answers, nil)
				if err != nil {
					t.Fatal(err)
				}
				if answer.Body.Close(); !strings.HasPrefix(answer.Status, want) {
					t.Fatalf("got %s, want %s", answer.Status, want)
				}
			}
		})
	}
}
