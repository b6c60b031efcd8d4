package acceptance

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/audit/audittest"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/service"
)

func TestListFilters(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		o := newOffice(t, database)
		t.Setenv("ENGINE_ACTOR", "estimator")
		o.estimate(plant)
		o.refuse("project: South\nunits: [{name: a, method: zo.screen}]")
		t.Setenv("ENGINE_ACTOR", "editor")
		o.setPrice(0.2, "New tariff")
		o.estimate(plant)
		all := o.list()
		second, today := all[2].Time.Format(time.RFC3339Nano), all[0].Time
		for flags, want := range map[string][]int64{
			"": {4, 3, 2, 1, 0}, "--actor estimator": {2, 1}, "--project North": {4, 1}, "--method zo.screen": {2},
			"--revision 2": {4, 3}, "--outcome refused": {2}, "--kind catalog": {3, 0}, "--actor nobody": {},
			"--method heater_chiller --revision 1 --outcome ok": {1},
			"--since " + second: {4, 3, 2}, "--until " + second: {2, 1, 0},
			"--until " + today.Format(time.DateOnly):                  {4, 3, 2, 1, 0},
			"--since " + today.AddDate(0, 0, 1).Format(time.DateOnly): {},
			"--until " + today.Format("2006-01-02T15:04") + "+02:00":  {},
			"--limit 2": {4, 3}, "--limit 2 --before 3": {2, 1},
		} {
			var got []int64
			for _, record := range o.list(strings.Fields(flags)...) {
				got = append(got, record.Index)
			}
			if !slices.Equal(got, want) {
				t.Errorf("%s listed %v, want %v", flags, got, want)
			}
		}
		for flags, says := range map[string]string{
			"--outcome refuse": `did you mean "refused"`, "--since 01/02/2026": "write 2026-03-31", "--revision 9": "no revision 9",
			"--since 2026-02-01 --until 2026-01-01": "swap them", "--limit 0": "use --all", "--before -1": "negative",
		} {
			contains(t, o.expect(1, append([]string{"audit", "list"}, strings.Fields(flags)...)...), says)
		}
	})
}

func TestListPagesThroughALongLog(t *testing.T) {
	o := newOffice(t, "")
	const size = 1030
	log, done := audit.New(audittest.Open(t, o.database)), make(chan error)
	for range size {
		go func() {
			done <- log.Append(t.Context(), &audit.Record{Header: audit.Header{ID: audit.NewID(), Kind: "note", Outcome: audit.OK}})
		}()
	}
	for range size {
		must(t, <-done)
	}
	lines := strings.Split(strings.TrimSpace(o.ok("audit", "list", "--format", "jsonl")), "\n")
	for i, line := range lines {
		if index := decode[audit.Summary](t, line).Index; index != int64(size-1-i) {
			t.Fatalf("line %d holds record %d", i+1, index)
		}
	}
	rows := strings.Count(o.ok("audit", "list", "--format", "csv"), "\n") - 1
	if counts := []int{len(lines), rows, len(o.list("--all")), len(o.list()), len(o.list("-n", "1001"))}; !slices.Equal(counts, []int{size, size, size, 50, 1001}) {
		t.Errorf("jsonl, csv, --all, a page and -n 1001 listed %v", counts)
	}
	contains(t, o.run("", "audit", "list").Stderr, fmt.Sprint("--before ", size-50))
}

func TestUsersTextStaysText(t *testing.T) {
	o := newOffice(t, "")
	const reason = "=1+1 \x1b[2J\u009b\n\"Verified\""
	t.Setenv("ENGINE_ACTOR", "@editor\x1b")
	o.setPrice(0.2, reason)
	o.estimate(`{"name": "+SUM(A1)\u001b", "project": "-2+3", "assumptions": ["\u001b]0;x"], "flows": {"electricity": "1 kW"}}`)
	o.refuse("name: \"\x1b[31m\nunits: [")
	rows, err := csv.NewReader(strings.NewReader(o.ok("audit", "list", "--format", "csv"))).ReadAll()
	must(t, err)
	if got := []string{rows[3][7], rows[3][3], rows[2][7], rows[2][8]}; !slices.Equal(got, []string{"'" + reason, "'@editor\x1b", "'+SUM(A1)\x1b", "'-2+3"}) {
		t.Errorf("the CSV holds %q", got)
	}
	shown := o.ok("audit", "list")
	for _, record := range o.list()[:3] {
		shown += o.ok("audit", "show", record.ID)
		shown += o.ok("audit", "verify", "--bundle", o.write("bundle.json", o.ok("audit", "export", record.ID)))
	}
	if strings.ContainsAny(shown, "\x1b\u009b") || strings.Contains(shown, "\n\"Verified") {
		t.Errorf("users' text can drive the terminal, or pass for a line:\n%q", shown)
	}
	o.setPrice(0.3, "bytes \xff\xfe that are \x00 not text")
	o.ok("audit", "verify")
}

func TestShow(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		o := newOffice(t, database)
		table := o.ok("estimate", o.write("plant.yaml", plant))
		id := o.list()[0].ID
		contains(t, o.ok("audit", "show", id), table, "Basis of estimate", "Feed is already filtered", "flow_in: = feed", "revision 1, digest")
		stored, err := audit.New(audittest.Open(t, database)).Get(t.Context(), id)
		must(t, err)
		shown := o.ok("audit", "show", id, "--format", "json")
		if strings.Join(strings.Fields(shown), "") != strings.Join(strings.Fields(string(stored.Bytes)), "") {
			t.Errorf("the record is\n%s\nbut is shown as\n%s", stored.Bytes, shown)
		}
		if record := decode[service.ShownRecord](t, shown); record.ID != id {
			t.Errorf("it reads back as record %q", record.ID)
		}
		contains(t, o.ok("audit", "show", o.refuse(strings.Replace(plant, "450 kW", "450 m", 1))), "refused", "heat_duty: 450 m", "[dimension]")
		contains(t, o.ok("audit", "show", o.refuse("units: [oops")), "could not be read", "units: [oops", "[syntax]")
		o.setPrice(0.2, "New tariff")
		contains(t, o.ok("audit", "show", o.list()[0].ID), "reason: New tariff", "prices.electricity")
		contains(t, o.expect(1, "audit", "show", "nosuchrecord"), "engine audit list")
	})
}
