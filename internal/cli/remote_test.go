package cli

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/internal/api"
	"github.com/costwright/costwright/internal/client"
	"github.com/costwright/costwright/internal/enginetest"
)

// backend[T] finds out only when a command runs, so this reads the commands' interfaces from the source.
func TestTheClientHasEveryOperationThatACommandNeeds(t *testing.T) {
	files, _ := filepath.Glob("*.go") // the pattern is well formed
	checked := 0
	for _, name := range slices.DeleteFunc(files, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			declared, ok := node.(*ast.InterfaceType)
			for i := 0; ok && i < len(declared.Methods.List); i++ {
				for _, method := range declared.Methods.List[i].Names {
					direct, remote := reflect.ValueOf(api.Backend{}).MethodByName(method.Name), reflect.ValueOf(&client.Client{}).MethodByName(method.Name)
					if checked++; !direct.IsValid() || !remote.IsValid() || direct.Type() != remote.Type() {
						t.Errorf("%s needs %s, which api.Backend and client.Client must both have, alike", name, method.Name)
					}
				}
			}
		}
	}
	if checked < 30 {
		t.Errorf("found only %d operations", checked)
	}
}

// place is a database, with a server on it.
type place struct {
	database, url, token string
	// ids are those that its commands have shown, in order.
	ids []string
}

func runWith(ctx context.Context, args ...string) enginetest.Outcome {
	var stdout, stderr bytes.Buffer
	status := Run(ctx, args, strings.NewReader(""), &stdout, &stderr)
	return enginetest.Outcome{Status: status, Stdout: stdout.String(), Stderr: stderr.String()}
}

func newPlace(t *testing.T) *place {
	p := &place{database: filepath.Join(t.TempDir(), "costwright.db")}
	ctx, stop := context.WithCancel(context.Background())
	printed, stdout := io.Pipe()
	stopped := make(chan int, 1)
	go func() {
		defer stdout.Close()
		stopped <- Run(ctx, []string{"serve", "--db", p.database, "--listen", "127.0.0.1:0"}, nil, stdout, io.Discard)
	}()
	t.Cleanup(func() {
		http.DefaultClient.CloseIdleConnections()
		if stop(); <-stopped != 0 {
			t.Error("the server did not stop cleanly")
		}
	})
	for lines := bufio.NewScanner(printed); p.url == "" && lines.Scan(); {
		p.url = regexp.MustCompile(`http://[^/]+`).FindString(lines.Text())
	}
	p.token = runWith(ctx, "token", "create", "--db", p.database, "--name", "tester", "--role", "admin").Stdout
	return p
}

var (
	anID = regexp.MustCompile(`\b[a-s][a-hjkmnp-tv-z0-9]{15}\b`)
	// byChance matches times, signatures, the hashes of records, and secrets.
	byChance = regexp.MustCompile(`\d{4}-\d\d-\d\d[ T]\d\d:\d\d[\d:.]*|[\w+/]{40,}=|cw[tl]_\w+`)
	aMark    = regexp.MustCompile(`@\d+`)
)

// run takes @N for the Nth id that has been shown, and writes ids so in the outcome.
func (p *place) run(t *testing.T, line string, how ...string) enginetest.Outcome {
	args := strings.Fields(aMark.ReplaceAllStringFunc(line, func(mark string) string {
		var n int
		if _, err := fmt.Sscanf(mark, "@%d", &n); err != nil || n >= len(p.ids) {
			t.Fatalf("there is no %s", mark)
		}
		return p.ids[n]
	}))
	outcome := runWith(t.Context(), append(args, how...)...)
	for _, text := range []*string{&outcome.Stdout, &outcome.Stderr} {
		*text = anID.ReplaceAllStringFunc(byChance.ReplaceAllString(*text, "…"), func(id string) string {
			if !slices.Contains(p.ids, id) {
				p.ids = append(p.ids, id)
			}
			return fmt.Sprint("@", slices.Index(p.ids, id))
		})
	}
	return outcome
}

func isolate(t *testing.T) (home string) {
	home = t.TempDir()
	for _, name := range []string{"ENGINE_DB", "ENGINE_SERVER", "ENGINE_TOKEN", "ENGINE_KEY_FILE", "ENGINE_PLUGIN_DIR"} {
		t.Setenv(name, "")
	}
	t.Setenv("XDG_DATA_HOME", home)
	t.Setenv("ENGINE_ACTOR", "tester")
	return home
}

// Each line has the exit status that it must give, and is run on a database and through a server on its twin.
const script = `
0 estimate examples/zld.yaml
0 estimate examples/seawater_ro.yaml --format json
1 estimate wrong.yaml
0 batch examples/seawater_ro.yaml good.csv --format csv
1 batch examples/seawater_ro.yaml mixed.csv
1 batch wrong.yaml good.csv
1 batch examples/seawater_ro.yaml empty.csv
0 batch --logged @3 --format json
1 batch --logged @0
0 audit show @3:2
0 estimate examples/zld.yaml --format csv
1 estimate examples/zld.yaml --revision 9
0 report @0 --format csv
1 report @2
0 explain @0
0 explain @1 membranes --format json
1 explain @0 nothing
0 compare @0 @1
0 sensitivity examples/seawater_ro.yaml --only membranes --only feed_pump
0 simulate examples/zld.yaml --samples 300 --seed 18446744073709551615 --format json
0 simulate ranged.yaml --samples 250001 --seed 7
1 simulate ranged.yaml --samples 99000000 --seed 7
0 methods pump
0 methods reverse osmosis --format json
1 methods no/such
0 new pump
0 jobs list --actor nobody
1 jobs show nothing --wait
1 jobs cancel nothing
0 catalog check examples/methods
1 catalog check wrong.yaml
0 catalog publish examples/methods -m <add>
0 catalog tag fy2026
0 catalog tag
0 catalog set bases.standard.wacc 0.12 --source a&b -m why
1 catalog set bases.standard.wacc 0.12 -m why
0 catalog import-index own index.csv --source list -m why
0 catalog import-watertap screen.yaml --dry-run -m why
0 catalog remove indices.own -m why
0 catalog revert 3 -m why
0 catalog upgrade
0 catalog show prices
0 catalog log -n 3
0 catalog diff fy2026 3 --format json
0 catalog export exported
0 catalog review on -m why
0 catalog propose bases.standard.wacc 0.11 --source s -m why
0 catalog propose bases.standard.wacc 0.13 --source s -m why
0 catalog impact 1
1 catalog impact 9
1 catalog approve 1
1 catalog approve ..
0 catalog reject 2 -m why
0 catalog proposals
0 catalog review off -m why
0 catalog approve 1
0 plugin list
1 plugin disable none -m why
0 audit list --limit 100
0 audit show @1 --format json
1 audit show nothing
0 audit replay @0
0 audit replay --all --kind estimate
0 audit checkpoint
0 audit export @1
0 audit verify
0 token create --name program --role viewer
1 token create --name program --role root
0 token link --name program --role viewer --public-url https://costs.example.com
0 token list
0 token revoke --name program
`

func TestEveryCommandIsTheSameThroughAServer(t *testing.T) {
	isolate(t)
	t.Chdir(t.TempDir())
	if err := os.CopyFS("examples", os.DirFS(enginetest.Path("examples"))); err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]string{
		"wrong.yaml":  "units:\n  - {name: <script>, method: pump, inputs: {work: 4 m}}\n",
		"ranged.yaml": "units: [{name: p, method: pump, inputs: {work: 4 kW}}]\nuncertainty: {p.work: {distribution: uniform, low: 0.9x, high: 1.1x}}\n",
		"good.csv":    "label,membranes.area [m^2]\n<a>,50\n=b,60\n", "mixed.csv": "membranes.area\n50 m^2\n60 kW\n", "empty.csv": "",
		"index.csv":   "year,value\n2020,100\n2021,104\n",
		"screen.yaml": "default:\n  energy_electric_flow_vol_inlet: {value: 0.01, units: kWh/m^3}\n",
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	local, remote := newPlace(t), newPlace(t)
	// They share a signing key, which would be new to only one of them.
	runWith(t.Context(), "audit", "checkpoint", "--db", local.database)
	for line := range strings.Lines(strings.TrimSpace(script)) {
		status, line, _ := strings.Cut(strings.TrimSpace(line), " ")
		want := local.run(t, line, "--db", local.database)
		os.RemoveAll("exported")
		got := remote.run(t, line, "--server", remote.url, "--token", remote.token)
		if got != want {
			t.Errorf("engine %s\ndirect: %+v\nserver: %+v", line, want, got)
		} else if fmt.Sprint(got.Status) != status {
			t.Errorf("engine %s should exit with %s: %+v", line, status, got)
		}
	}

	databaseOnly := []string{"migrate", "serve", "worker", "plugin install x"}
	neither := []string{"version", "help", "completion bash", "completion fish", "completion powershell", "completion zsh"}
	for _, line := range databaseOnly {
		if outcome := remote.run(t, line, "--server", remote.url); outcome.Status != 1 || !strings.Contains(outcome.Stderr, "not through a server") {
			t.Errorf("engine %s: %+v", line, outcome)
		}
	}
	tried := script + " " + strings.Join(slices.Concat(databaseOnly, neither), " ")
	var walk func(*cobra.Command)
	walk = func(command *cobra.Command) {
		if name := strings.TrimPrefix(command.CommandPath(), "engine"); !command.HasSubCommands() && !strings.Contains(tried, name) {
			t.Errorf("engine%s is not tried through a server", name)
		}
		for _, child := range command.Commands() {
			walk(child)
		}
	}
	walk((&app{}).root())
}

func TestAServerThatCannotBeUsedNeverMeansALocalDatabase(t *testing.T) {
	home := isolate(t)
	down := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }))
	defer down.Close()
	t.Setenv("ENGINE_DB", filepath.Join(home, "costwright.db"))
	t.Setenv("ENGINE_SERVER", down.URL)
	for _, c := range []struct {
		flags  string
		status int
		phrase string
	}{
		{"--token=cwt_A", 3, "did not answer"},
		{"", 1, "ENGINE_TOKEN"},
		{"--token=cwt_A --server=", 1, "address cannot be used"},
		{"--token=cwt_A --server=" + strings.Replace(down.URL, "//", "//user:cwt_A@", 1), 1, "address cannot be used"},
		{"--server=" + down.URL + " --db=" + filepath.Join(home, "other.db"), 1, "db"},
	} {
		outcome := runWith(t.Context(), append([]string{"estimate", enginetest.Path("examples", "zld.yaml")}, strings.Fields(c.flags)...)...)
		if outcome.Status != c.status || outcome.Stdout != "" || !strings.Contains(outcome.Stderr, c.phrase) || strings.Contains(outcome.Stderr, "cwt_A") {
			t.Errorf("%s: %+v", c.flags, outcome)
		}
	}
	if made, err := os.ReadDir(home); err != nil || len(made) > 0 {
		t.Errorf("it made %v (%v)", made, err)
	}
}

func TestServeRefusesSettingsThatCannotBeMeant(t *testing.T) {
	home := isolate(t)
	t.Setenv("ENGINE_LISTEN", "127.0.0.1:0")
	for flags, phrase := range map[string]string{
		"--tls-cert=cert.pem": "go together", "--tls-cert=none.pem --tls-key=none.pem": "TLS certificate", "--listen=8080": "host and a port",
		"--oidc-role=staff=viewer": "need --oidc-issuer", "--oidc-role=admin": "not GROUP=ROLE", "--oidc-role=staff=root": "no role",
		"--oidc-role=a=viewer;a=admin": "two roles", "--public-url=https://costs.example.com/tool": "no path", "--timeout=0s": "above 0",
		"--max-body=lots": "not a size", "--log-format=xml": "text or json",
	} {
		if outcome := runWith(t.Context(), append([]string{"serve"}, strings.Fields(flags)...)...); outcome.Status != 1 || !strings.Contains(outcome.Stderr, phrase) {
			t.Errorf("%s: %+v", flags, outcome)
		}
	}
	t.Setenv("ENGINE_RATE", "fast")
	enginetest.Contains(t, runWith(t.Context(), "serve").Stderr, "ENGINE_RATE cannot be read")
	if made, err := os.ReadDir(home); err != nil || len(made) > 0 {
		t.Errorf("it made %v (%v)", made, err)
	}
}
