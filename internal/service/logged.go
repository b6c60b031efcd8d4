package service

import (
	"context"
	"encoding/json"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
)

// Logged is an estimate as the log holds it.
type Logged struct {
	Record *audit.Record
	EstimateBody
}

// Logged reads the estimate with an id, or the row ID:ROW of a batch. A row's Record is that of its chunk.
func (s *Service) Logged(ctx context.Context, id string) (*Logged, error) {
	if strings.Contains(id, ":") {
		return s.loggedRow(ctx, id)
	}
	record, err := s.log.Get(ctx, id)
	if err != nil {
		return nil, err
	}
	return decodeEstimate(record)
}

func decodeEstimate(record *audit.Record) (*Logged, error) {
	if record.Kind == audit.KindBatch {
		id, _, _ := strings.Cut(record.ID, "-")
		return nil, problem.New(problem.Invalid, "record %s is a batch, not one estimate", record.ID).
			WithHint("name one of its rows, such as %s:1; `engine batch --logged %[1]s` writes them all", id)
	}
	if record.Kind != audit.KindEstimate {
		return nil, problem.New(problem.Invalid, "record %s is of kind %s, not an estimate", record.ID, record.Kind).
			WithHint("`engine audit list --kind estimate` shows the estimates")
	}
	logged := &Logged{Record: record}
	if err := json.Unmarshal(record.Body, &logged.EstimateBody); err != nil {
		return nil, problem.New(problem.Mismatch, "record %s cannot be read as an estimate: %v", record.ID, err)
	}
	return logged, nil
}

// catalogOf opens the state of the catalog that a record was costed against.
func (s *Service) catalogOf(ctx context.Context, record *audit.Record, trial *Trial) (*Catalog, error) {
	c, err := s.numbered(ctx, record.Catalog.Revision)
	if err != nil {
		return nil, err
	}
	if c.Revision.Digest != record.Catalog.Digest {
		return nil, problem.New(problem.Mismatch, "catalog revision %d is not the one that record %s was costed against",
			record.Catalog.Revision, record.ID).WithHint("run `engine audit verify`")
	}
	return s.withTrial(c, trial)
}

// Rerun is a logged estimate, evaluated again to the same figures.
type Rerun struct {
	*Logged
	Catalog *Catalog
	// Run has one row.
	Run *engine.Run
}

// Rerun recovers every figure behind a logged result. It fails unless they give that result.
func (s *Service) Rerun(ctx context.Context, id string) (*Rerun, error) {
	logged, err := s.Logged(ctx, id)
	if err != nil {
		return nil, err
	}
	if logged.Result == nil {
		return nil, problem.New(problem.Invalid, "estimate %s has no result", id).WithHint("`engine audit show %s` says why", id)
	}
	c, err := s.catalogOf(ctx, logged.Record, logged.Trial)
	if err != nil {
		return nil, err
	}
	run, err := recompute(ctx, logged.Request.Estimate, c, logged.Result)
	if err != nil {
		return nil, err
	}
	return &Rerun{Logged: logged, Catalog: c, Run: run}, nil
}
