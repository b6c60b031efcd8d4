package service

import (
	"cmp"
	"context"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/starter"
)

// NewEstimateRequest asks for an estimate to start from: a unit for each method, or else a whole example.
type NewEstimateRequest struct {
	// Methods are each NAME or NAME:VARIANT.
	Methods []string `json:"methods,omitempty"`
	Example string   `json:"example,omitempty"`
	// Format is one of starter.Formats.
	Format string `json:"format,omitempty"`
	At     At     `json:"at,omitzero"`
}

// NewEstimate writes an estimate that runs as it stands. It holds no result, so nothing is logged.
func (s *Service) NewEstimate(ctx context.Context, request NewEstimateRequest) (*starter.File, error) {
	var made *starter.Starter
	c, err := s.Catalog(ctx, request.At)
	switch {
	case err != nil:
	case len(request.Methods) == 0:
		made, err = starter.Example(cmp.Or(request.Example, starter.DefaultExample))
	case request.Example != "":
		err = problem.New(problem.Invalid, "name methods or an example, not both")
	default:
		made, err = starter.Of(ctx, c.Registry, request.Methods)
	}
	if err != nil {
		return nil, err
	}
	return made.File(request.Format)
}
