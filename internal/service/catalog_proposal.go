package service

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/store"
)

// The statuses of a proposal.
const (
	ProposalOpen     = store.ProposalOpen
	ProposalApproved = "approved"
	ProposalRejected = "rejected"
)

// proposalBody is the body of a proposal's record. Its entries are changes to the revision that the record names.
type proposalBody struct {
	Action string `json:"action"`
	Reason string `json:"reason"`
	Trial
	Baseline *Baseline `json:"baseline,omitempty"`
}

func trialOf(proposal string, changes []catalog.Entry) Trial {
	trial := Trial{Proposal: proposal, Entries: map[string]json.RawMessage{}}
	for _, change := range changes {
		trial.Entries[change.Key] = change.Body()
	}
	return trial
}

// propose logs checked changes to the head as the next proposal.
func (s *Service) propose(ctx context.Context, a *amendment, head *Catalog, changes []catalog.Entry) (id, proposal string, err error) {
	for {
		number, err := store.NextProposal(ctx, s.db)
		if err != nil {
			return "", "", err
		}
		body := proposalBody{Action: a.Action, Reason: a.Reason, Trial: trialOf(strconv.FormatInt(number, 10), changes), Baseline: a.Baseline}
		header := newHeader(ctx, kindProposal, head.logged())
		header.Name = a.Reason
		err = s.logAct(ctx, header, body, a.storeShipped, func(ctx context.Context, tx store.Querier, r *audit.Record) error {
			return store.AddProposal(ctx, tx, number, r.Index)
		})
		if !errors.Is(err, store.ErrNumberTaken) {
			return header.ID, body.Proposal, err
		}
	}
}

type storedProposal struct {
	row    store.Proposal
	record *audit.Record
	body   proposalBody
}

// findProposal takes a proposal's number, or the id of its record.
func (s *Service) findProposal(ctx context.Context, name string) (*storedProposal, error) {
	name = strings.TrimSpace(name)
	number, err := strconv.ParseInt(name, 10, 32)
	if err != nil {
		record, err := s.log.Get(ctx, name)
		if err != nil && !problem.Has(err, problem.NotFound) {
			return nil, err
		}
		var body proposalBody
		if err == nil && record.Kind == kindProposal && json.Unmarshal(record.Body, &body) == nil {
			number, _ = strconv.ParseInt(body.Proposal, 10, 32) // 0 names no proposal
		}
	}
	rows, err := s.db.Proposals(ctx, "", number+1, 1)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 || rows[0].Number != number {
		return nil, problem.New(problem.NotFound, "there is no proposal %q", problem.Shorten(name)).WithHint("`engine catalog proposals` lists them")
	}
	return s.readProposal(ctx, rows[0])
}

func (s *Service) readProposal(ctx context.Context, row store.Proposal) (p *storedProposal, err error) {
	p = &storedProposal{row: row}
	if p.record, err = s.bodyAt(ctx, row.LogIndex, &p.body); err != nil {
		return nil, err
	}
	if p.record.Kind != kindProposal || p.body.Proposal != strconv.FormatInt(row.Number, 10) {
		return nil, audit.Altered("proposal %d is listed as audit record %d, which is something else", row.Number, row.LogIndex)
	}
	return p, nil
}

// bodyAt reads the record at an index, and its body.
func (s *Service) bodyAt(ctx context.Context, index int64, body any) (*audit.Record, error) {
	record, err := s.log.At(ctx, index)
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(record.Body, body); err != nil {
		return nil, audit.Altered("the body of audit record %d cannot be read: %v", index, err)
	}
	return record, nil
}

// amendmentOf gives a proposal as a change to the revision that it was made on.
func (s *Service) amendmentOf(ctx context.Context, p *storedProposal) (*amendment, error) {
	parent, err := s.catalogOf(ctx, p.record, nil)
	if err != nil {
		return nil, err
	}
	proposed, err := p.body.Over(parent.Snapshot())
	if err != nil {
		return nil, err
	}
	a := &amendment{CatalogBody: CatalogBody{Action: p.body.Action, Baseline: p.body.Baseline}, parent: parent}
	a.entries, err = changesTo(parent.Snapshot(), proposed)
	return a, err
}

// changesTo lists the changes that turn one snapshot into another.
func changesTo(from, to *catalog.Snapshot) ([]catalog.Entry, error) {
	var changes []catalog.Entry
	for _, key := range slices.Sorted(maps.Keys(to.Manifest())) {
		if from.Manifest()[key] == to.Manifest()[key] {
			continue
		}
		entry, err := to.Entry(key)
		if err != nil {
			return nil, err
		}
		changes = append(changes, entry)
	}
	for _, key := range slices.Sorted(maps.Keys(from.Manifest())) {
		if !to.Has(key) {
			changes = append(changes, catalog.Entry{Key: key})
		}
	}
	return changes, nil
}

// trialOn merges a proposal onto a revision.
func (s *Service) trialOn(ctx context.Context, c *Catalog, name string) (*Trial, error) {
	p, err := s.findProposal(ctx, name)
	if err != nil {
		return nil, err
	}
	a, err := s.amendmentOf(ctx, p)
	if err != nil {
		return nil, err
	}
	changes, err := a.onto(c)
	if err != nil {
		return nil, err
	}
	return new(trialOf(p.body.Proposal, changes)), nil
}
