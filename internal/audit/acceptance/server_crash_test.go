//go:build unix

package acceptance

import (
	"io"
	"math/rand/v2"
	"net/http"
	"os"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/costwright/costwright/internal/enginetest"
)

// serve starts a server, and returns its address and what kills it and gives its log.
func serve(t *testing.T, e *enginetest.Engine) (address string, kill func() string) {
	t.Helper()
	file, err := os.CreateTemp(e.Dir, "log")
	must(t, err)
	defer file.Close()
	log := func() string {
		text, err := os.ReadFile(file.Name())
		must(t, err)
		return string(text)
	}
	command := e.Command("serve", "--listen", "127.0.0.1:0", "--rate", "0")
	command.Stderr = file
	must(t, command.Start())
	kill = func() string {
		_ = command.Process.Kill() // it may have been killed already
		_ = command.Wait()
		return log()
	}
	t.Cleanup(func() { kill() })
	listening := regexp.MustCompile(`(http://127\.0\.0\.1:\d+)\D`)
	for began := time.Now(); time.Since(began) < time.Minute; time.Sleep(10 * time.Millisecond) {
		if found := listening.FindStringSubmatch(log()); found != nil {
			return found[1], kill
		}
	}
	t.Fatalf("the server did not start:\n%s", log())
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
