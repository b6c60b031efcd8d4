package service

import (
	"context"

	"github.com/costwright/costwright/internal/compare"
	"github.com/costwright/costwright/internal/explain"
)

// ExplainRequest names a figure of a logged estimate.
type ExplainRequest struct {
	ID string `json:"id"`
	// Figure may be a unit's name. The default is LCOW or, without a product flow, the annualized cost.
	Figure string `json:"figure,omitempty"`
	// Depth is how many levels to open. With 0 it goes down to the sources.
	Depth int `json:"depth,omitempty"`
}

// Explain follows a logged figure back to its sources.
func (s *Service) Explain(ctx context.Context, request ExplainRequest) (*explain.Explanation, error) {
	rerun, err := s.Rerun(ctx, request.ID)
	if err != nil {
		return nil, err
	}
	trees, err := explain.Trees(rerun.Run, request.Figure, request.Depth, s.historyOf(ctx, rerun.Catalog))
	if err != nil {
		return nil, err
	}
	return &explain.Explanation{ID: rerun.Result.ID, Catalog: rerun.Result.Catalog, Figures: trees, Warnings: rerun.Result.Warnings}, nil
}

func (s *Service) historyOf(ctx context.Context, c *Catalog) explain.History {
	return func(key string) (*explain.Revision, error) {
		if c.Trial != nil {
			beneath, err := s.numbered(ctx, c.Revision.Number)
			if err != nil {
				return nil, err
			}
			if difference, err := beneath.Snapshot().DiffValue(key, c.Snapshot()); err != nil || difference != nil {
				return nil, err
			}
		}
		r, err := s.setBy(ctx, key, c.Revision.Number)
		return &explain.Revision{Number: r.Number, Author: r.Author, Time: r.Time, Reason: r.Reason}, err
	}
}

// CompareRequest names two logged estimates.
type CompareRequest struct {
	A string `json:"a"`
	B string `json:"b"`
	// Figure is a total. The default is LCOW if both have it, and else the annualized cost.
	Figure string `json:"figure,omitempty"`
}

// Compare says why a total differs between two logged estimates.
func (s *Service) Compare(ctx context.Context, request CompareRequest) (*compare.Comparison, error) {
	a, err := s.Rerun(ctx, request.A)
	if err != nil {
		return nil, err
	}
	b, err := s.Rerun(ctx, request.B)
	if err != nil {
		return nil, err
	}
	comparison, err := compare.Split(ctx, compare.Costed{Run: a.Run, Catalog: a.Catalog}, compare.Costed{Run: b.Run, Catalog: b.Catalog}, request.Figure)
	if err != nil {
		return nil, err
	}
	comparison.A.Identify(a.Result)
	comparison.B.Identify(b.Result)
	return comparison, nil
}
