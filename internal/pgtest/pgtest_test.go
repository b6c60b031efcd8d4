package pgtest

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

func TestEachDatabaseIsEmpty(t *testing.T) {
	for range 2 {
		Exec(t, New(t), "CREATE TABLE only_once ()")
	}
}

func TestTheEnvironmentCanNameTheServer(t *testing.T) {
	server := Private(t)
	Exec(t, server.URL, "CREATE ROLE unprivileged LOGIN")
	for role, passes := range map[string]bool{"postgres@": true, "unprivileged@": false} {
		cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestEachDatabaseIsEmpty$")
		cmd.Env = append(os.Environ(), "ENGINE_TEST_POSTGRES="+strings.Replace(server.URL, "postgres@", role, 1))
		if output, err := cmd.CombinedOutput(); (err == nil) != passes {
			t.Errorf("as %s: %v\n%s", role, err, output)
		}
	}
	server.Kill(t) // clearing up must cope with this too
}

func TestAPanicLeavesNothingBehind(t *testing.T) {
	if os.Getenv("PGTEST_PANIC") != "" {
		s := Private(t)
		pid, _ := os.ReadFile(filepath.Join(s.Dir, "data", "postmaster.pid"))
		fmt.Printf("server %s %s", s.Dir, pid)
		go panic("on purpose") // on another goroutine, so that no cleanup runs
		select {}
	}
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), "PGTEST_PANIC=1")
	output, _ := cmd.CombinedOutput() // returns once the keeper has let go of standard error
	found := regexp.MustCompile(`server (\S+) (\d+)`).FindSubmatch(output)
	if found == nil || !bytes.Contains(output, []byte("on purpose")) {
		t.Fatalf("the inner test did not start a server and panic:\n%s", output)
	}
	if _, err := os.Stat(string(found[1])); !os.IsNotExist(err) {
		t.Errorf("the folder %s is still there", found[1])
	}
	pid, _ := strconv.Atoi(string(found[2]))
	if server, err := os.FindProcess(pid); err == nil && server.Signal(syscall.Signal(0)) == nil {
		t.Errorf("the server, process %d, is still running", pid)
	}
}
