package acceptance

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/service"
)

func TestABundleVerifiesWithNoDatabase(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		o := newOffice(t, database)
		costed, refused := o.estimate(plant).ID, o.refuse(strings.Replace(plant, "450 kW", "450 m", 1))
		noRevision := o.refuse(plant, "--revision", "9")
		o.setPrice(0.2, "New tariff")
		change := o.list()[0].ID
		o.ok("catalog", "set", "methods.heater_chiller.HE", "0.5", "--source", "Test run", "-m", "Fouled", "--propose")
		tried := o.estimate(plant, "--proposal", "1").ID
		o.ok("catalog", "reject", "1", "-m", "Cleaned")
		_, key := o.checkpoint()
		auditor := enginetest.New(t, "")
		for id, says := range map[string]string{
			costed: "every figure matches", refused: "refused again", noRevision: "not replayed", change: "1 catalog entry",
			tried: "every figure matches",
		} {
			o.ok("audit", "export", id, "-o", o.path("bundle.json"))
			contains(t, auditor.Must("audit", "verify", "--bundle", o.path("bundle.json"), "--trusted-key", key), id, says, "trusted key "+key)
		}
		if left, err := os.ReadDir(auditor.Dir); err != nil || len(left) > 0 {
			t.Errorf("verifying left %v in the auditor's home folder (%v)", left, err)
		}
	})
}

func TestAChangedBundleIsCaught(t *testing.T) {
	o := newOffice(t, "")
	result, another := o.estimate(plant), o.estimate(plant)
	_, key := o.checkpoint()
	sound := o.ok("audit", "export", result.ID)
	verify := func(status int, bundle, says string) {
		t.Helper()
		contains(t, o.expect(status, "audit", "verify", "--bundle", o.write("bundle.json", bundle), "--trusted-key", key), says)
	}
	replaced := func(from, to string) string {
		t.Helper()
		if !strings.Contains(sound, from) {
			t.Fatalf("the bundle has no %q", from)
		}
		return strings.Replace(sound, from, to, 1)
	}
	changed := func(change func(*audit.Bundle)) string {
		bundle := decode[audit.Bundle](t, sound)
		change(&bundle)
		text, err := json.Marshal(bundle)
		must(t, err)
		return string(text)
	}
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(sound, "\n", "\r\n"))
	must(t, err)
	resaved := strings.NewReplacer(`\u003e`, ">", `\u003c`, "<", "m^3/", `m\u005e3\/`, `": 0,`, `": 0.0,`).Replace(sound)
	for _, saved := range []string{sound, "\uFEFF" + sound, utf16, resaved, changed(func(*audit.Bundle) {})} {
		verify(0, saved, "every figure matches")
	}

	lcow := result.Totals[engine.LCOW]
	verify(4, replaced(asLogged(t, lcow), asLogged(t, lcow*0.9)), "not one that the checkpoint signs")
	verify(4, replaced("603.1", "630.1"), "entry indices.CEPCI is not the one")
	verify(4, replaced(result.ID, another.ID), "but holds record")
	verify(4, replaced(`"record": {`, `"record": {"body": 1}, "record": {`), `"record" twice`)
	verify(4, replaced(`"record": {`, `"Record": {"body": 1}, "record": {`), "no part of one")
	verify(4, replaced(`"entries": {`, `"entries": {"indices.CEPCI": {},`), `"indices.CEPCI" twice`)
	verify(4, sound[:len(sound)/2], "damaged at line")
	verify(4, changed(func(b *audit.Bundle) { b.Proof[0][0]++ }), "not one that the checkpoint signs")
	verify(4, changed(func(b *audit.Bundle) { b.Checkpoint = "" }), "checkpoint is damaged")
	verify(4, changed(func(b *audit.Bundle) { b.Entries["methods.other"] = json.RawMessage("{}") }), "entry methods.other is not the one")
	verify(4, changed(func(b *audit.Bundle) {
		b.Entries["indices.CEPCI"] = json.RawMessage("{}")
		b.Manifest["indices.CEPCI"] = audit.EntryDigest([]byte("{}"))
	}), "manifest is not that of catalog revision 1")
	verify(4, changed(func(b *audit.Bundle) {
		// Two lines as one leave the manifest's digest as it was.
		first, second := "bases.detailed", "bases.standard"
		b.Manifest[first+"\n"+b.Manifest[second]+" "+second] = b.Manifest[first]
		delete(b.Manifest, first)
		delete(b.Manifest, second)
	}), "manifest is damaged")
	for _, entry := range slices.Sorted(maps.Keys(decode[audit.Bundle](t, sound).Entries)) {
		verify(4, changed(func(b *audit.Bundle) { delete(b.Entries, entry) }), "lacks the catalog entry "+entry)
	}

	forger := newOffice(t, "")
	verify(4, forger.ok("audit", "export", forger.estimate(plant).ID), "not by the trusted key")
	verify(3, replaced(`"costwright_bundle": 1`, `"costwright_bundle": 2, "more": 1`), "upgrade Costwright")
	verify(1, plant, "not an audit bundle")
	must(t, os.Truncate(o.path("bundle.json"), audit.MaxBundleBytes+1))
	contains(t, o.expect(1, "audit", "verify", "--bundle", o.path("bundle.json")), "limit of 256 MB")
}

func TestBundlesOfABatchRowAndOfStudies(t *testing.T) {
	o := newOffice(t, "")
	file := o.write("plant.yaml", plant+"uncertainty:\n  feed: {distribution: uniform, low: 8 MGD, high: 12 MGD}\n")
	o.ok("sensitivity", file)
	o.ok("simulate", file, "--samples", "200", "--seed", "1")
	studies := o.list("--kind", "study")
	o.run("", "batch", file, o.write("cases.csv", "feed [MGD]\n5\n-1\n20\n"))
	batch := o.list()[0].ID
	verify := func(status int, bundle string) string {
		t.Helper()
		return o.expect(status, "audit", "verify", "--bundle", o.write("bundle.json", bundle))
	}
	for id, says := range map[string]string{
		studies[0].ID: "every figure matches", studies[1].ID: "every figure matches", batch + "-1": "every figure matches",
		batch + ":3": "every figure matches", batch + ":2": "refused again", batch: "not replayed",
	} {
		contains(t, verify(0, o.ok("audit", "export", id)), "Record "+id+": ", says)
		contains(t, o.ok("audit", "show", id), "revision 1")
	}
	contains(t, o.ok("audit", "show", batch+":3"), "feed: 20 MGD", "Total capital cost")
	contains(t, o.ok("audit", "replay", batch+":2"), "refused again")
	contains(t, o.ok("audit", "replay", batch), "every figure matches")
	contains(t, o.ok("audit", "replay", "--all"), "3 matched, 0 did not match, 2 not replayed")
	o.expect(1, "audit", "export", batch+":4")
	row := o.ok("audit", "export", batch+":3")
	contains(t, verify(4, strings.Replace(row, batch+":3", batch+":4", 1)), "but holds record")
	contains(t, verify(4, strings.Replace(row, "450 kW", "45 kW", 1)), "not one that the checkpoint signs")
	o.ok("audit", "verify")
}

// FuzzBundle holds the reader to its promise: whatever it passes under the trusted key is the record that was signed.
func FuzzBundle(f *testing.F) {
	sound, err := os.ReadFile(keptBundle)
	must(f, err)
	want, err := service.VerifyBundle(f.Context(), service.Options{}, service.BundleRequest{Data: sound})
	must(f, err)
	var compact bytes.Buffer
	must(f, json.Compact(&compact, sound))
	for _, seed := range []string{
		string(sound), compact.String(), "\uFEFF" + compact.String(), string(sound[:300]), "", `["costwright_bundle"]`, "\xff\xfe{\x00",
		`{"costwright_bundle":1,"id":"","record":null,"proof":[""],"checkpoint":"","manifest":null,"entries":{}}`,
		strings.Replace(compact.String(), `"entries":{`, `"entries":{"":null,`, 1),
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		got, err := service.VerifyBundle(t.Context(), service.Options{}, service.BundleRequest{Data: data, TrustedKey: want.Checkpoint.Key})
		if _, explained := errors.AsType[*problem.Problem](err); err != nil && !explained {
			t.Fatalf("the error is not one that a user can act on: %v", err)
		}
		if err == nil && (got.ID != want.ID || !bytes.Equal(got.Record.Bytes, want.Record.Bytes)) {
			t.Fatalf("it passed %s as %s", got.Record.Bytes, got.ID)
		}
	})
}

// keptBundle was exported in format 1. Every release must verify it as it is.
const keptBundle = "testdata/format1.bundle.json"

func TestABundleOfTheFirstFormatStillVerifies(t *testing.T) {
	contains(t, newOffice(t, "").ok("audit", "verify", "--bundle", keptBundle), "every figure matches")
}
