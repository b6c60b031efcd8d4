package jobs

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"

	"github.com/costwright/costwright/internal/service"
)

// SubmitImpact settles what an impact run will read, and queues it.
func (q *Queue) SubmitImpact(ctx context.Context, request service.ImpactRequest) (*Job, error) {
	const estimatesInPart, mostParts = 500, 1000
	plan, err := q.s.PlanImpact(ctx, request)
	if err != nil {
		return nil, err
	}
	name := fmt.Sprintf("Impact of revision %d", plan.Catalog.Revision)
	if plan.Trial != nil {
		name = "Impact of proposal " + plan.Trial.Proposal
	}
	return q.submit(ctx, Job{Kind: Impact, Name: name, Total: plan.Total}, plan, func(add func(any) error) error {
		for _, part := range plan.Parts(int(min(plan.Total/estimatesInPart+1, mostParts))) {
			if err := add(part); err != nil {
				return err
			}
		}
		return nil
	})
}

func impactPart(ctx context.Context, s *step) error {
	var plan service.ImpactPlan
	var part service.ImpactRange
	if err := cmp.Or(json.Unmarshal(s.plan, &plan), json.Unmarshal(s.input, &part)); err != nil {
		return err
	}
	tally, err := s.s.ImpactPart(ctx, &plan, part)
	if err != nil {
		return err
	}
	return s.finish(ctx, tally, tally.Estimates)
}

func endImpact(ctx context.Context, s *step, fault error) error {
	var plan service.ImpactPlan
	var tally service.ImpactTally
	err := cmp.Or(json.Unmarshal(s.plan, &plan), outputs(ctx, s, func(part *service.ImpactTally) { tally.Add(&plan, part) }))
	if err == nil {
		_, err = s.s.FinishImpact(ctx, &plan, &tally, fault, s.logged)
	}
	return err
}
