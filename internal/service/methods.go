package service

import (
	"context"

	"github.com/costwright/costwright/internal/reference"
)

// SearchMethodsRequest holds words to look for in the methods' names, titles, variants and descriptions.
type SearchMethodsRequest struct {
	// Query is empty to list every method.
	Query string `json:"query,omitempty"`
	At    At     `json:"at,omitzero"`
}

// SearchMethods lists the methods that match, the best first. Finding none is no error.
func (s *Service) SearchMethods(ctx context.Context, request SearchMethodsRequest) (*reference.Found, error) {
	c, err := s.Catalog(ctx, request.At)
	if err != nil {
		return nil, err
	}
	return reference.Search(c.Snapshot(), request.Query)
}

// DescribeMethodRequest names a method.
type DescribeMethodRequest struct {
	Name string `json:"name"`
	// Variant, if stated, is the only one to describe.
	Variant string `json:"variant,omitempty"`
	At      At     `json:"at,omitzero"`
}

// DescribeMethod gives a method in full.
func (s *Service) DescribeMethod(ctx context.Context, request DescribeMethodRequest) (*reference.Method, error) {
	c, err := s.Catalog(ctx, request.At)
	if err != nil {
		return nil, err
	}
	method, err := reference.Describe(c.Snapshot(), request.Name)
	if err == nil && request.Variant != "" {
		err = method.Only(request.Variant)
	}
	if err != nil {
		return nil, err
	}
	return method, nil
}
