//go:build unix

package acceptance

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"reflect"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	mathrand "math/rand/v2"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/service"
)

func TestTwentyEnginesStartTogether(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		e, given := enginetest.New(t, database), &results{}
		var engines sync.WaitGroup
		wait, start, err := os.Pipe()
		must(t, err)
		defer wait.Close()
		e.Write("plant.yaml", plant)
		for range 20 {
			// Each shell becomes an engine when the pipe is closed.
			command := exec.Command("sh", "-c", `read _; exec "$0" estimate plant.yaml --format json`, e.Program)
			var stdout, stderr bytes.Buffer
			command.Dir, command.Env, command.Stdin, command.Stdout, command.Stderr = e.Dir, e.Env, wait, &stdout, &stderr
			must(t, command.Start())
			engines.Go(func() {
				if err := command.Wait(); err != nil || !given.add(stdout.Bytes()) {
					t.Errorf("%v: %s", err, &stderr)
				}
			})
		}
		must(t, start.Close())
		engines.Wait()
		o := newOffice(t, database)
		given.wantLogged(o)
		contains(t, o.ok("audit", "verify"), "Verified 21 records, 1 catalog revision")
	})
}

// results are those that reached a user.
type results struct {
	mu  sync.Mutex
	all []engine.Result
}

// add reports whether the output is a result.
func (r *results) add(output []byte) bool {
	var result engine.Result
	if json.Unmarshal(output, &result) != nil || result.ID == "" {
		return false
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.all = append(r.all, result)
	return true
}

func (r *results) count() int {
	r.mu.Lock()
	defer r.mu.Unlock()
	return len(r.all)
}

// await returns once so many more results have come.
func (r *results) await(t *testing.T, more int) {
	t.Helper()
	for want, began := r.count()+more, time.Now(); r.count() < want; time.Sleep(time.Millisecond) {
		if time.Since(began) > 2*time.Minute {
			t.Fatal("the writers have stopped getting results")
		}
	}
}

// wantLogged fails the test unless the log is sound and holds every result as it was given.
func (r *results) wantLogged(o *office) {
	o.t.Helper()
	s, err := service.Open(o.t.Context(), service.Options{Database: o.database})
	must(o.t, err)
	defer s.Close()
	for _, result := range r.all {
		if logged, err := s.Logged(o.t.Context(), result.ID); err != nil || !reflect.DeepEqual(*logged.Result, result) {
			o.t.Fatalf("result %s was given to the user, but the log does not hold it: %v", result.ID, err)
		}
	}
	o.t.Logf("%d results given. %s", len(r.all), strings.SplitAfter(o.ok("audit", "verify"), ".")[0])
}

// startWriters has 16 goroutines call write until stop is called.
func startWriters(write func(random *mathrand.Rand)) (stop func()) {
	var stopped atomic.Bool
	var writers sync.WaitGroup
	for i := range uint64(16) {
		writers.Go(func() {
			for random := mathrand.New(mathrand.NewPCG(i, 0)); !stopped.Load(); {
				write(random)
			}
		})
	}
	return func() {
		stopped.Store(true)
		writers.Wait()
	}
}

// killEngines keeps 16 engines at work. Every other one is killed, at a moment drawn from the life of the last that
// was not.
func killEngines(t *testing.T, database string, given *results, killed *atomic.Int64) (stop func()) {
	e := enginetest.New(t, database)
	e.Must("estimate", e.Write("plant.yaml", plant))
	var life atomic.Int64
	life.Store(int64(100 * time.Millisecond))
	return startWriters(func(random *mathrand.Rand) {
		command := e.Command("estimate", "plant.yaml", "--format", "json")
		var stdout, stderr bytes.Buffer
		command.Stdout, command.Stderr = &stdout, &stderr
		began := time.Now()
		if err := command.Start(); err != nil {
			t.Error(err)
			return
		}
		if random.IntN(2) == 0 {
			defer time.AfterFunc(time.Duration(random.Int64N(life.Load())), func() { _ = command.Process.Kill() }).Stop()
		}
		_ = command.Wait() // the status says how it ended
		switch status, gave := command.ProcessState.ExitCode(), given.add(stdout.Bytes()); {
		case status == -1:
			killed.Add(1)
		case status == 0 && gave:
			life.Store(int64(time.Since(began)))
		case status != 3 || stdout.Len() > 0 || !strings.HasPrefix(database, "postgres:"):
			t.Errorf("exit status %d\n%s%s", status, &stdout, &stderr)
		default:
			time.Sleep(200 * time.Millisecond) // Postgres is down, and needs the processor to recover
		}
	})
}

func TestKilledEnginesLoseNothingOnSQLite(t *testing.T) {
	o, given := newOffice(t, ""), &results{}
	var killed atomic.Int64
	stop := killEngines(t, o.database, given, &killed)
	defer stop()
	for killed.Load() < 30 {
		given.await(t, 10)
	}
	stop()
	given.wantLogged(o)
}

// crashablePostgres would lose its last commits in a crash, but for the engine's own care.
func crashablePostgres(t *testing.T) *pgtest.Server {
	server := pgtest.Private(t)
	pgtest.Exec(t, server.URL, "ALTER DATABASE postgres SET synchronous_commit = off")
	return server
}

func TestKilledEnginesAndAKilledPostgresLoseNothing(t *testing.T) {
	server, given := crashablePostgres(t), &results{}
	o := newOffice(t, server.URL)
	var killed atomic.Int64
	stop := killEngines(t, server.URL, given, &killed)
	defer stop()
	for round := 0; round < 3 || killed.Load() < 15; round++ {
		given.await(t, 5+3*round)
		server.Kill(t)
		server.Start(t)
	}
	given.await(t, 5)
	stop()
	given.wantLogged(o)
}

func wantNoResult(t *testing.T, outcome enginetest.Outcome, says string) {
	t.Helper()
	if outcome.Status != 3 || outcome.Stdout != "" || strings.Contains(outcome.Stderr, "Logged as") {
		t.Errorf("got %+.500v, want status 3 and no result", outcome)
	}
	contains(t, outcome.Stderr, says)
}

// fill costs bulky estimates until one fails, and returns how it did.
func fill(t *testing.T, given *results, bulk int, estimate func(file string) enginetest.Outcome) enginetest.Outcome {
	for range 40 {
		var noise strings.Builder
		for noise.Len() < bulk {
			noise.WriteString(rand.Text())
		}
		outcome := estimate(strings.Replace(plant, "Feed is already filtered", noise.String(), 1))
		if outcome.Status != 0 || !given.add([]byte(outcome.Stdout)) {
			return outcome
		}
	}
	t.Fatal("the limit never stopped a write")
	return enginetest.Outcome{}
}

func TestAFullDiskGivesNoUnloggedResultOnSQLite(t *testing.T) {
	o, given := newOffice(t, ""), &results{}
	o.ok("migrate")
	file, err := os.Stat(o.database)
	must(t, err)
	limited := enginetest.New(t, o.database)
	program, script := limited.Program, fmt.Sprintf(`ulimit -f %d && exec "$0" estimate - --format json`, file.Size()/512+400)
	limited.Program = "/bin/sh"
	wantNoResult(t, fill(t, given, 40_000, func(file string) enginetest.Outcome { return limited.Run(file, "-c", script, program) }), "disk has space")
	if given.count() == 0 {
		t.Error("nothing fitted under the limit")
	}
	o.estimate(plant)
	given.wantLogged(o)
}

func TestAStoppedOrFullPostgresGivesNoUnloggedResult(t *testing.T) {
	server, given := crashablePostgres(t), &results{}
	o, e := newOffice(t, server.URL), enginetest.New(t, server.URL)
	estimate := func(file string) enginetest.Outcome { return e.Run(file, "estimate", "-", "--format", "json") }
	o.ok("migrate")
	server.Stop(t)
	wantNoResult(t, estimate(plant), "cannot connect")

	// A file of the write-ahead log is 16 MB. Above that only a table runs out of room; below, the log does too.
	server.StartLimited(t, 16<<20)
	wantNoResult(t, fill(t, given, 1<<20, estimate), "could not extend file")
	if given.count() == 0 {
		t.Error("nothing fitted under the limit")
	}
	server.Stop(t)
	server.StartLimited(t, 2<<20)
	wantNoResult(t, fill(t, given, 1<<20, estimate), "database postgres:")
	server.Kill(t)
	server.Start(t)
	o.estimate(plant)
	given.wantLogged(o)
}
