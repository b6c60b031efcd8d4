package plugins_test

import (
	"bufio"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/doctest"
	"github.com/costwright/costwright/internal/enginetest"
)

const module = "github.com/costwright/costwright"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// The manual's files are the plugin. Its go.mod is written here, so that the test needs no network.
func TestPluginInItsOwnModuleBuildsAndInstalls(t *testing.T) {
	e := enginetest.New(t, "")
	must(t, doctest.Reader{Engine: e.Program, Dir: e.Dir}.Follow(t.Context(), enginetest.Path("docs", "plugins.md")))
	requirements, err := os.ReadFile(enginetest.Path("go.mod"))
	must(t, err)
	sums, err := os.ReadFile(enginetest.Path("go.sum"))
	must(t, err)
	e.Write("go.mod", strings.Replace(string(requirements), module, "example.com/acme", 1))
	e.Write("go.sum", string(sums))
	for _, args := range [][]string{
		{"mod", "edit", "-require", module + "@v0.0.0", "-replace", module + "=" + enginetest.Path()},
		{"test", "-vet=off"}, {"build", "-o", "acme", "."},
	} {
		command := exec.Command("go", args...)
		command.Dir, command.Env = e.Dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("go %v: %v\n%s", args, err, output)
		}
	}

	enginetest.Contains(t, e.Must("plugin", "install", "./acme", "-m", "Add the grit chamber"), "revision 2", "plugins.acme")
	must(t, os.Remove(filepath.Join(e.Dir, "acme")))
	enginetest.Contains(t, e.Must("plugin", "list"), "acme", "1.0", "healthy", "acme.grit_chamber")
	e.Must("catalog", "set", "methods.acme.grit_chamber.area_cost", "4400 USD_2022/m^2", "--source", "Bids of May", "-m", "Use our own price")
	var result engine.Result
	must(t, json.Unmarshal([]byte(e.Must("estimate", "headworks.yaml", "--format", "json")), &result))
	if got, want := result.Units[0].DirectCapitalCost, 151514.5*2*1.1; math.Abs(got/want-1) > 1e-6 {
		t.Errorf("the chamber costs %v, not %v", got, want)
	}

	e.Must("plugin", "disable", "acme", "-m", "Under review")
	enginetest.Contains(t, e.Must("plugin", "list"), "disabled")
	if refused := e.Run("", "estimate", "headworks.yaml"); refused.Status != 1 || !strings.Contains(refused.Stderr, "the plugin acme, which is disabled") {
		t.Errorf("with the plugin disabled: %+v", refused)
	}
	e.Must("audit", "replay", result.ID)
	for _, args := range [][]string{{"estimate", "headworks.yaml"}, {"plugin", "list"}} {
		failed := e.Run("", append(args, "--revision", "2", "--plugin-dir", t.TempDir())...)
		if failed.Status != 3 || !strings.Contains(failed.Stderr, "the plugin acme is missing") {
			t.Errorf("%v without the binary: %+v", args, failed)
		}
	}
}

func TestPluginRunByHandSaysHowToInstallIt(t *testing.T) {
	output, err := exec.Command(enginetest.Build(t, "./plugins/examples/pipeline")).CombinedOutput()
	if err == nil {
		t.Error("it exits with 0")
	}
	enginetest.Contains(t, string(output), "Costwright plugin pipeline 1.0", "engine plugin install")
}

// This is what ends a plugin on systems whose kernel does not.
func TestPluginExitsWhenItsInputEnds(t *testing.T) {
	command := exec.Command(enginetest.Build(t, "./plugins/examples/pipeline"))
	command.Dir, command.Env = t.TempDir(), []string{"COSTWRIGHT_PLUGIN=costing-methods", "PLUGIN_UNIX_SOCKET_DIR=."}
	stdin, err := command.StdinPipe()
	must(t, err)
	stdout, err := command.StdoutPipe()
	must(t, err)
	must(t, command.Start())
	defer time.AfterFunc(30*time.Second, func() { _ = command.Process.Kill() }).Stop()
	handshake, _ := bufio.NewReader(stdout).ReadString('\n') // a short one fails below
	stdin.Close()
	if err := command.Wait(); err != nil || !strings.HasPrefix(handshake, "1|1|") {
		t.Errorf("after %q it ended with %v", handshake, err)
	}
}

func TestSDKImportsNoneOfTheEngine(t *testing.T) {
	output, err := exec.Command("go", "list", "-deps", ".").Output()
	must(t, err)
	for pkg := range strings.FieldsSeq(string(output)) {
		if strings.HasPrefix(pkg, module) && pkg != module+"/plugins" && pkg != module+"/plugins/proto/v1" {
			t.Errorf("every plugin would have to link %s", pkg)
		}
	}
}
