// Package enginetest lets tests run the real engine, and holds it to the reference cases.
package enginetest

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/gofrs/flock"
)

// Path joins names to the root of the repository.
func Path(names ...string) string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(append([]string{filepath.Dir(file), "..", ".."}, names...)...)
}

var built sync.Map

// Build compiles a main package of this module, such as "./cmd/engine", and returns the program. Test binaries share
// one folder, where Go links a program again only if it is stale.
func Build(t testing.TB, pkg string) string {
	t.Helper()
	once, _ := built.LoadOrStore(pkg, sync.OnceValues(func() (string, error) { return build(pkg) }))
	program, err := once.(func() (string, error))()
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func build(pkg string) (string, error) {
	key := sha256.Sum256([]byte(Path(pkg)))
	folder := filepath.Join(os.TempDir(), fmt.Sprintf("costwright-test-%d-%x", os.Getuid(), key[:6]))
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return "", err
	}
	lock := flock.New(filepath.Join(folder, ".lock"))
	if err := lock.Lock(); err != nil {
		return "", err
	}
	defer lock.Close()
	program := filepath.Join(folder, filepath.Base(pkg))
	command := exec.Command("go", "build", "-buildvcs=false", "-o", program, pkg)
	command.Dir = Path()
	if output, err := command.CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build %s: %w\n%s", pkg, err, output)
	}
	return program, nil
}

// Engine runs the engine's binary on one database, with a home folder of its own.
type Engine struct {
	t testing.TB
	// Program is the binary, Dir the folder it runs in, and Env its whole environment.
	Program, Dir string
	Env          []string
}

// New prepares to run the engine. An empty database is the default one, in the scratch home folder.
func New(t testing.TB, database string) *Engine {
	t.Helper()
	program, dir := Build(t, "./cmd/engine"), t.TempDir()
	return &Engine{t: t, Program: program, Dir: dir, Env: []string{
		"HOME=" + dir, "ENGINE_DB=" + database, "ENGINE_ACTOR=tester",
		"PATH=" + filepath.Dir(program) + string(os.PathListSeparator) + os.Getenv("PATH"),
	}}
}

// Command is the engine with these arguments, not yet started.
func (e *Engine) Command(args ...string) *exec.Cmd {
	command := exec.Command(e.Program, args...)
	command.Dir, command.Env = e.Dir, e.Env
	return command
}

// Outcome is how a run of the engine ended.
type Outcome struct {
	Status         int
	Stdout, Stderr string
}

// Run runs the engine with this standard input. The status is -1 if it could not be started.
func (e *Engine) Run(stdin string, args ...string) Outcome {
	var stdout, stderr bytes.Buffer
	command := e.Command(args...)
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(stdin), &stdout, &stderr
	if err := command.Run(); command.ProcessState == nil {
		return Outcome{Status: -1, Stderr: err.Error()}
	}
	return Outcome{command.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

// Must runs the engine, fails the test unless it succeeds, and returns its standard output.
func (e *Engine) Must(args ...string) string {
	e.t.Helper()
	outcome := e.Run("", args...)
	if outcome.Status != 0 {
		e.t.Fatalf("engine %s: exit status %d\n%s", strings.Join(args, " "), outcome.Status, outcome.Stderr)
	}
	return outcome.Stdout
}

// Write saves a file in the engine's folder, and returns its name.
func (e *Engine) Write(name, content string) string {
	e.t.Helper()
	path := filepath.Join(e.Dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		e.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		e.t.Fatal(err)
	}
	return name
}

// Contains fails the test for each of the phrases that the text lacks.
func Contains(t testing.TB, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is missing from:\n%s", phrase, text)
		}
	}
}
