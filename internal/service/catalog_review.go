package service

import (
	"context"
	"strings"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/store"
)

// The kinds of record that govern the catalog without changing it.
const (
	kindProposal = "proposal"
	kindDecision = "decision"
	kindTag      = "tag"
	kindReview   = "review"
)

// ReviewRequest asks whether review is on.
type ReviewRequest struct{}

// Review says whether every change to the catalog needs a second person's approval.
type Review struct {
	On bool `json:"on"`
	// ID is the audit record, if the request switched it.
	ID string `json:"id,omitempty"`
}

// Review reports whether review is on.
func (s *Service) Review(ctx context.Context, _ ReviewRequest) (*Review, error) {
	on, err := store.Reviewing(ctx, s.db)
	if err != nil {
		return nil, err
	}
	return &Review{On: on}, nil
}

// SetReviewRequest switches review on or off. It is also the body of the record.
type SetReviewRequest struct {
	On     bool   `json:"on"`
	Reason string `json:"reason"`
}

// SetReview switches review, and logs that it did.
func (s *Service) SetReview(ctx context.Context, request SetReviewRequest) (*Review, error) {
	if err := needReason(request.Reason, "switching review"); err != nil {
		return nil, err
	}
	head, err := s.head(ctx)
	if err != nil {
		return nil, err
	}
	if now, err := s.Review(ctx, ReviewRequest{}); err != nil || now.On == request.On {
		return now, err
	}
	header := newHeader(ctx, kindReview, head.logged())
	if header.Name = "off"; request.On {
		header.Name = store.ReviewOn
	}
	if err := s.logAct(ctx, header, request); err != nil {
		return nil, err
	}
	return &Review{On: request.On, ID: header.ID}, nil
}

func checkUnreviewed(ctx context.Context, q store.Querier) error {
	on, err := store.Reviewing(ctx, q)
	if on {
		return problem.New(problem.Forbidden, "review is on, so nothing is published directly").
			WithHint("propose the change (add --propose), and have somebody else approve it")
	}
	return err
}

// DecideRequest approves or rejects a proposal. A rejection needs a reason.
type DecideRequest struct {
	Proposal string `json:"proposal"`
	Reason   string `json:"reason,omitempty"`
}

// Approve merges a proposal onto the newest revision, checks it again, and publishes it.
func (s *Service) Approve(ctx context.Context, request DecideRequest) (*Published, error) {
	p, err := s.undecided(ctx, request.Proposal)
	if err != nil {
		return nil, err
	}
	if err := p.checkApprover(ctx, s.db); err != nil {
		return nil, err
	}
	a, err := s.amendmentOf(ctx, p)
	if err != nil {
		return nil, err
	}
	// The revision's author is whoever approved it, so its reason names who proposed it.
	a.Reason = p.body.Reason + " (proposal " + p.body.Proposal + ", by " + p.record.Actor + ")"
	a.Proposal, a.Remark = p.body.Proposal, request.Reason
	return s.land(ctx, a, Terms{}, func(ctx context.Context, tx store.Querier, r *audit.Record) error {
		if err := p.checkApprover(ctx, tx); err != nil {
			return err
		}
		return store.Decide(ctx, tx, p.row.Number, ProposalApproved, r.Index)
	})
}

func (p *storedProposal) checkApprover(ctx context.Context, q store.Querier) error {
	if !strings.EqualFold(strings.TrimSpace(p.record.Actor), strings.TrimSpace(Actor(ctx))) {
		return nil
	}
	on, err := store.Reviewing(ctx, q)
	if on {
		return problem.New(problem.Forbidden, "%s made proposal %s, and with review on an author cannot approve their own", p.record.Actor, p.body.Proposal).
			WithHint("have somebody else approve it")
	}
	return err
}

// Reject closes a proposal without publishing it. Its author may, to withdraw it.
func (s *Service) Reject(ctx context.Context, request DecideRequest) (*Proposal, error) {
	if err := needReason(request.Reason, "a rejection"); err != nil {
		return nil, err
	}
	p, err := s.undecided(ctx, request.Proposal)
	if err != nil {
		return nil, err
	}
	header := newHeader(ctx, kindDecision, p.record.Catalog)
	header.Name = "Reject proposal " + p.body.Proposal
	body := CatalogBody{Action: "reject", Reason: p.body.Reason, Changes: map[string]string{}, Proposal: p.body.Proposal, Remark: request.Reason}
	err = s.logAct(ctx, header, body, func(ctx context.Context, tx store.Querier, r *audit.Record) error {
		return store.Decide(ctx, tx, p.row.Number, ProposalRejected, r.Index)
	})
	if err != nil {
		return nil, err
	}
	return s.Proposal(ctx, ProposalRequest{Proposal: p.body.Proposal})
}

func (s *Service) undecided(ctx context.Context, name string) (*storedProposal, error) {
	p, err := s.findProposal(ctx, name)
	if err == nil && p.row.Status != ProposalOpen {
		return nil, problem.New(problem.Conflict, "proposal %s was already %s", p.body.Proposal, p.row.Status).
			WithHint("`engine catalog proposals %s` says by whom", p.body.Proposal)
	}
	return p, err
}
