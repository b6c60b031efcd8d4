package service

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
)

// Proposal is a change that waits, or waited, for approval.
type Proposal struct {
	Proposal string `json:"proposal"`
	// ID is its audit record.
	ID     string    `json:"id"`
	Status string    `json:"status"`
	Author string    `json:"author"`
	Time   time.Time `json:"time"`
	Action string    `json:"action"`
	Reason string    `json:"reason"`
	// Parent is the revision that it was made on.
	Parent   int64     `json:"parent"`
	Changed  []string  `json:"changed"`
	Decision *Decision `json:"decision,omitempty"`
	// Differences, and the Conflicts that would stop an open proposal now, are left out of a list.
	Differences []catalog.Difference `json:"differences,omitempty"`
	Conflicts   problem.List         `json:"conflicts,omitempty"`
	// Added holds, by key, the YAML of each new method, part, basis or index, which a difference only names. A list leaves it out.
	Added map[string]string `json:"added,omitempty"`
}

// Decision is how a proposal was closed.
type Decision struct {
	ID     string    `json:"id"`
	Actor  string    `json:"actor"`
	Time   time.Time `json:"time"`
	Reason string    `json:"reason,omitempty"`
	// Revision is the one that an approval made, if it changed anything.
	Revision int64 `json:"revision,omitempty"`
}

func (s *Service) summarizeProposal(ctx context.Context, p *storedProposal) (*Proposal, error) {
	summary := &Proposal{
		Proposal: p.body.Proposal, ID: p.record.ID, Status: p.row.Status, Author: p.record.Actor, Time: p.record.Time, Action: p.body.Action,
		Reason: p.body.Reason, Parent: p.record.Catalog.Revision, Changed: slices.AppendSeq([]string{}, maps.Keys(p.body.Entries)),
	}
	if slices.Sort(summary.Changed); p.row.Status == ProposalOpen {
		return summary, nil
	}
	var body CatalogBody
	record, err := s.bodyAt(ctx, p.row.DecisionIndex, &body)
	if err != nil {
		return nil, err
	}
	if body.Proposal != p.body.Proposal || (body.Action == "reject") != (p.row.Status == ProposalRejected) {
		return nil, audit.Altered("proposal %s is listed as %s by audit record %d, which says otherwise", p.body.Proposal, p.row.Status, record.Index)
	}
	if summary.Decision = (&Decision{ID: record.ID, Actor: record.Actor, Time: record.Time, Reason: body.Remark}); record.Kind == audit.KindCatalog {
		summary.Decision.Revision = record.Catalog.Revision
	}
	return summary, nil
}

// ProposalRequest names a proposal.
type ProposalRequest struct {
	Proposal string `json:"proposal"`
}

// Proposal shows one proposal with what it changes.
func (s *Service) Proposal(ctx context.Context, request ProposalRequest) (*Proposal, error) {
	p, err := s.findProposal(ctx, request.Proposal)
	if err != nil {
		return nil, err
	}
	shown, err := s.summarizeProposal(ctx, p)
	if err != nil {
		return nil, err
	}
	a, err := s.amendmentOf(ctx, p)
	if err != nil {
		return nil, err
	}
	if shown.Differences, err = a.parent.Snapshot().Diff(a.parent.Snapshot().With(a.entries...)); err != nil {
		return nil, err
	}
	if shown.Added, err = a.addedFiles(); err != nil {
		return nil, err
	}
	if shown.Status != ProposalOpen {
		return shown, nil
	}
	head, err := s.head(ctx)
	if err == nil {
		_, err = a.onto(head)
	}
	if err != nil && !problem.Has(err, problem.Conflict) {
		return nil, err
	}
	shown.Conflicts = problem.From(err)
	return shown, nil
}

func (a *amendment) addedFiles() (map[string]string, error) {
	files := map[string]string{}
	for _, entry := range a.entries {
		if kind, _ := catalog.SplitKey(entry.Key); a.parent.Snapshot().Has(entry.Key) || kind == catalog.Prices || kind == catalog.Plugins {
			continue
		}
		file, err := entry.Document.YAML()
		if err != nil {
			return nil, err
		}
		files[entry.Key] = string(file)
	}
	return files, nil
}

// ProposalsRequest asks for a page of proposals, newest first.
type ProposalsRequest struct {
	// Status is open, approved or rejected, or empty for all.
	Status string `json:"status,omitempty"`
	Paging
}

// ProposalList is a page of proposals.
type ProposalList struct {
	Proposals []Proposal `json:"proposals"`
	// Next is the Before of the next page, or 0 if this is the last.
	Next int64 `json:"next,omitempty"`
}

// Paging asks for part of a list that is numbered, newest first.
type Paging struct {
	// Before is the Next of the page before, or 0.
	Before int64 `json:"before,omitempty"`
	// Limit is 50 if 0, and at most 1,000.
	Limit int `json:"limit,omitempty"`
}

func (p Paging) size() (int, error) {
	if p.Before < 0 || p.Limit < 0 {
		return 0, problem.New(problem.OutOfRange, "before and limit cannot be negative")
	}
	return min(cmp.Or(p.Limit, 50), 1000), nil
}

// Proposals lists proposals.
func (s *Service) Proposals(ctx context.Context, request ProposalsRequest) (*ProposalList, error) {
	if valid := []string{ProposalOpen, ProposalApproved, ProposalRejected}; request.Status != "" && !slices.Contains(valid, request.Status) {
		return nil, problem.Unknown("status", request.Status, valid)
	}
	limit, err := request.size()
	if err != nil {
		return nil, err
	}
	rows, err := s.db.Proposals(ctx, request.Status, request.Before, limit+1)
	if err != nil {
		return nil, err
	}
	list := &ProposalList{Proposals: []Proposal{}}
	if len(rows) > limit {
		rows, list.Next = rows[:limit], rows[limit-1].Number
	}
	for _, row := range rows {
		p, err := s.readProposal(ctx, row)
		if err != nil {
			return nil, err
		}
		summary, err := s.summarizeProposal(ctx, p)
		if err != nil {
			return nil, err
		}
		list.Proposals = append(list.Proposals, *summary)
	}
	return list, nil
}
