package service_test

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/service"
)

func repricedIDs(rows []service.Repriced) []string {
	var ids []string
	for _, row := range rows {
		ids = append(ids, row.ID)
	}
	return ids
}

func TestCorrectingAnIndexValueLeavesResultsAndImpactFindsThoseItMoves(t *testing.T) {
	const mixedPlant = "units: [{name: p, method: pump, inputs: {work: 100 kW}}, " +
		"{name: c, method: compressor, inputs: {vapor_flow: 2 kg/s, pressure_ratio: 1.5, efficiency: 0.8, work: 180 kW}}]\n"
	eachOrg(t, func(t *testing.T, o org) {
		mixed, _, whole := o.cost(mixedPlant+"project: Harbour", service.At{}), o.cost(pumpPlant, service.At{}), o.cost(compressorPlant, service.At{})
		logged := does(o, o.Log().Get, whole.ID).Bytes
		// This moves all three, and must not be put down to the correction.
		o.set("prices.electricity", "0.08 USD_2018/kWh")
		proposal := o.propose("indices.CEPCI.2001", "492.875")
		o.cost(compressorPlant, service.At{Proposal: proposal})
		if _, err := o.Estimate(o.ctx, service.EstimateRequest{Data: []byte("units: []")}); err == nil {
			t.Fatal("an empty estimate was costed")
		}

		impact := does(o, o.Impact, service.ImpactRequest{At: service.At{Proposal: proposal}})
		if !slices.Equal(repricedIDs(impact.Changes), []string{whole.ID, mixed.ID}) || impact.Unchanged != 1 || impact.Trials != 1 || impact.Estimates != 4 {
			t.Fatalf("the impact is %+v", impact)
		}
		// The index rose by a quarter, so dollars of that year are worth a fifth less.
		if capital := impact.Changes[0].Totals[0]; math.Abs(capital.Percent+20) > 1e-9 || capital.Logged != whole.Totals["total_capital_cost"] ||
			math.Abs(capital.After/capital.Logged-0.8) > 1e-12 {
			t.Errorf("the capital cost is %+v", capital)
		}
		does(o, o.Approve, service.DecideRequest{Proposal: proposal})
		for request, want := range map[service.ImpactRequest]int64{
			{}: 3, {Against: "2"}: 2, {Against: "2", Project: "Harbour"}: 1, {At: service.At{Revision: "1"}}: 0,
			{Until: "2001-01-01"}: 0, {Since: "2001-01-01"}: 3, {Since: "2999-01-01"}: 0,
		} {
			if got := does(o, o.Impact, request); got.Moved != want || len(got.Changes) != int(want) {
				t.Errorf("%+v gives %+v", request, got)
			}
		}

		does(o, o.Rerun, whole.ID)
		if now := does(o, o.Log().Get, whole.ID).Bytes; !slices.Equal(now, logged) {
			t.Errorf("the record became %s", now)
		}
		record := does(o, o.Log().Get, impact.ID)
		var body service.ImpactBody
		if err := json.Unmarshal(record.Body, &body); err != nil || record.Kind != audit.KindImpact || !reflect.DeepEqual(body.Result, impact) {
			t.Errorf("the run is logged as %s: %v", record.Bytes, err)
		}
		if err := service.ReplayImpact(o.Service, o.ctx, record); err != nil {
			t.Error(err)
		}
		record.Body = []byte(strings.Replace(string(record.Body), `"moved":2`, `"moved":1`, 1))
		if err := service.ReplayImpact(o.Service, o.ctx, record); !problem.Has(err, problem.Mismatch) {
			t.Errorf("an altered run replays with %v", err)
		}
	})
}

func TestImpactListsWhatWouldBeRefused(t *testing.T) {
	eachOrg(t, func(t *testing.T, o org) {
		does(o, o.Publish, publishing(skidMethod))
		large, _ := o.cost(skidPlant, service.At{}), o.cost(strings.Replace(skidPlant, "100", "10", 1), service.At{})
		o.cost(compressorPlant, service.At{})
		does(o, o.Remove, service.RemoveRequest{Keys: []string{"methods.compressor"}, Reason: "Withdrawn"})
		request := publishing(strings.Replace(skidMethod, "unit: m^2", "unit: m^2, max: 50", 1))
		request.Propose = true
		impact := does(o, o.Impact, service.ImpactRequest{At: service.At{Proposal: does(o, o.Publish, request).Proposal}})
		if !slices.Equal(repricedIDs(impact.Refusals), []string{large.ID}) || impact.Refusals[0].Problems[0].Code != problem.OutOfRange ||
			impact.Refused != 1 || impact.AlreadyRefused != 1 || impact.Unchanged != 1 {
			t.Errorf("the impact is %+v", impact)
		}
	})
}

func TestImpactInPartsGivesTheSameAsInOne(t *testing.T) {
	eachOrg(t, func(t *testing.T, o org) {
		for i := range 30 {
			o.cost(compressorPlant+fmt.Sprintf("flows: {electricity: %d kW}", 10*(i*7%30)), service.At{})
		}
		o.set("prices.electricity", "0.14 USD_2018/kWh")
		var done, total int64
		watched := o
		watched.ctx = service.WithProgress(o.ctx, func(d, of int64) { done, total = d, of })
		request := service.ImpactRequest{Limit: 3}
		whole := does(watched, o.Impact, request)
		if whole.Moved != 30 || len(whole.Changes) != 3 || done != 30 || total != 30 || whole.Changes[0].Index != 18 {
			t.Fatalf("%d of %d were reported, and the impact is %+v", done, total, whole)
		}

		var plan service.ImpactPlan
		if encoded, err := json.Marshal(does(o, o.PlanImpact, request)); err != nil || json.Unmarshal(encoded, &plan) != nil {
			t.Fatal(err)
		}
		// What happens after the plan is no part of the run.
		o.cost(compressorPlant, service.At{})
		o.set("prices.electricity", "1 USD_2018/kWh")
		worker, sum := newOrg(t, o.database), &service.ImpactTally{}
		var last *service.ImpactTally
		for _, part := range slices.Backward(plan.Parts(3)) {
			last = does(worker, func(ctx context.Context, part service.ImpactRange) (*service.ImpactTally, error) {
				return worker.ImpactPart(ctx, &plan, part)
			}, part)
			sum.Add(&plan, last)
		}
		if assembled, err := o.FinishImpact(o.ctx, &plan, sum, nil); err != nil || !reflect.DeepEqual(assembled.ImpactTally, whole.ImpactTally) {
			t.Errorf("the parts give %+v: %v", assembled, err)
		}
		plan.ID = audit.NewID()
		sum.Add(&plan, last)
		if _, err := o.FinishImpact(o.ctx, &plan, sum, nil); !problem.Has(err, problem.Mismatch) || does(o, o.Log().Get, plan.ID).Outcome != audit.Failed {
			t.Errorf("a part that was counted twice gives %v", err)
		}
	})
}

func TestImpactCountsBatchesAndStudiesAndDoesNotRepriceThem(t *testing.T) {
	eachOrg(t, func(t *testing.T, o org) {
		plant := service.EstimateRequest{Data: []byte(pumpPlant)}
		if _, err := o.Batch(o.ctx, service.BatchRequest{EstimateRequest: plant, Format: "csv"}, strings.NewReader("p.work [kW]\n1\n2\n"), io.Discard); err != nil {
			t.Fatal(err)
		}
		var study service.SensitivityRequest
		study.Data = plant.Data
		does(o, o.Sensitivity, study)
		o.set("bases.standard.TIC", "3")
		if impact := does(o, o.Impact, service.ImpactRequest{}); impact.Batches != 1 || impact.Studies != 1 || impact.Estimates != 0 {
			t.Errorf("the impact is %+v", impact)
		}
	})
}
