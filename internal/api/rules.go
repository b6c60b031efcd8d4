package api

import (
	"context"
	"strings"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/study"
)

// These are the operations to which a server adds a rule of its own.

// MostSamples is the largest simulation that one request may run. A larger one is a job, which workers share.
const MostSamples = 250_000

func (b Backend) simulate(ctx context.Context, request service.SimulateRequest) (*study.Simulation, error) {
	if request.Samples > MostSamples {
		return nil, problem.New(problem.Limit, "a request may draw at most %d samples", MostSamples).In("", "samples").
			WithHint("send it to /v1/jobs/simulation")
	}
	return b.Simulate(ctx, request)
}

func (Backend) me(ctx context.Context, _ struct{}) (access.Identity, error) {
	return access.Who(ctx), nil
}

// tag keeps an editor from changing what a tag means, which no review would see.
func (b Backend) tag(ctx context.Context, request service.TagRequest) (*service.Tagged, error) {
	if err := access.Who(ctx).Need(access.Approve); err != nil && (request.Move || request.Delete) {
		return nil, err
	}
	return b.Tag(ctx, request)
}

func (b Backend) reject(ctx context.Context, request service.DecideRequest) (*service.Proposal, error) {
	proposal, err := b.Proposal(ctx, service.ProposalRequest{Proposal: request.Proposal})
	if err == nil {
		err = ownOr(ctx, proposal.Author, access.Approve)
	}
	if err != nil {
		return nil, err
	}
	return b.Reject(ctx, request)
}

// ownOr lets the owner of something through, and anybody else only with a permission.
func ownOr(ctx context.Context, owner string, permission access.Permission) error {
	if who := access.Who(ctx); !strings.EqualFold(who.Name, owner) {
		return who.Need(permission)
	}
	return nil
}

// ReviewSwitch is a SetReviewRequest in which leaving out "on" does not mean off.
type ReviewSwitch struct {
	On     *bool  `json:"on"`
	Reason string `json:"reason"`
}

func (b Backend) setReview(ctx context.Context, request ReviewSwitch) (*service.Review, error) {
	if request.On == nil {
		return nil, problem.New(problem.Missing, "say whether review is to be on").In("", "on").WithHint("write true or false")
	}
	return b.SetReview(ctx, service.SetReviewRequest{On: *request.On, Reason: request.Reason})
}
