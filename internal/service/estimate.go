package service

import (
	"context"
	"crypto/sha256"
	"encoding/hex"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
)

// EstimateRequest is an estimate file to cost.
type EstimateRequest struct {
	// File names the estimate in messages.
	File string `json:"file,omitempty"`
	Data []byte `json:"data"`
	At
}

// EstimateBody is the body of an estimate's record.
type EstimateBody struct {
	Request LoggedRequest `json:"request"`
	Trial   *Trial        `json:"trial,omitempty"`
	// A record has a result or problems, never both.
	Result   *engine.Result `json:"result,omitempty"`
	Problems problem.List   `json:"problems,omitempty"`
}

// LoggedRequest is what was asked for.
type LoggedRequest struct {
	File   string `json:"file,omitempty"`
	SHA256 string `json:"sha256,omitempty"`
	At
	// Estimate is absent if the file could not be read whole. Text is then the file, up to longestText.
	Estimate *engine.Estimate `json:"estimate,omitempty"`
	Text     string           `json:"text,omitempty"`
}

const longestText = 64 << 10

// Estimate costs an estimate. It returns a result, or a LoggedError, only once that is in the log.
func (s *Service) Estimate(ctx context.Context, request EstimateRequest) (*engine.Result, error) {
	return s.EstimateWith(ctx, request)
}

// EstimateWith is Estimate with more work for the transaction that logs it.
func (s *Service) EstimateWith(ctx context.Context, request EstimateRequest, steps ...audit.Step) (*engine.Result, error) {
	p, fault := s.prepare(ctx, request)
	if p == nil {
		return nil, fault
	}
	header := p.header(ctx, audit.KindEstimate)
	body := EstimateBody{Request: p.request, Trial: p.catalog.Trial}
	if fault == nil {
		var run *engine.Run
		if run, fault = p.plan.Evaluate(ctx); fault == nil {
			body.Result = p.catalog.resultOf(run, 0, header.ID)
		}
	}
	body.Problems = problem.From(fault)
	if err := s.record(ctx, header, body, fault, steps...); err != nil {
		return nil, err
	}
	return body.Result, nil
}

// resultOf gathers a row's result as the log holds it.
func (c *Catalog) resultOf(run *engine.Run, row int, id string) *engine.Result {
	result := run.Result(row)
	result.ID, result.Catalog = id, engine.Revision{Revision: c.Revision.Number, Digest: c.Revision.Digest}
	result.Warnings = append(result.Warnings, c.Trial.warnings(c.Revision.Number)...)
	return result
}

// record logs an evaluation that ended in fault, which may be nil. It returns what the caller should: the log's own
// failure, or else the fault with its record's id.
func (s *Service) record(ctx context.Context, header audit.Header, body any, fault error, steps ...audit.Step) error {
	header.Outcome = outcomeOf(fault)
	record, err := audit.NewRecord(header, body)
	if err != nil {
		return err
	}
	// An evaluation that was cut short is still logged.
	if err := s.log.Append(context.WithoutCancel(ctx), record, steps...); err != nil {
		return err
	}
	if fault != nil {
		return &LoggedError{ID: header.ID, Err: fault}
	}
	return nil
}

// prepared is a request resolved against one revision, as far as it could be.
type prepared struct {
	request LoggedRequest
	catalog *Catalog
	// estimate may be nil, or partial; plan is nil unless all went well.
	estimate *engine.Estimate
	plan     *engine.Plan
}

// prepare reads and plans an estimate. With a fault that should be logged it returns both; if it returns no prepared,
// the database cannot be used.
func (s *Service) prepare(ctx context.Context, request EstimateRequest) (*prepared, error) {
	sum := sha256.Sum256(request.Data)
	p := &prepared{request: LoggedRequest{File: request.File, SHA256: hex.EncodeToString(sum[:]), At: request.At}}
	c, noCatalog := s.Catalog(ctx, request.At)
	if noCatalog != nil && !problem.IsRefusal(noCatalog) {
		return nil, noCatalog
	}
	var problems problem.List
	var err error
	if p.estimate, err = readEstimate(ctx, request.File, request.Data, c); err == nil {
		p.request.Estimate = p.estimate
	} else {
		p.request.Text = string(request.Data[:min(len(request.Data), longestText)])
		problems.Add(err)
	}
	if p.catalog = c; noCatalog != nil {
		problems.Add(noCatalog)
		p.catalog = &Catalog{}
		return p, problems.Err()
	}
	if p.estimate != nil {
		plan, err := engine.Prepare(p.estimate, p.catalog)
		if problems.Add(err); len(problems) == 0 {
			p.plan = plan
		}
	}
	return p, problems.Err()
}

// header starts the record of an evaluation of the prepared estimate.
func (p *prepared) header(ctx context.Context, kind string) audit.Header {
	header := newHeader(ctx, kind, p.catalog.logged())
	if p.estimate == nil {
		return header
	}
	header.Name, header.Project, header.Methods = p.estimate.Name, p.estimate.Project, p.catalog.methodsOf(p.estimate)
	return header
}

// methodsOf maps each method of the estimate that the catalog has to its digest.
func (c *Catalog) methodsOf(estimate *engine.Estimate) map[string]string {
	methods := map[string]string{}
	if c.Registry == nil {
		return methods
	}
	for _, unit := range estimate.Units {
		if digest := c.Snapshot().Manifest()[catalog.Key(catalog.Methods, unit.Method)]; digest != "" {
			methods[unit.Method] = digest
		}
	}
	return methods
}
