//go:build unix

package pluginhost_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/pluginhost"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/registry"
)

const (
	tankEstimate = `units: [{name: tank, method: test.tank, inputs: {volume: 50 m^3}}]`
	pumpEstimate = `units: [{name: pump, method: pump, inputs: {work: 5 kW}}]`
)

// rig is a folder with the faulty plugin's controls and notes, a plugin folder and a database.
type rig struct {
	t       testing.TB
	folder  string
	options service.Options
}

// newRig fails the test if, at its end, a process that the plugin noted is still there.
func newRig(t testing.TB) *rig {
	folder := t.TempDir()
	r := &rig{t: t, folder: folder, options: service.Options{Database: filepath.Join(folder, "engine.db"), PluginDir: filepath.Join(folder, "plugins")}}
	t.Cleanup(func() {
		if !eventually(func() bool { return len(r.living()) == 0 }) {
			t.Errorf("processes were left behind: %v", r.living())
		}
		for _, pid := range r.living() {
			must(t, syscall.Kill(pid, syscall.SIGKILL))
		}
	})
	return r
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func eventually(condition func() bool) bool {
	for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if condition() {
			return true
		}
	}
	return false
}

func (r *rig) write(name, content string) string {
	r.t.Helper()
	path := filepath.Join(r.folder, name)
	must(r.t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func (r *rig) mode(mode string) { r.write("mode", mode) }

// notes are the lines that the plugin has written under a name.
func (r *rig) notes(name string) []string {
	data, _ := os.ReadFile(filepath.Join(r.folder, name)) // no file, no notes
	return strings.FieldsFunc(string(data), func(c rune) bool { return c == '\n' })
}

func (r *rig) living() []int {
	var pids []int
	for _, note := range r.notes("pids") {
		pid, err := strconv.Atoi(note)
		must(r.t, err)
		// An orphan that has died stays a zombie where nothing reaps it.
		if stat, _ := os.ReadFile("/proc/" + note + "/stat"); syscall.Kill(pid, 0) == nil && !strings.Contains(string(stat), ") Z ") {
			pids = append(pids, pid)
		}
	}
	return pids
}

// tankFile is the plugin's method file, with pairs of old and new text replaced.
func tankFile(t testing.TB, replacements ...string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/tank.yaml")
	must(t, err)
	for i := 0; i < len(replacements); i += 2 {
		enginetest.Contains(t, string(data), replacements[i])
	}
	return strings.NewReplacer(replacements...).Replace(string(data))
}

// program makes a version of the faulty plugin, whose digest stays the same however it is told to behave.
func (r *rig) program(version, methodFiles string) string {
	r.write(version+".yaml", methodFiles)
	faulty := enginetest.Build(r.t, "./internal/pluginhost/testdata/faulty")
	return r.write("faulty-"+version, fmt.Sprintf("#!/bin/sh\nexec '%s' '%s' '%s'\n", faulty, r.folder, version))
}

func (r *rig) open() *service.Service {
	r.t.Helper()
	s, err := service.Open(r.t.Context(), r.options)
	must(r.t, err)
	r.t.Cleanup(s.Close)
	return s
}

// install leaves no process running. It returns the path of the installed binary.
func (r *rig) install(program string) string {
	r.t.Helper()
	s, err := service.Open(r.t.Context(), service.Options{Database: r.options.Database, PluginDir: r.options.PluginDir})
	must(r.t, err)
	defer s.Close()
	installed, err := s.InstallPlugin(r.t.Context(), service.InstallPluginRequest{Path: program, Reason: "for the test"})
	must(r.t, err)
	return filepath.Join(r.options.PluginDir, installed.Plugin.SHA256)
}

func (r *rig) newHost() *pluginhost.Host {
	host := pluginhost.New(pluginhost.Options{Dir: r.options.PluginDir, Logger: r.options.Logger, Timeout: r.options.PluginTimeout})
	r.t.Cleanup(host.Close)
	return host
}

// snapshot is the shipped catalog with a program's methods. It needs no database, and clears the plugin's notes.
func (r *rig) snapshot(program string) *catalog.Snapshot {
	r.t.Helper()
	host := pluginhost.New(pluginhost.Options{Dir: r.options.PluginDir})
	binary, err := host.Add(program)
	must(r.t, err)
	offer, err := host.Examine(r.t.Context(), "program", binary.SHA256, catalog.Shipped())
	host.Close()
	must(r.t, err)
	if living := r.living(); len(living) > 0 {
		r.t.Fatalf("Close left %v running", living)
	}
	r.write("pids", "")
	r.write("calls", "")
	return catalog.Shipped().With(offer.Entries()...)
}

// tanks is a catalog with the faulty plugin, and its host.
func (r *rig) tanks() (*registry.Registry, *pluginhost.Host) {
	snapshot, host := r.snapshot(r.program("1", tankFile(r.t))), r.newHost()
	return registry.New(snapshot, host), host
}

func plan(t testing.TB, in engine.Catalog, estimate string) *engine.Plan {
	t.Helper()
	read, err := engine.ReadEstimate("", []byte(estimate))
	must(t, err)
	planned, err := engine.Prepare(read, in)
	must(t, err)
	return planned
}

func estimate(ctx context.Context, s *service.Service, text string) (*engine.Result, error) {
	return s.Estimate(ctx, service.EstimateRequest{Data: []byte(text)})
}
