package service

import (
	"context"

	"github.com/costwright/costwright/engine"
)

// ReadEstimate reads an estimate file or an equipment list, so that it can be edited. It costs and logs nothing.
func (s *Service) ReadEstimate(ctx context.Context, request EstimateRequest) (*engine.Estimate, error) {
	c, err := s.Catalog(ctx, request.At)
	if err != nil {
		return nil, err
	}
	estimate, err := readEstimate(ctx, request.File, request.Data, c)
	if err != nil {
		return nil, err
	}
	return estimate, nil
}
