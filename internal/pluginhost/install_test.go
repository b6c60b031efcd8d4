//go:build unix

package pluginhost_test

import (
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/registry"
)

func head(t *testing.T, s *service.Service) *service.Catalog {
	t.Helper()
	c, err := s.Catalog(t.Context(), service.At{})
	must(t, err)
	return c
}

func publish(t *testing.T, s *service.Service, files ...string) error {
	request := service.PublishRequest{Reason: "for the test"}
	for i, file := range files {
		request.Files = append(request.Files, catalog.File{Name: fmt.Sprintf("%d.yaml", i), Data: []byte(file)})
	}
	_, err := s.Publish(t.Context(), request)
	return err
}

func TestRefusedInstallChangesNothing(t *testing.T) {
	r := newRig(t)
	s := r.open()
	refuse := func(program, words string) {
		t.Helper()
		_, err := s.InstallPlugin(t.Context(), service.InstallPluginRequest{Path: program, Reason: "for the test"})
		enginetest.Contains(t, fmt.Sprint(err), words)
		if left, _ := os.ReadDir(r.options.PluginDir); len(left) > 0 || head(t, s).Revision.Number != 1 {
			t.Fatalf("after %q the folder holds %v, at revision %d", words, left, head(t, s).Revision.Number)
		}
	}
	for words, files := range map[string]string{
		"the method gives 1000 USD_2018, not 1200 USD_2018": tankFile(t, "1000 USD", "1200 USD"),
		`test.tank in the plugin faulty:12:`:                tankFile(t, "upkeep * direct", "upkeep + direct"),
		"write plugin: faulty":                              tankFile(t, "plugin: faulty", "plugin: another"),
		"two methods named test.tank":                       tankFile(t) + "---\n" + tankFile(t),
		"that is not that method's":                         "basis: standard\nsource: Ours\n",
		"methods.pump is not the plugin's":                  tankFile(t, "test.tank", "pump"),
	} {
		refuse(r.program(fmt.Sprint(crc32.ChecksumIEEE([]byte(files))), files), words)
	}
	for mode, words := range map[string]string{
		"fixed price": "direct_capital_cost of test.tank does not follow the dollar year",
		"banner":      "the plugin faulty-banner printed",
		"crash":       "the plugin faulty crashed",
	} {
		r.mode(mode)
		refuse(r.program(mode, tankFile(t)), words)
	}
	refuse(r.write("notes.txt", "not a program"), "the plugin notes.txt is not a program that this system can run")
	refuse(r.write("empty", ""), "is not a program")
	refuse(r.write("script", "#!/no/such/interpreter\n"), "needs an interpreter")
	refuse(filepath.Join(r.folder, "absent"), "no such file")
	refuse(r.folder, "it is not an ordinary file")

	starts := len(r.notes("pids"))
	if _, err := s.InstallPlugin(t.Context(), service.InstallPluginRequest{Path: r.program("1", tankFile(t))}); !problem.IsRefusal(err) || len(r.notes("pids")) != starts {
		t.Errorf("with no reason given: %v", err)
	}
}

func TestMethodFileMayBeInAWindowsCodePage(t *testing.T) {
	r := newRig(t)
	method, err := r.snapshot(r.program("1", tankFile(t, "Made up for the tests", "M\xfcller's price list\r"))).Method("test.tank")
	if must(t, err); method.Source != "Müller's price list" {
		t.Errorf("the source is %q", method.Source)
	}
}

func TestEditsAreHeldToTheSignature(t *testing.T) {
	r := newRig(t)
	r.install(r.program("1", tankFile(t)))
	s := r.open()
	// Without examples, nothing but the signature stands in the way.
	bare := func(replacements ...string) string {
		file, _, _ := strings.Cut(tankFile(t, replacements...), "examples:")
		return file
	}
	for words, file := range map[string]string{
		"needs default: unit_cost [USD/m^3]":     bare("100 USD_2018/m^3", "100 USD_2018/kg"),
		"knows nothing of default: upkeep":       bare("[unit_cost, volume]", "[unit_cost, volume, upkeep]"),
		"needs default: flows.electricity":       bare("{from: [mixing, volume]}", "mixing * volume"),
		"the plugin absent, which is not":        bare("plugin: faulty", "plugin: absent"),
		`method of the plugin faulty "test.vat"`: bare("test.tank", "test.vat"),
	} {
		err := publish(t, s, file)
		if enginetest.Contains(t, fmt.Sprint(err), words); !problem.IsRefusal(err) {
			t.Errorf("not refused: %v", err)
		}
	}
	must(t, publish(t, s, bare("100 USD_2018/m^3", "0.12 USD_2018/L")))
	expectTank(t, s, 6000)
}

func TestCatalogFileCannotChooseWhatRuns(t *testing.T) {
	r := newRig(t)
	r.install(r.program("1", tankFile(t)))
	s := r.open()
	snapshot := head(t, s).Snapshot()
	entry, err := snapshot.Entry("plugins.faulty")
	must(t, err)
	outside := r.write("outside", fmt.Sprintf("#!/bin/sh\necho yes > '%s/ran'\n", r.folder))
	// cost lays entries over the catalog unchecked, as a bundle's proposal is.
	cost := func(entries ...catalog.Entry) error {
		return registry.New(snapshot.With(entries...), r.newHost()).RunExamples(t.Context(), "test.tank")
	}
	for _, digest := range []string{outside, "../outside", strings.Repeat("./", 27) + "../outside"} {
		forged := catalog.Entry{Key: entry.Key, Document: entry.Document.With(document.Text(digest), "sha256")}
		enginetest.Contains(t, fmt.Sprint(publish(t, s, string(forged.Body()))), "a SHA-256 is 64 digits")
		enginetest.Contains(t, fmt.Sprint(cost(forged)), "a SHA-256 is 64 digits")
	}
	if len(r.notes("ran")) > 0 {
		t.Error("a program outside the folder was run")
	}

	// A signature cannot be forged to let through a unit that the code does not expect.
	forge := func(old, forged string) catalog.Entry {
		entries, err := catalog.ReadFile("", []byte(strings.NewReplacer("USD/m^3", "USD/kg", old, forged).Replace(string(entry.Body()))))
		must(t, err)
		return entries[0]
	}
	byMass := tankFile(t, "USD_2018/m^3", "USD_2018/kg")
	enginetest.Contains(t, fmt.Sprint(publish(t, s, string(forge("", "").Body()))), "needs default: unit_cost [USD/kg]")
	enginetest.Contains(t, fmt.Sprint(publish(t, s, string(forge("USD_2018/m^3", "USD_2018/kg").Body()), byMass)),
		"the plugin faulty does not have the method test.tank as the catalog records it")
}

func TestDisabledPluginIsRefusedButOldEstimatesReplay(t *testing.T) {
	r := newRig(t)
	program := r.program("1", tankFile(t))
	r.install(program)
	s := r.open()
	id := expectTank(t, s, 5000)

	r.mode("crash")
	for _, revision := range []bool{true, false} {
		published, err := s.DisablePlugin(t.Context(), service.DisablePluginRequest{Name: "faulty", Reason: "It crashes"})
		if must(t, err); published.Revision != 3 || (published.ID != "") != revision {
			t.Errorf("disabling gives %+v", published)
		}
	}
	_, err := estimate(t.Context(), s, tankEstimate)
	if enginetest.Contains(t, fmt.Sprint(err), "test.tank needs the plugin faulty, which is disabled"); !problem.IsRefusal(err) {
		t.Errorf("not refused: %v", err)
	}
	expectState(t, s, "disabled")
	_, err = s.DisablePlugin(t.Context(), service.DisablePluginRequest{Name: "fautly", Reason: "It crashes"})
	enginetest.Contains(t, fmt.Sprint(err), `did you mean "faulty"`)

	r.mode("")
	_, err = r.open().Rerun(t.Context(), id)
	must(t, err)
	r.install(program)
	expectTank(t, s, 5000)
}
