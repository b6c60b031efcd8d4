package service

import (
	"context"
	"strconv"

	"github.com/costwright/costwright/engine/problem"
)

// At chooses a state of the catalog. The zero value is the newest revision.
type At struct {
	// Revision is a number or a tag.
	Revision string `json:"revision,omitempty"`
	// AsOf is a date or a time.
	AsOf string `json:"as_of,omitempty"`
	// Proposal is tried on top of the revision.
	Proposal string `json:"proposal,omitempty"`
}

// Catalog opens the chosen state of the catalog.
func (s *Service) Catalog(ctx context.Context, at At) (*Catalog, error) {
	if at == (At{}) {
		return s.head(ctx)
	}
	number, err := strconv.ParseInt(at.Revision, 10, 64)
	if err != nil || at.AsOf != "" || at.Proposal != "" {
		return nil, problem.New(problem.Invalid, "choose a revision by its number")
	}
	return s.numbered(ctx, number)
}
