//go:build unix

package pluginhost_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/service"
)

// expectFailure costs the tank, which must fail in these words and be logged. Another method must still work.
func expectFailure(t *testing.T, s *service.Service, words ...string) {
	t.Helper()
	_, err := estimate(t.Context(), s, tankEstimate)
	failure, ok := errors.AsType[*service.LoggedError](err)
	if !ok || !problem.Has(err, problem.Plugin) {
		t.Fatalf("not a logged failure of a plugin: %v", err)
	}
	enginetest.Contains(t, err.Error(), append(words, "the plugin faulty ")...)
	logged, err := s.Logged(t.Context(), failure.ID)
	must(t, err)
	if logged.Record.Outcome != audit.Failed || logged.Result != nil || logged.Problems.Error() != failure.Error() {
		t.Errorf("logged as %s, with %v", logged.Record.Outcome, logged.Problems)
	}
	_, err = estimate(t.Context(), s, pumpEstimate)
	must(t, err)
}

func expectTank(t *testing.T, s *service.Service, capital float64) string {
	t.Helper()
	result, err := estimate(t.Context(), s, tankEstimate)
	must(t, err)
	if differences := enginetest.Differences(capital, result.Units[0].CapitalCost, 1e-12); differences != nil {
		t.Errorf("the tank's capital cost%s", differences[0])
	}
	return result.ID
}

func TestEachFaultIsNamedAndLogged(t *testing.T) {
	r := newRig(t)
	r.install(r.program("1", tankFile(t)))
	for mode, words := range map[string]string{
		"crash":          "crashed (exit status 2) after printing: panic: out of rivets",
		"killed":         "crashed (signal: killed)",
		"panic":          "failed in test.tank: panic: out of rivets",
		"error":          "failed in test.tank: the solver  [31mdiverged",
		"hang":           "did not answer within 3s, and was stopped",
		"hang at start":  "did not start within 3s",
		"banner":         `printed "Tank model, all rights reserved" before its handshake`,
		"no licence":     "ended before its handshake (exit status 7) after printing: the licence has expired",
		"no TLS":         "does not offer gRPC with mutual TLS",
		"elsewhere":      "it must use a socket in PLUGIN_UNIX_SOCKET_DIR",
		"raw version 2":  "speaks protocol version 2, and this engine speaks version 1",
		"NaN":            "returned NaN for direct_capital_cost in test.tank",
		"infinity":       "returned +Inf for flows.electricity",
		"undeclared":     "it uses flows.steam, which the method file does not declare",
		"unlisted":       "it uses upkeep, which the method file does not declare",
		"raw undeclared": `returned "flows.steam", which test.tank does not declare`,
		"raw input":      `returned "volume", which test.tank does not declare`,
		"raw twice":      "returned direct_capital_cost twice",
		"raw absent":     "did not return flows.electricity",
		"raw short":      "returned 0 values of direct_capital_cost in test.tank, not 1",
		"raw refusal":    "refused row 1 in test.tank, where the last is row 0",
	} {
		t.Run(mode, func(t *testing.T) {
			options := r.options
			if strings.HasPrefix(mode, "hang") {
				options.PluginTimeout = 3 * time.Second
			}
			s, err := service.Open(t.Context(), options)
			must(t, err)
			defer s.Close()
			r.mode(mode)
			expectFailure(t, s, words)
			if r.mode(""); !strings.HasPrefix(mode, "raw") {
				expectTank(t, s, 5000)
			}
		})
		if living := r.living(); len(living) > 0 {
			t.Fatalf("%s: Close left %v running", mode, living)
		}
	}
}

func expectState(t *testing.T, s *service.Service, state string) {
	t.Helper()
	list, err := s.Plugins(t.Context(), service.PluginsRequest{})
	must(t, err)
	if len(list.Plugins) != 1 || list.Plugins[0].State != state {
		t.Errorf("the plugin is not %s: %+v", state, list.Plugins)
	}
}

func TestMissingOrAlteredPluginIsNeverRun(t *testing.T) {
	r := newRig(t)
	program := r.program("1", tankFile(t))
	binary := r.install(program)
	s, starts := r.open(), len(r.notes("pids"))
	original, err := os.ReadFile(binary)
	must(t, err)

	altered := strings.Replace(string(original), "exec", fmt.Sprintf("echo yes > '%s/ran'; exec", r.folder), 1)
	must(t, os.WriteFile(binary, []byte(altered), 0o600))
	expectFailure(t, s, "was altered after it was installed, so it was not run")
	expectState(t, s, "altered")

	must(t, os.Remove(binary))
	expectFailure(t, s, "is missing", filepath.Base(binary))
	expectState(t, s, "missing")

	must(t, syscall.Mkfifo(binary, 0o600))
	expectFailure(t, s, "it is not an ordinary file")
	if len(r.notes("pids")) != starts || len(r.notes("ran")) > 0 {
		t.Fatal("something was run")
	}

	r.install(program)
	expectTank(t, s, 5000)
	expectState(t, s, "healthy")

	// The process that is running was verified, but the next start would not be.
	must(t, os.WriteFile(binary, []byte(altered), 0o600))
	expectTank(t, s, 5000)
	expectState(t, s, "altered")
}

func TestBrokenPluginLeavesAnotherWorking(t *testing.T) {
	r := newRig(t)
	r.install(r.program("1", tankFile(t)))
	r.install(enginetest.Build(t, "./plugins/examples/pipeline"))
	s := r.open()
	pipeline, err := os.ReadFile(enginetest.Path("examples", "pipeline.yaml"))
	must(t, err)
	r.mode("crash")
	for range 2 {
		_, err = estimate(t.Context(), s, string(pipeline))
		must(t, err)
		expectFailure(t, s, "crashed")
	}
}

func TestNothingOutlivesAKilledHost(t *testing.T) {
	for _, mode := range []string{"hang", "raw stubborn"} {
		t.Run(mode, func(t *testing.T) {
			if mode != "hang" && runtime.GOOS != "linux" {
				t.Skip("needs Linux, where the kernel ends a plugin that does not end itself")
			}
			r := newRig(t)
			r.install(r.program("1", tankFile(t)))
			r.mode(mode)
			r.write("calls", "")
			scratch, err := os.MkdirTemp("/tmp", "sockets")
			must(t, err)
			defer os.RemoveAll(scratch)
			e := enginetest.New(t, r.options.Database)
			e.Env = append(e.Env, "ENGINE_PLUGIN_DIR="+r.options.PluginDir, "TMPDIR="+scratch)
			host := e.Command("estimate", e.Write("tank.yaml", tankEstimate))
			must(t, host.Start())
			called := eventually(func() bool { return len(r.notes("calls")) > 0 })
			before := r.living()
			must(t, host.Process.Kill())
			if err := host.Wait(); err == nil || !called || len(before) != len(strings.Fields(mode)) {
				t.Fatalf("the host ended with %v while %v ran", err, before)
			}
			if !eventually(func() bool { return len(r.living()) == 0 }) {
				t.Errorf("%v outlived the host", r.living())
			}
			if left, _ := filepath.Glob(filepath.Join(scratch, "plugin-dir*")); len(left) > 0 {
				t.Errorf("sockets were left behind: %v", left)
			}
		})
	}
}
