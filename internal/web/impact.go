package web

import (
	"encoding/json"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/service"
)

// impactView is a logged impact run.
type impactView struct {
	*service.Impact
	Request service.ImpactRequest
	Record  *audit.Record
	// Stale is true if the catalog has moved on since.
	Stale bool
}

func (v *visit) impact(id string) (*impactView, error) {
	record, err := v.record(id, audit.KindImpact)
	if err != nil {
		return nil, err
	}
	var body service.ImpactBody
	if err := json.Unmarshal(record.Body, &body); err != nil || body.Result == nil {
		return nil, problem.New(problem.NotFound, "impact run %s has no result", record.ID)
	}
	return &impactView{Impact: body.Result, Request: body.Request, Record: record}, nil
}

// latestImpact looks for a proposal among the recent runs. It is nil if there is none.
func (v *visit) latestImpact(proposal string) (*impactView, error) {
	recent, err := v.Service.ListRecords(v.ctx, service.ListRecordsRequest{
		RecordFilter: service.RecordFilter{Kind: audit.KindImpact, Outcome: audit.OK}, Limit: 500,
	})
	if err != nil {
		return nil, err
	}
	for _, r := range recent.Records {
		if r.Name == "Impact of proposal "+proposal {
			return v.impact(r.ID)
		}
	}
	return nil, nil
}

func (v *visit) impactPage() error {
	impact, err := v.impact(v.id())
	if err != nil {
		return err
	}
	return v.show("impact", impact)
}

func (v *visit) runImpact() error {
	const mostListed, mostAtOnce = 100, 2000
	request := service.ImpactRequest{At: service.At{Proposal: v.id()}, Limit: mostListed}
	plan, err := v.Service.PlanImpact(v.ctx, request)
	if err == nil && plan.Total > mostAtOnce {
		return v.watch(v.Jobs.SubmitImpact(v.ctx, request))
	}
	if err == nil {
		_, err = v.Service.Impact(v.ctx, request)
	}
	return v.backToProposal(err)
}
