package service

import (
	"context"
	"strconv"
	"strings"
	"time"

	"github.com/costwright/costwright/engine/problem"
)

// At chooses a state of the catalog. The zero value is the newest revision.
type At struct {
	// Revision is a number or a tag.
	Revision string `json:"revision,omitempty"`
	// AsOf is a date or a time, in UTC unless it says otherwise. A date means the end of that day.
	AsOf string `json:"as_of,omitempty"`
	// Proposal is tried on top of the revision.
	Proposal string `json:"proposal,omitempty"`
}

// newest stands for the newest revision wherever a tag can.
const newest = "head"

// Catalog opens the chosen state of the catalog.
func (s *Service) Catalog(ctx context.Context, at At) (*Catalog, error) {
	c, err := s.revisionAt(ctx, at)
	if err != nil || at.Proposal == "" {
		return c, err
	}
	trial, err := s.trialOn(ctx, c, at.Proposal)
	if err != nil {
		return nil, err
	}
	return s.withTrial(c, trial)
}

func (s *Service) revisionAt(ctx context.Context, at At) (*Catalog, error) {
	name := strings.TrimSpace(at.Revision)
	number, err := strconv.ParseInt(name, 10, 64)
	switch {
	case at.Revision != "" && at.AsOf != "":
		return nil, problem.New(problem.Invalid, "a revision and a date both choose the catalog").WithHint("give one of them")
	case strings.TrimSpace(at.AsOf) != "":
		return s.revisionAsOf(ctx, at.AsOf)
	case name == "" || strings.EqualFold(name, newest):
		return s.head(ctx)
	case err != nil:
		if number, err = s.tagged(ctx, name); err != nil {
			return nil, err
		}
	}
	return s.numbered(ctx, number)
}

func (s *Service) revisionAsOf(ctx context.Context, text string) (*Catalog, error) {
	_, end, err := readPeriod("as_of", text)
	if err != nil {
		return nil, err
	}
	// This seeds an empty database.
	if _, err := s.head(ctx); err != nil {
		return nil, err
	}
	revision, err := s.db.RevisionAt(ctx, end.Add(-time.Microsecond))
	if err != nil {
		return nil, err
	}
	return s.open(ctx, revision)
}
