package service

import (
	"context"
	"encoding/json"
	"slices"
	"strconv"

	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/store"
)

// reviewCheck gathers what the log says of proposals, decisions and baselines, and holds their tables to it.
type reviewCheck struct{ logged []store.Pointer }

func (c *reviewCheck) record(r *audit.Record) error {
	if !slices.Contains([]string{kindProposal, kindDecision, audit.KindCatalog}, r.Kind) || r.Outcome != audit.OK {
		return nil
	}
	var body CatalogBody
	if json.Unmarshal(r.Body, &body) != nil {
		return audit.Altered("audit record %d (id %q) cannot be read as a %s", r.Index, r.ID, r.Kind)
	}
	add := func(what string, number int64) {
		c.logged = append(c.logged, store.Pointer{What: what, Number: number, LogIndex: r.Index})
	}
	switch proposal, err := strconv.ParseInt(body.Proposal, 10, 64); {
	case err != nil:
	case r.Kind == kindProposal:
		add(kindProposal, proposal)
	case body.Action == "reject":
		add(ProposalRejected, proposal)
	default:
		add(ProposalApproved, proposal)
	}
	if body.Baseline != nil && r.Kind != kindProposal {
		add("baseline", r.Catalog.Revision)
	}
	return nil
}

func (c *reviewCheck) finish(ctx context.Context, db *store.DB, records int64) error {
	stored, err := db.Pointers(ctx, records)
	if err != nil {
		return err
	}
	if p, ok := firstAbsent(c.logged, stored); ok {
		return audit.Altered("the tables of proposals lack what audit record %d put there (%s %d)", p.LogIndex, p.What, p.Number)
	}
	if p, ok := firstAbsent(stored, c.logged); ok {
		return audit.Altered("the tables of proposals hold what audit record %d did not put there (%q %d)", p.LogIndex, p.What, p.Number)
	}
	return nil
}

func firstAbsent(pointers, from []store.Pointer) (store.Pointer, bool) {
	present := make(map[store.Pointer]bool, len(from))
	for _, p := range from {
		present[p] = true
	}
	for _, p := range pointers {
		if !present[p] {
			return p, true
		}
	}
	return store.Pointer{}, false
}
