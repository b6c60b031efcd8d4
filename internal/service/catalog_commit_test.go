package service_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/service"
)

// raceOrgs runs the attempts all at once, over two services, and returns their errors.
func raceOrgs(o org, attempts int, attempt func(o org, i int) error) []error {
	servers, errs := []org{o, newOrg(o.t, o.database)}, make([]error, attempts)
	var group sync.WaitGroup
	for i := range attempts {
		group.Go(func() { errs[i] = attempt(servers[i%2].as(fmt.Sprint("editor", i)), i) })
	}
	group.Wait()
	return errs
}

func TestConcurrentChangesToDifferentKeysAllLand(t *testing.T) {
	pairs := []string{
		"bases.standard.wacc", "7 %", "bases.standard.TIC", "2.5", "bases.standard.plant_lifetime", "20 year",
		"indices.CEPCI.2024", "800", "indices.CEPCI.2025", "810", "indices.CEPCI.2021", "708.8",
		"methods.compressor.unit_cost", "8000 USD_2001", "methods.compressor.exponent", "0.6",
		"prices.alum", "1 USD_2020/kg", "bases.zero_order.prices.lime", "1 USD_2020/kg",
	}
	eachOrg(t, func(t *testing.T, o org) {
		for _, err := range raceOrgs(o, len(pairs)/2, func(o org, i int) error {
			_, err := o.Set(o.ctx, setting(pairs[2*i], pairs[2*i+1], service.Terms{Parent: 1}))
			return err
		}) {
			if err != nil {
				t.Error(err)
			}
		}
		if o.holds(pairs...); o.head().Revision != int64(1+len(pairs)/2) {
			t.Errorf("the head is %v", o.head())
		}
	})
}

func TestOfChangesToOneKeyFromOneParentJustTheFirstLands(t *testing.T) {
	eachOrg(t, func(t *testing.T, o org) {
		errs := raceOrgs(o, 8, func(o org, i int) error {
			_, err := o.Set(o.ctx, setting("bases.standard.wacc", fmt.Sprint(i+1, " %"), service.Terms{Parent: 1}))
			return err
		})
		winner := slices.Index(errs, nil)
		for i, err := range errs {
			if i != winner && !problem.Has(err, problem.Conflict) {
				t.Errorf("attempt %d: %v", i, err)
			}
		}
		o.holds("bases.standard.wacc", fmt.Sprint(winner+1, " %"))

		o.set("prices.alum", "1 USD_2020/kg")
		o.set("prices.alum", "2 USD_2020/kg")
		cannot(o, o.Set, setting("prices.alum", "3 USD_2020/kg", service.Terms{Parent: 3}), problem.Conflict,
			"prices.alum has changed since revision 3, from 1 USD_2020/kg to 2 USD_2020/kg; this would make it 3 USD_2020/kg")
		cannot(o, o.Set, setting("prices.alum", "1 USD_2020/kg", service.Terms{Parent: 3}), problem.Conflict, "prices.alum has changed")
		cannot(o, o.Set, setting("prices.alum", "1 USD_2020/kg", service.Terms{Parent: 99}), problem.NotFound, "no revision 99")
	})
}

func TestNoUpdateIsLostAmongWritersWhoReadAndAdd(t *testing.T) {
	eachOrg(t, func(t *testing.T, o org) {
		const writers, each = 4, 4
		o.set("indices.CEPCI.2024", "800")
		for _, err := range raceOrgs(o, writers, func(o org, _ int) error {
			for added := 0; added < each; {
				view, err := o.ShowCatalog(o.ctx, service.ShowCatalogRequest{Key: "indices.CEPCI.2024"})
				if err != nil {
					return err
				}
				value, _ := strconv.Atoi(view.Values[0].Value)
				request := setting("indices.CEPCI.2024", fmt.Sprint(value+1), service.Terms{Parent: view.Revision.Number})
				if _, err := o.Set(o.ctx, request); err == nil {
					added++
				} else if !problem.Has(err, problem.Conflict) {
					return err
				}
			}
			return nil
		}) {
			if err != nil {
				t.Error(err)
			}
		}
		o.holds("indices.CEPCI.2024", fmt.Sprint(800+writers*each))
	})
}

func TestAFailedPublishChangesNothing(t *testing.T) {
	eachOrg(t, func(t *testing.T, o org) {
		const price = "source: Quote\nprices: {alum: 9 USD_2020/kg}"
		cannot(o, o.Publish, publishing(price, strings.Replace(skidMethod, "20 USD", "21 USD", 1)), problem.Example, "b.yaml:10")
		cannot(o, o.Publish, publishing(price, skidMethod, "method: ["), problem.Syntax, "c.yaml")
		cannot(o, o.Publish, publishing(price, price), problem.Duplicate, "prices.alum is also in a.yaml")
		cannot(o, o.Publish, service.PublishRequest{Files: publishing(price).Files}, problem.Missing, "needs a reason")
		cannot(o, o.Set, setting("bases.standard.wacc", "7", service.Terms{}), problem.OutOfRange, "for a percentage write 7 %")

		tried := publishing(price, skidMethod)
		checked := does(o, o.Check, service.CheckRequest{Files: tried.Files})
		tried.DryRun = true
		if dry := does(o, o.Publish, tried); len(checked.Changed) != 2 || len(dry.Differences) != 2 || dry.ID != "" || o.logSize() != 1 {
			t.Errorf("the check gave %+v, and the dry run %+v", checked, dry)
		}
		o.holds("prices.alum", "0.69 USD_2020/kg")

		does(o, o.Publish, publishing(price, skidMethod))
		if got := o.cost(skidPlant, service.At{}).Units[0].CapitalCost; got != 1000 {
			t.Errorf("the published method gives %v", got)
		}
	})
}

func TestAChangeThatBreaksADependentIsRefusedEvenIfItCameLater(t *testing.T) {
	eachOrg(t, func(t *testing.T, o org) {
		const part, user = "part: skid\nparameters: {price: 10 USD_2018/m^2}", "uses: [skid]\n"
		does(o, o.Publish, publishing(part, "basis: acme\nsource: Standard\nextends: detailed"))
		parent := o.head().Revision
		does(o, o.Publish, publishing(strings.Replace(skidMethod, "parameters:\n  price: 10 USD_2018/m^2\n", user, 1)))
		for _, terms := range []service.Terms{{}, {Parent: parent}, {Propose: true}} {
			cannot(o, o.Remove, service.RemoveRequest{Keys: []string{"parts.skid"}, Reason: "Tidy", Terms: terms}, problem.UnknownName,
				"this would break methods.acme.skid")
		}
		cannot(o, o.Remove, service.RemoveRequest{Keys: []string{"bases.detailed"}, Reason: "Tidy"}, problem.UnknownName, "this would break bases.acme")
		cannot(o, o.Revert, service.RevertRequest{Revision: "2", Reason: "Undo"}, problem.UnknownName, "this would break methods.acme.skid")
		does(o, o.Remove, service.RemoveRequest{Keys: []string{"parts.skid", "methods.acme.skid"}, Reason: "Tidy"})
	})
}

func TestAnEstimateDuringAPublishSeesOneWholeRevision(t *testing.T) {
	// Revision n prices the skid at n, and electricity at n too.
	files := func(n int64) service.PublishRequest {
		return publishing(strings.NewReplacer("10 USD", fmt.Sprint(n, " USD"), "20 USD", fmt.Sprint(2*n, " USD")).Replace(skidMethod),
			fmt.Sprintf("source: Tariff\nprices: {electricity: %d USD_2018/kWh}", n))
	}
	eachOrg(t, func(t *testing.T, o org) {
		does(o, o.Publish, files(2))
		var finished atomic.Bool
		var seen sync.Map
		costed := make(chan struct{}, 1)
		for _, err := range raceOrgs(o, 4, func(o org, i int) (err error) {
			defer finished.Store(true)
			for n := int64(3); i == 0 && n <= 12 && err == nil && !finished.Load(); n++ {
				<-costed
				_, err = o.Publish(o.ctx, files(n))
			}
			for i > 0 && !finished.Load() && err == nil {
				var result *engine.Result
				if result, err = o.Estimate(o.ctx, service.EstimateRequest{Data: []byte(skidPlant + "flows: {electricity: 1 kW}")}); err == nil {
					n := float64(result.Catalog.Revision)
					seen.Store(n, true)
					if result.Units[0].CapitalCost != 100*n || math.Abs(result.FlowCosts["electricity"]/(0.9*8766)-n) > 1e-9 {
						err = fmt.Errorf("revision %v gave %v and %v", n, result.Units[0].CapitalCost, result.FlowCosts)
					}
				}
				select {
				case costed <- struct{}{}:
				default:
				}
			}
			return err
		}) {
			if err != nil {
				t.Error(err)
			}
		}
		revisions := 0
		if seen.Range(func(_, _ any) bool { revisions++; return true }); revisions < 3 {
			t.Errorf("the estimates saw only %d revisions", revisions)
		}
	})
}

func TestExportPublishesToTheSameDigest(t *testing.T) {
	eachOrg(t, func(t *testing.T, o org) {
		does(o, o.Publish, publishing(skidMethod))
		o.set("methods.compressor.unit_cost", "8000 USD_2001")
		does(o, o.Remove, service.RemoveRequest{Keys: []string{"methods.mixer"}, Reason: "Unused"})
		exported := does(o, o.ExportCatalog, service.ExportCatalogRequest{})
		request := service.PublishRequest{Files: exported.Files, Reason: "From git", Prune: true}
		if again := does(o, o.Publish, request); again.ID != "" || again.Revision != 4 || o.logSize() != 4 {
			t.Errorf("an unchanged catalog gave %+v", again)
		}
		other := newOrg(t, t.TempDir()+"/other.db")
		if copied := does(other, other.Publish, request); copied.Digest != o.head().Digest || copied.Digest != exported.Digest {
			t.Errorf("the copy is %+v", copied)
		}

		// Files that were exported before somebody's change do not undo it, if they say when they were.
		o.set("methods.acme.skid.price", "12 USD_2018/m^2")
		i := slices.IndexFunc(request.Files, func(f catalog.File) bool { return f.Name == "methods/acme.skid.yaml" })
		request.Files[i].Data, request.Parent = append(request.Files[i].Data, "title: Skid\n"...), exported.Revision
		if merged := does(o, o.Publish, request); len(merged.Differences) != 1 || merged.Differences[0].New != "Skid" {
			t.Errorf("the merge gave %+v", merged)
		}
		o.holds("methods.acme.skid.price", "12 USD_2018/m^2")
	})
}

func TestAnOwnBasisWithItsOwnIndexAndLines(t *testing.T) {
	eachOrg(t, func(t *testing.T, o org) {
		does(o, o.ImportIndex, service.ImportIndexRequest{Name: "OWN", Source: "Our bids", Reason: "Add", File: catalog.File{
			Name: "own.csv", Data: []byte("year,value,status\n2018,100,final\n2024,150,provisional\n"),
		}})
		does(o, o.Publish, publishing(`basis: acme
source: Cost standard
extends: standard
index: OWN
parameters: {TIC: 3, location_factor: 1.2, contingency_factor: 20 %}
prices: {electricity: 0.1 USD_2024/kWh}
capital_lines:
  contingency: contingency_factor * aggregate_capital_cost
  engineering: 0.1 * (aggregate_capital_cost + contingency)
`))
		const plant, capital = pumpPlant + "basis: acme\ncurrency: USD_2024\n", 190_800 * 1.5 * 3 * 1.2
		result := o.cost(plant, service.At{})
		for name, want := range map[string]float64{
			"contingency": 0.2 * capital, "engineering": 0.12 * capital, "total_capital_cost": 1.32 * capital, "aggregate_flow_cost": 100 * 0.1 * 0.9 * 8766,
		} {
			if math.Abs(result.Totals[name]/want-1) > 1e-12 {
				t.Errorf("%s is %v, not %v", name, result.Totals[name], want)
			}
		}
		if !slices.ContainsFunc(result.Breakdown.ByKind, func(s engine.Share) bool {
			return s.Name == "contingency" && math.Abs(s.AnnualizedCost/(0.02*capital)-1) < 1e-9
		}) {
			t.Errorf("the breakdown is %+v", result.Breakdown.ByKind)
		}
		if len(result.Warnings) != 1 || result.Warnings[0].Message != "OWN for 2024 is provisional (Our bids)" {
			t.Errorf("the warnings are %+v", result.Warnings)
		}
		if final := o.set("indices.OWN.2024", "150"); final.Differences[0].Note != "now final" || len(o.cost(plant, service.At{}).Warnings) > 0 {
			t.Errorf("making the year final gave %+v", final)
		}
	})
}

func TestImportIndexReadsTablesAsPeopleKeepThem(t *testing.T) {
	o := newOrg(t, t.TempDir()+"/a.db")
	importing := func(table string) service.ImportIndexRequest {
		return service.ImportIndexRequest{
			Name: "CEPCI", Source: "Magazine", Reason: "Add", File: catalog.File{Name: "t.csv", Data: []byte(table)}, Terms: service.Terms{DryRun: true},
		}
	}
	for _, table := range []string{
		"year,value,status\n2023,797.9,\n2024,1800.5,provisional\n",
		"\ufeffCost index\r\n\r\nYear;CEPCI;Provisional;Notes\r\n2024;1.800,5;yes;x\r\n2023;797,9;no;\r\n",
		"Source\tAnnual mean\tYEAR\tStatus\nMagazine\t1,800.5\t2024.0\tPreliminary\n",
	} {
		found := does(o, o.ImportIndex, importing(table)).Differences
		if want := (catalog.Difference{Key: "indices.CEPCI.2024", New: "1800.5", Source: "Magazine", Note: "provisional"}); len(found) != 1 || found[0] != want {
			t.Errorf("%q gives %+v", table, found)
		}
	}
	cannot(o, o.ImportIndex, importing("2024,800\n"), problem.Missing, "start the table with the headings")
	cannot(o, o.ImportIndex, importing("year,value\n"), problem.Missing, "no rows")
	cannot(o, o.ImportIndex, importing("year,a,b\n2024,1,2\n"), problem.Missing, "--column")
	cannot(o, o.ImportIndex, importing("year,value\n2024,800\n2024,801\n"), problem.Duplicate, "t.csv:3:1: 2024 is given twice")
	cannot(o, o.ImportIndex, importing("year,value\n2024-01,800\n"), problem.Invalid, "not a year")
	cannot(o, o.ImportIndex, importing("year,value\n2024,800,5\n"), problem.Syntax, "t.csv:2")
	cannot(o, o.ImportIndex, importing("year,value\n2024,\n"), problem.Missing, "t.csv:2:2")
	cannot(o, o.ImportIndex, importing("year,value\n2024,3 %\n"), problem.Invalid, "not an index value")
	cannot(o, o.ImportIndex, importing("year;value\n2024;1.234\n"), problem.Invalid, "could be 1234 or 1.234")
	cannot(o, o.ImportIndex, importing("year,value,status\n2024,800,draft\n"), problem.UnknownName, "unknown status")
	request := importing("year,value\n2024,800\n")
	request.Name = "cepci"
	cannot(o, o.ImportIndex, request, problem.Duplicate, `did you mean "CEPCI"`)
	request.Name, request.Source = "CEPCI", ""
	cannot(o, o.ImportIndex, request, problem.Missing, "need a source")
}

func TestCheckAndPublishSayWhichPricesWillNotCount(t *testing.T) {
	o := newOrg(t, t.TempDir()+"/a.db")
	request := publishing("source: Tariff\nprices: {electricity: 1 USD_2020/kWh, biocide: 1 USD_2020/kg, amonia: 1 USD_2020/kg}",
		"basis: acme\nsource: Ours\nextends: standard\nprices: {electricty: 1 USD_2020/kWh, lime: 1 USD_2020/kg}")
	checked, notes := does(o, o.Check, service.CheckRequest{Files: request.Files}), does(o, o.Publish, request).Notes
	if len(notes) != 3 || !slices.Equal(checked.Notes, notes) {
		t.Errorf("the check notes %q, and the publish %q", checked.Notes, notes)
	}
	enginetest.Contains(t, strings.Join(notes, "\n"), "The basis zero_order has its own price of electricity",
		`No method has a flow amonia, which prices.amonia prices; did you mean "ammonia"?`, `bases.acme.prices.electricty prices; did you mean "electricity"?`)
}
