package server_test

import (
	"bufio"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/client"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/server"
	"github.com/costwright/costwright/internal/service"
)

func TestSlowWorkAndSlowCallersAreCutOff(t *testing.T) {
	s := start(t, "", func(o *server.Options, _ *server.Listening) { o.Limits.LongTimeout = time.Nanosecond })
	s.as("viewer", access.Viewer).do("POST /v1/audit/verify", "").want(504, "longer than this server allows")

	s = start(t, "", func(o *server.Options, _ *server.Listening) { o.Limits.Timeout = time.Second })
	connection := must(net.Dial("tcp", strings.TrimPrefix(s.url, "http://")))
	defer connection.Close()
	fmt.Fprintf(connection, "POST /v1/estimates HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer %s\r\nContent-Length: 99\r\n\r\nunits:", s.as("slow", access.Estimator).token)
	if line := must(bufio.NewReader(connection).ReadString('\n')); !strings.Contains(line, "408") {
		t.Errorf("a body that never came gave %s", line)
	}
}

func TestACallerWhoRunsAwayDoesNotStopOthers(t *testing.T) {
	s := start(t, "", func(o *server.Options, _ *server.Listening) { o.Limits.Rate = 1 })
	for _, busy := range []caller{s.as("busy", access.Viewer), s.stranger()} {
		var calls sync.WaitGroup
		var refused atomic.Int64
		for range 20 {
			calls.Go(func() {
				if r := busy.do("GET /v1/me", ""); r.status == http.StatusTooManyRequests && r.header.Get("Retry-After") != "" {
					refused.Add(1)
				}
			})
		}
		if calls.Wait(); refused.Load() == 0 || refused.Load() > 18 {
			t.Errorf("%d of 20 were refused", refused.Load())
		}
		s.as("quiet"+busy.token, access.Viewer).do("GET /v1/me", "").want(200)
		busy.do("GET /healthz", "").want(200)
	}
}

func TestTheLogAndTheMetricsHoldNoSecret(t *testing.T) {
	var metrics net.Listener
	s := start(t, "", func(o *server.Options, l *server.Listening) {
		pages := http.NewServeMux()
		pages.HandleFunc("GET /sign-in/link", func(http.ResponseWriter, *http.Request) {})
		pages.HandleFunc("GET /broken", func(http.ResponseWriter, *http.Request) { panic("a bug") })
		metrics = must(net.Listen("tcp", "127.0.0.1:0"))
		o.Pages, l.Metrics = pages, metrics
	})
	admin := s.as("admin", access.Admin)
	made := read[access.Issued](admin.do("POST /v1/tokens", `{"name": "program", "role": "viewer"}`).want(200)).Secret
	admin.do("POST /v1/estimates", plant).want(200)
	admin.do("GET /v1/audit/records/"+made, "").want(404)
	admin.do("GET /sign-in/link?code="+made, "", "Cookie", "session="+made).want(200)
	admin.do("GET /"+made, "").want(404)
	admin.do("GET /v1/me?"+made, "").want(400)
	caller{t, s.url, made + "X"}.do("GET /v1/me", "").want(401)
	if broken := admin.do("GET /broken", "").want(500); strings.Contains(broken.body, "a bug") || !strings.Contains(broken.body, broken.header.Get("X-Request-Id")) {
		t.Errorf("a panic gave %s", broken.body)
	}
	counted := caller{t: t, url: "http://" + metrics.Addr().String()}.do("GET /metrics", "").want(200,
		`costwright_http_requests_total{route="POST /v1/estimates",status="200"} 1`, `{route="GET /sign-in/link",status="200"} 1`,
		`costwright_http_request_duration_seconds_count{route="GET /v1/audit/records/{id}"} 1`,
		"costwright_database_up 1", "costwright_audit_records 4", "costwright_catalog_revision 1", "go_goroutines")
	s.stop()
	enginetest.Contains(t, s.log.String(), `route="POST /v1/estimates" status=200`, "actor=admin", "status=401", "panic: a bug")
	if text := s.log.String() + counted.body; strings.Contains(text, made[4:]) || strings.Contains(text, admin.token[4:]) {
		t.Errorf("a secret is in:\n%s", text)
	}
}

func TestStoppingLetsRequestsFinishOrElseCancelsThem(t *testing.T) {
	for want, grace := range map[string]time.Duration{"finished": time.Minute, "cancelled": time.Millisecond} {
		arrived, release, answered := make(chan bool), make(chan bool), make(chan reply)
		s := start(t, "", func(o *server.Options, l *server.Listening) {
			l.Drain, l.Grace = time.Second, grace
			o.Pages = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				close(arrived)
				select {
				case <-release:
					fmt.Fprint(w, "finished")
				case <-r.Context().Done():
					fmt.Fprint(w, "cancelled")
				}
			})
		})
		go func() { answered <- s.stranger().do("GET /slow", "") }()
		<-arrived
		go s.stop()
		notReady := false
		eventually(t, "it takes no more requests", func() bool {
			r, err := s.stranger().try("GET /readyz", "")
			notReady = notReady || r.status == http.StatusServiceUnavailable
			return err != nil
		})
		if want == "finished" {
			close(release)
		}
		if (<-answered).want(200, want); !notReady {
			t.Error("it never said that it was stopping")
		}
	}
}

func TestTLSAndARenewedCertificate(t *testing.T) {
	sample := httptest.NewTLSServer(nil)
	sample.Close()
	pair, certFile, keyFile := sample.TLS.Certificates[0], filepath.Join(t.TempDir(), "cert.pem"), filepath.Join(t.TempDir(), "key.pem")
	save := func(file string, content []byte) {
		if err := os.WriteFile(file, content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	certificate := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: pair.Certificate[0]})
	save(certFile, certificate)
	save(keyFile, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(pair.PrivateKey))}))
	s := start(t, "", func(_ *server.Options, l *server.Listening) {
		l.TLS = must(server.LoadTLS(certFile, keyFile, 0, slog.New(slog.DiscardHandler)))
	})
	address := strings.Replace(s.url, "http", "https", 1)
	connect := func() *tls.ConnectionState {
		defer sample.Client().CloseIdleConnections()
		response, err := sample.Client().Get(address + "/healthz")
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		if string(must(io.ReadAll(response.Body))) != "ok\n" || response.Header.Get("Strict-Transport-Security") == "" {
			t.Errorf("the answer is %v", response)
		}
		return response.TLS
	}
	connect()
	save(certFile, append(certificate, certificate...))
	if len(connect().PeerCertificates) != 2 {
		t.Error("the new chain is not served")
	}
	save(certFile, []byte("half written"))
	connect()
	if _, err := must(client.New(address, "cwt_A")).Tags(t.Context(), service.TagsRequest{}); !strings.Contains(fmt.Sprint(err), "SSL_CERT_FILE") {
		t.Errorf("a client that does not trust the certificate was told %v", err)
	}
}
