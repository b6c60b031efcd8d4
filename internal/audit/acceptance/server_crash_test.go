//go:build unix

package acceptance

import (
	"bufio"
	"io"
	"math/rand/v2"
	"net/http"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/costwright/costwright/internal/enginetest"
)

// serve starts a server, and returns its address and what kills it.
func serve(t *testing.T, e *enginetest.Engine) (address string, kill func()) {
	t.Helper()
	command := e.Command("serve", "--listen", "127.0.0.1:0", "--rate", "0")
	log, err := command.StderrPipe()
	must(t, err)
	must(t, command.Start())
	kill = func() {
		_ = command.Process.Kill() // it may have been killed already
		_ = command.Wait()
	}
	t.Cleanup(kill)
	var said strings.Builder
	for lines := bufio.NewScanner(log); lines.Scan(); said.WriteString(lines.Text() + "\n") {
		if address = regexp.MustCompile(`http://127\.0\.0\.1:\d+`).FindString(lines.Text()); address != "" {
			go func() { _, _ = io.Copy(io.Discard, log) }()
			return address, kill
		}
	}
	t.Fatalf("the server did not start:\n%s", &said)
	return "", nil
}

// A server's clients share commits, so a crash there falls on many results at once.
func TestAKilledServerAndAKilledPostgresLoseNothing(t *testing.T) {
	postgres, given := crashablePostgres(t), &results{}
	e := enginetest.New(t, postgres.URL)
	token := strings.TrimSpace(e.Must("token", "create", "--name", "estimator", "--role", "estimator"))
	client := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 16}, Timeout: time.Minute}
	defer client.CloseIdleConnections()
	var address atomic.Pointer[string]
	post := func(to string) bool {
		request, err := http.NewRequest(http.MethodPost, to+"/v1/estimates", strings.NewReader(plant))
		if err != nil {
			t.Error(err)
			return false
		}
		request.Header = http.Header{"Authorization": {"Bearer " + token}, "Content-Type": {"application/yaml"}}
		response, err := client.Do(request)
		if err != nil {
			return false
		}
		defer response.Body.Close()
		body, _ := io.ReadAll(response.Body) // half a result is none
		if response.StatusCode >= 300 && response.StatusCode != http.StatusServiceUnavailable {
			t.Errorf("%s: %s", response.Status, body)
		}
		return response.StatusCode < 300 && given.add(body)
	}
	stop := startWriters(func(*rand.Rand) {
		if to := address.Load(); to == nil || !post(*to) {
			time.Sleep(20 * time.Millisecond)
		}
	})
	defer stop()
	random := rand.New(rand.NewPCG(1, 1))
	atRandom := func() {
		given.await(t, 1+random.IntN(60))
		time.Sleep(time.Duration(random.IntN(5000)) * time.Microsecond)
	}
	for range 3 {
		listening, kill := serve(t, e)
		address.Store(&listening)
		atRandom()
		postgres.Kill(t)
		postgres.Start(t)
		given.await(t, 17) // more than were under way, so the server has recovered by itself
		atRandom()
		address.Store(nil)
		kill()
	}
	stop()
	given.wantLogged(newOffice(t, postgres.URL))
}
