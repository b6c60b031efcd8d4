//go:build unix

package pluginhost_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"os"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/pluginhost"
)

func TestPluginStartsOnFirstUseAndServesConcurrentRuns(t *testing.T) {
	r := newRig(t)
	tanks, _ := r.tanks()
	var plans []*engine.Plan
	for volume := range 16 {
		plans = append(plans, plan(t, tanks, strings.Replace(tankEstimate, "50", fmt.Sprint(volume), 1)))
	}
	if len(r.notes("pids")) != 0 {
		t.Fatal("planning started the plugin")
	}
	var runs sync.WaitGroup
	for volume, planned := range plans {
		runs.Go(func() {
			for range 20 {
				if run, err := planned.Evaluate(t.Context()); err != nil || run.Result(0).Units[0].CapitalCost != float64(100*volume) {
					t.Errorf("the tank of %d m^3 has the wrong cost, or %v", volume, err)
				}
			}
		})
	}
	if runs.Wait(); len(r.notes("pids")) != 1 {
		t.Errorf("the plugin was started %d times", len(r.notes("pids")))
	}
}

func TestLargeBatchIsSplitAndKeepsEachRowsAnswer(t *testing.T) {
	// Three columns of so many rows are past the 4 MiB that a gRPC server takes.
	const rows = 200_000
	r := newRig(t)
	tanks, _ := r.tanks()
	planned := plan(t, tanks, tankEstimate)
	volume, err := planned.Find("units.tank.volume")
	must(t, err)
	run := planned.NewRun(rows, volume)
	const negative, huge = 7, 11
	for row := range rows {
		if run.Column(volume)[row] = float64(row); row%1000 == negative {
			run.Column(volume)[row] = -1
		} else if row%1000 == huge {
			run.Column(volume)[row] = 1e7
		}
	}
	must(t, run.Evaluate(t.Context(), rows))
	for row, cost := range run.Column(planned.Units[0].Capital) {
		words := map[int]string{negative: "out of range", huge: "no tank is that large"}[row%1000]
		refusal := run.Refusal(row)
		if words == "" && (refusal != nil || cost != float64(100*row)) ||
			words != "" && (len(problem.From(refusal)) != 1 || !strings.Contains(refusal.Error(), words) || !math.IsNaN(cost)) {
			t.Fatalf("row %d costs %v, refused by %v", row, cost, refusal)
		}
	}
	if calls := r.notes("calls"); len(calls) != 196 || calls[0] != "1024" || calls[195] != "120" {
		t.Errorf("the 199,800 live rows went in calls of %v", calls)
	}
}

func TestCrashedPluginRestartsWithBackOff(t *testing.T) {
	r := newRig(t)
	tanks, host := r.tanks()
	host.SetPauses(400*time.Millisecond, time.Hour)
	planned := plan(t, tanks, tankEstimate)
	cost := func() error {
		_, err := planned.Evaluate(t.Context())
		return err
	}
	// Pauses of 0.4 s and 0.8 s are sat out. During a longer one, calls fail and nothing is started.
	r.mode("crash")
	began, err := time.Now(), cost()
	for ; strings.Contains(fmt.Sprint(err), "faulty crashed") && len(r.notes("pids")) < 8; err = cost() {
		if starts := len(r.notes("pids")); time.Since(began) < 400*time.Millisecond*(1<<(starts-1)-1) {
			t.Fatalf("start %d came after only %s", starts, time.Since(began))
		}
	}
	enginetest.Contains(t, fmt.Sprint(err), "the plugin faulty keeps failing, and will not be started again for", "out of rivets")
	starts := len(r.notes("pids"))
	if r.mode(""); starts < 3 || !eventually(func() bool { return cost() == nil }) || len(r.notes("pids")) != starts+1 {
		t.Fatalf("after %d crashes and %d starts: %v", starts, len(r.notes("pids")), cost())
	}
	// A good answer clears the count, so a death between calls costs the next one only a short wait.
	must(t, syscall.Kill(r.living()[0], syscall.SIGKILL))
	eventually(func() bool { return len(r.living()) == 0 })
	if err := cost(); err != nil {
		// The host may not yet have seen the death.
		enginetest.Contains(t, err.Error(), "faulty crashed")
		must(t, cost())
	}
}

func TestIdlePluginIsStoppedAndStartsAgain(t *testing.T) {
	r := newRig(t)
	tanks, host := r.tanks()
	host.SetPauses(time.Hour, 20*time.Millisecond)
	for starts := 1; starts <= 2; starts++ {
		_, err := plan(t, tanks, tankEstimate).Evaluate(t.Context())
		must(t, err)
		if !eventually(func() bool { return len(r.living()) == 0 }) || len(r.notes("pids")) != starts {
			t.Fatalf("of %v, %v still run", r.notes("pids"), r.living())
		}
	}
}

func TestCallerThatGivesUpLeavesThePluginRunning(t *testing.T) {
	r := newRig(t)
	tanks, _ := r.tanks()
	planned := plan(t, tanks, tankEstimate)
	r.mode("hang")
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		eventually(func() bool { return len(r.notes("calls")) > 0 })
		cancel()
	}()
	if _, err := planned.Evaluate(ctx); !errors.Is(err, context.Canceled) {
		t.Fatalf("not cancelled: %v", err)
	}
	r.mode("")
	if _, err := planned.Evaluate(t.Context()); err != nil || len(r.notes("pids")) != 1 {
		t.Errorf("after %d starts: %v", len(r.notes("pids")), err)
	}
}

func TestCloseEndsACallAndThePluginsChildren(t *testing.T) {
	r := newRig(t)
	tanks, host := r.tanks()
	planned := plan(t, tanks, tankEstimate)
	r.mode("raw stubborn")
	go func() {
		eventually(func() bool { return len(r.notes("calls")) > 0 })
		host.Close()
	}()
	for range 2 {
		_, err := planned.Evaluate(t.Context())
		enginetest.Contains(t, fmt.Sprint(err), "the plugin faulty was stopped, since the engine is shutting down")
	}
	if pids := r.notes("pids"); len(pids) != 2 {
		t.Errorf("the plugin and its child are not %v", pids)
	}
}

func TestPluginGetsMutualTLSAndNoneOfTheEnvironment(t *testing.T) {
	t.Setenv("ENGINE_DB", "postgres://owner:secret@db/costwright")
	r := newRig(t)
	tanks, _ := r.tanks()
	r.mode("raw honest")
	_, err := plan(t, tanks, tankEstimate).Evaluate(t.Context())
	must(t, err)
	if chains := r.notes("verified chains"); !slices.Equal(chains, []string{"1"}) {
		t.Errorf("the plugin verified %v of the host's certificate chains", chains)
	}
	environment := r.notes("environment")
	enginetest.Contains(t, strings.Join(environment, "\n"), "COSTWRIGHT_PLUGIN=costing-methods")
	for _, setting := range os.Environ() {
		// The shell that starts the test's plugin sets these itself.
		if name, _, _ := strings.Cut(setting, "="); slices.Contains(environment, setting) && name != "SHLVL" && name != "OLDPWD" {
			t.Errorf("the plugin was given %s", name)
		}
	}
}

func TestPluginsOutputIsLoggedUnderItsName(t *testing.T) {
	var log bytes.Buffer
	r := newRig(t)
	r.options.Logger = slog.New(slog.NewTextHandler(&log, nil))
	tanks, host := r.tanks()
	r.mode("chatty")
	_, err := plan(t, tanks, tankEstimate).Evaluate(t.Context())
	must(t, err)
	host.Close()
	enginetest.Contains(t, log.String(), `msg="said on standard output" plugin=faulty`, `msg="said on standard error" plugin=faulty`)
	if lines := strings.Count(log.String(), "\n"); lines != 3 || log.Len() > 10_000 {
		t.Errorf("the log has %d lines and %d bytes", lines, log.Len())
	}
}

func TestUnusedHostTouchesNothing(t *testing.T) {
	folder := t.TempDir() + "/plugins"
	pluginhost.New(pluginhost.Options{Dir: folder}).Close()
	if _, err := os.Stat(folder); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the folder was made: %v", err)
	}
}
