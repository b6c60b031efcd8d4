package acceptance

import (
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/pgtest"
)

func TestABundleVerifiesWithNoDatabase(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		o := newOffice(t, database)
		costed, refused := o.estimate(plant).ID, o.refuse(strings.Replace(plant, "450 kW", "450 m", 1))
		noRevision := o.refuse(plant, "--revision", "9")
		o.setPrice(0.2, "New tariff")
		change := o.list()[0].ID
		_, key := o.checkpoint()
		auditor := enginetest.New(t, "")
		for id, says := range map[string]string{
			costed: "every figure matches", refused: "refused again", noRevision: "not replayed", change: "1 catalog entry",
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
	for _, saved := range []string{sound, "\uFEFF" + sound, utf16, changed(func(*audit.Bundle) {})} {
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
