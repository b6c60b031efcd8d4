package service_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

// history follows a key's log to its end, two revisions a page.
func (o org) history(key string) string {
	o.t.Helper()
	var lines []string
	for request := (service.CatalogLogRequest{Key: key, Paging: service.Paging{Limit: 2}}); ; {
		page := does(o, o.CatalogLog, request)
		for _, r := range page.Revisions {
			line := fmt.Sprint(r.Number, " ", r.Author)
			if len(r.Differences) == 1 {
				line += " " + r.Differences[0].Old + ">" + r.Differences[0].New
			}
			lines = append(lines, line)
		}
		if request.Before = page.Next; page.Next == 0 {
			return strings.Join(lines, "; ")
		}
	}
}

func TestTheLogSaysWhoChangedOneValue(t *testing.T) {
	eachOrg(t, func(t *testing.T, o org) {
		does(o, o.Publish, publishing("basis: acme\nsource: Ours\nextends: zero_order", "basis: site\nsource: Ours\nextends: acme"))
		o.as("lead").set("bases.zero_order.wacc", "6 %")
		o.set("bases.acme.wacc", "7 %")
		does(o, o.Revert, service.RevertRequest{Revision: "4", Reason: "Undo"})
		o.set("bases.site.wacc", "8 %")
		o.set("prices.biocide", "4 USD_2020/kg")
		does(o, o.Remove, service.RemoveRequest{Keys: []string{"prices.biocide"}, Reason: "Unused"})
		for i := range 6 {
			o.set("bases.zero_order.TIC", fmt.Sprint(2+i))
		}
		for key, want := range map[string]string{
			"bases.zero_order.wacc":           "3 lead 0.05>6 %; 1 costwright >0.05",
			"bases.site.wacc":                 "6 editor 6 %>8 %; 5 editor 7 %>6 %; 4 editor 6 %>7 %; 3 lead 0.05>6 %; 2 editor >0.05",
			"bases.zero_order.plant_lifetime": "1 costwright >30 year",
			"prices.biocide":                  "8 editor 4 USD_2020/kg>; 7 editor >4 USD_2020/kg",
			"bases.acme":                      "5 editor 7 %>6 %; 4 editor 6 %>7 %; 2 editor >bases.acme",
		} {
			if got := o.history(key); got != want {
				t.Errorf("%s:\ngot  %s\nwant %s", key, got, want)
			}
		}
		if all := o.history(""); strings.Count(all, ";") != 13 {
			t.Errorf("the whole log is %s", all)
		}
		cannot(o, o.CatalogLog, service.CatalogLogRequest{Key: "bases.site.wac"}, problem.UnknownName, `did you mean "wacc"`)

		for _, c := range []struct {
			key        string
			upTo, want int64
		}{
			{"bases.zero_order.wacc", 14, 3}, {"bases.zero_order.wacc", 2, 1}, {"bases.zero_order.TIC", 12, 12}, {"bases.zero_order.prices.electricity", 14, 1},
			{"prices.biocide", 7, 7}, {"parts.roll_up.plant_lifetime", 14, 1}, {"indices.CEPCI.2018", 14, 1}, {"methods.pump.high_pressure.unit_cost", 14, 1},
		} {
			if got, err := service.SetBy(o.Service, o.ctx, c.key, c.upTo); err != nil || got.Number != c.want {
				t.Errorf("%v: revision %d: %v", c, got.Number, err)
			}
		}
	})
}

func TestEstimatesByRevisionTagAndDate(t *testing.T) {
	eachOrg(t, func(t *testing.T, o org) {
		first := o.cost(pumpPlant, service.At{})
		does(o, o.Tag, service.TagRequest{Name: "fy2026"})
		o.set("bases.standard.TIC", "4")
		made := does(o, o.Catalog, service.At{}).Revision.Time
		for at, want := range map[service.At]float64{
			{}: 2, {Revision: "1"}: 1, {Revision: "fy2026"}: 1, {Revision: "HEAD"}: 2, {AsOf: made.Format(time.DateOnly)}: 2,
			{AsOf: made.Format("2006-01-02T15:04:05.000000Z07:00")}:                        2,
			{AsOf: made.Add(-time.Microsecond).Format("2006-01-02T15:04:05.000000Z07:00")}: 1,
		} {
			if result := o.cost(pumpPlant, at); float64(result.Catalog.Revision) != want || result.Units[0].CapitalCost != want*first.Units[0].CapitalCost {
				t.Errorf("%+v gives %v at %v", at, result.Units[0].CapitalCost, result.Catalog)
			}
		}
		cannot(o, o.Catalog, service.At{AsOf: "2001-01-01"}, problem.NotFound, "did not exist")
		cannot(o, o.Catalog, service.At{AsOf: "01/02/2026"}, problem.Invalid, "not a date")
		cannot(o, o.Catalog, service.At{Revision: "1", AsOf: "2026-01-01"}, problem.Invalid, "give one of them")
		cannot(o, o.Catalog, service.At{Revision: "0"}, problem.NotFound, "no revision 0")
		cannot(o, o.Catalog, service.At{Revision: "fy2062"}, problem.NotFound, `did you mean "fy2026"`)

		cannot(o, o.Tag, service.TagRequest{Name: "2026"}, problem.Invalid, "cannot name a tag")
		cannot(o, o.Tag, service.TagRequest{Name: "fy2026"}, problem.Conflict, "names revision 1")
		cannot(o, o.Tag, service.TagRequest{Name: "fy2026", Move: true}, problem.Missing, "needs a reason")
		moved := does(o, o.Tag, service.TagRequest{Name: "fy2026", Move: true, Reason: "Corrected"})
		if again := does(o, o.Tag, service.TagRequest{Name: "fy2026"}); again.ID != "" || o.cost(pumpPlant, service.At{Revision: "fy2026"}).Catalog.Revision != 2 {
			t.Errorf("the tag went to %+v, and then %+v", moved, again)
		}
		if record := does(o, o.Log().Get, moved.ID); record.Actor != "editor" || !strings.Contains(string(record.Body), "Corrected") {
			t.Errorf("the move is logged as %s", record.Bytes)
		}
		does(o, o.Tag, service.TagRequest{Name: "fy2026", Delete: true, Reason: "Too soon"})
		cannot(o, o.Catalog, service.At{Revision: "fy2026"}, problem.NotFound, "no revision or tag")

		errs := raceOrgs(o, 2, func(o org, i int) error {
			_, err := o.Tag(o.ctx, service.TagRequest{Name: "bid", Revision: fmt.Sprint(i + 1)})
			return err
		})
		if tags := does(o, o.Tags, service.TagsRequest{}).Tags; len(tags) != 1 || errs[tags[0].Revision-1] != nil || !problem.Has(errs[2-tags[0].Revision], problem.Conflict) {
			t.Errorf("two taggers gave %+v and %v", tags, errs)
		}
	})
}

func TestRevertUndoesOneRevisionAndKeepsLaterOnes(t *testing.T) {
	eachOrg(t, func(t *testing.T, o org) {
		shipped := o.head().Digest
		o.set("methods.compressor.unit_cost", "8000 USD_2001")
		o.set("methods.compressor.exponent", "0.6")
		o.set("bases.standard.prices.alum", "1 USD_2020/kg")
		o.set("bases.standard.prices.lime", "1 USD_2020/kg")
		o.set("methods.compressor.exponent", "0.5")
		does(o, o.Revert, service.RevertRequest{Revision: "2", Reason: "Undo"})
		does(o, o.Revert, service.RevertRequest{Revision: "4", Reason: "Undo"})
		o.holds("methods.compressor.unit_cost", "7364 USD_2001", "methods.compressor.exponent", "0.5",
			"bases.standard.prices.alum", "0.69 USD_2020/kg", "bases.standard.prices.lime", "1 USD_2020/kg")
		cannot(o, o.Revert, service.RevertRequest{Revision: "3", Reason: "Undo"}, problem.Conflict, "exponent has changed since revision 3, from 0.6 to 0.5")
		cannot(o, o.Revert, service.RevertRequest{Revision: "1", Reason: "Undo"}, problem.Invalid, "revert --to 1")
		if back := does(o, o.Revert, service.RevertRequest{To: "1", Reason: "Start again"}); back.Digest != shipped || back.Revision != 9 {
			t.Errorf("going back gave %+v", back)
		}
	})
}

// shipping changes texts in a shipped catalog, as a newer release would: triples of a key, a path and a text.
func shipping(t *testing.T, s *catalog.Snapshot, triples ...string) *catalog.Snapshot {
	t.Helper()
	for i := 0; i < len(triples); i += 3 {
		entry, err := s.Entry(triples[i])
		if err != nil {
			t.Fatal(err)
		}
		entry.Document = entry.Document.With(document.Text(triples[i+2]), strings.Fields(triples[i+1])...)
		changes, err := s.KeepExamples([]catalog.Entry{entry})
		if err != nil {
			t.Fatal(err)
		}
		s = s.With(changes...)
	}
	return s
}

func upgrading(release string, shipped *catalog.Snapshot, o org) func(context.Context, service.UpgradeRequest) (*service.Published, error) {
	return func(ctx context.Context, request service.UpgradeRequest) (*service.Published, error) {
		return service.UpgradeTo(o.Service, ctx, request, release, shipped)
	}
}

func TestUpgradeMergesThreeWays(t *testing.T) {
	added, err := catalog.ReadFile("skid.yaml", []byte(skidMethod))
	if err != nil {
		t.Fatal(err)
	}
	second := shipping(t, catalog.Shipped().With(added[0], catalog.Entry{Key: "methods.mixer"}),
		"indices.CEPCI", "values 2024", "800", "indices.CEPCI", "values 2025", "810", "bases.standard", "parameters TIC", "2.2",
		"methods.compressor", "parameters exponent value", "0.75", "prices.alum", "prices alum value", "0.9 USD_2020/kg")
	third := shipping(t, second, "bases.standard", "parameters TIC", "2.4")
	eachOrg(t, func(t *testing.T, o org) {
		if same := does(o, o.Upgrade, service.UpgradeRequest{}); same.ID != "" {
			t.Errorf("the same release gave %+v", same)
		}
		o.set("bases.standard.wacc", "7 %")
		o.set("indices.CEPCI.2024", "799")
		o.set("methods.compressor.unit_cost", "8000 USD_2001")
		o.set("prices.alum", "2 USD_2020/kg")
		upgraded := does(o, upgrading("v1.2.0", second, o), service.UpgradeRequest{})
		if want := []catalog.Conflict{
			{Key: "indices.CEPCI.2024", Kept: "799", Incoming: "800"},
			{Key: "prices.alum", Was: "0.69 USD_2020/kg", Kept: "2 USD_2020/kg", Incoming: "0.9 USD_2020/kg"},
		}; !slices.Equal(upgraded.Conflicts, want) || len(upgraded.Notes) > 0 || !slices.Contains(upgraded.Changed, "methods.mixer") {
			t.Errorf("the upgrade gave %+v", upgraded)
		}
		o.holds("bases.standard.wacc", "7 %", "bases.standard.TIC", "2.2", "indices.CEPCI.2024", "799", "indices.CEPCI.2025", "810", "prices.alum", "2 USD_2020/kg",
			"methods.compressor.unit_cost", "8000 USD_2001", "methods.compressor.exponent", "0.75", "methods.acme.skid.price", "10 USD_2018/m^2")
		if again := does(o, upgrading("v1.2.0", second, o), service.UpgradeRequest{}); again.ID != "" || len(again.Conflicts) > 0 {
			t.Errorf("upgrading twice gave %+v", again)
		}
		cannot(o, upgrading("v1.1.0", catalog.Shipped(), o), service.UpgradeRequest{}, problem.Invalid, "newer than this engine's")

		// The next one merges from the second release, and may wait for approval or be undone and made again.
		proposed := does(o, upgrading("v1.3.0", third, o), service.UpgradeRequest{Terms: service.Terms{Propose: true}})
		approved := does(o, o.Approve, service.DecideRequest{Proposal: proposed.Proposal})
		if o.holds("bases.standard.TIC", "2.4"); len(proposed.Conflicts) > 0 || len(approved.Differences) != 1 {
			t.Errorf("the third release gave %+v and %+v", proposed, approved)
		}
		does(o, o.Revert, service.RevertRequest{Revision: fmt.Sprint(approved.Revision), Reason: "Not yet"})
		o.holds("bases.standard.TIC", "2.2")
		does(o, upgrading("v1.3.0", third, o), service.UpgradeRequest{})
		o.holds("bases.standard.TIC", "2.4")

		// One whose only change conflicts makes no revision, and is still remembered.
		fourth := shipping(t, third, "prices.alum", "prices alum value", "1 USD_2020/kg")
		kept := does(o, upgrading("v1.4.0", fourth, o), service.UpgradeRequest{})
		if again := does(o, upgrading("v1.4.0", fourth, o), service.UpgradeRequest{}); len(kept.Conflicts) != 1 || len(kept.Changed) > 0 || again.ID != "" {
			t.Errorf("the fourth release gave %+v, then %+v", kept, again)
		}
	})
}

func TestUpgradeHoldsBackWhatWouldBreakOwnEntries(t *testing.T) {
	next := shipping(t, catalog.Shipped().With(catalog.Entry{Key: "bases.detailed"}), "bases.standard", "parameters TIC", "2.2")
	eachOrg(t, func(t *testing.T, o org) {
		does(o, o.Publish, publishing("basis: acme\nsource: Ours\nextends: detailed"))
		upgraded := does(o, upgrading("v2.0.0", next, o), service.UpgradeRequest{})
		if o.holds("bases.standard.TIC", "2.2"); len(upgraded.Notes) != 1 || !strings.Contains(upgraded.Notes[0], "bases.detailed is held back: this would break bases.acme") {
			t.Errorf("the upgrade gave %+v", upgraded)
		}
		does(o, o.Publish, publishing("basis: acme\nsource: Ours\nextends: standard"))
		if again := does(o, upgrading("v2.0.0", next, o), service.UpgradeRequest{}); !slices.Equal(again.Changed, []string{"bases.detailed"}) {
			t.Errorf("the second try gave %+v", again)
		}
	})
}
