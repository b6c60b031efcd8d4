package service

import (
	"context"
	"encoding/json"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/study"
)

// StudyOf is the estimate that a study is about: a file, or else a logged estimate with the catalog it was costed on.
type StudyOf struct {
	File string `json:"file,omitempty"`
	Data []byte `json:"data,omitempty"`
	At
	ID string `json:"id,omitempty"`
}

// SensitivityRequest asks which values move a total most.
type SensitivityRequest struct {
	StudyOf
	study.SensitivityOptions
}

// SimulateRequest asks for the spread of a total.
type SimulateRequest struct {
	StudyOf
	study.SimulationOptions
	// Uncertainty, if given, takes the place of the estimate's own.
	Uncertainty map[string]map[string]string `json:"uncertainty,omitempty"`
}

// StudyBody is the body of a study's record. It has one set of options, and a result or problems.
type StudyBody struct {
	Request LoggedRequest `json:"request"`
	// Of is the logged estimate that was studied, if it was one.
	Of                 string                    `json:"of,omitempty"`
	Trial              *Trial                    `json:"trial,omitempty"`
	SensitivityOptions *study.SensitivityOptions `json:"sensitivity_options,omitempty"`
	SimulationOptions  *study.SimulationOptions  `json:"simulation_options,omitempty"`
	Sensitivity        *study.Sensitivity        `json:"sensitivity,omitempty"`
	Simulation         *study.Simulation         `json:"simulation,omitempty"`
	Problems           problem.List              `json:"problems,omitempty"`
}

// DecodeStudy reads the body of a study's record.
func DecodeStudy(record *audit.Record) (*StudyBody, error) {
	var body StudyBody
	if err := json.Unmarshal(record.Body, &body); err != nil || (body.SensitivityOptions == nil) == (body.SimulationOptions == nil) {
		return nil, problem.New(problem.Mismatch, "record %s cannot be read as a study", record.ID)
	}
	return &body, nil
}

// Sensitivity moves each value of an estimate, and logs what it finds.
func (s *Service) Sensitivity(ctx context.Context, request SensitivityRequest) (*study.Sensitivity, error) {
	pending, base, fault := s.beginStudy(ctx, request.StudyOf, nil)
	if pending == nil {
		return nil, fault
	}
	if pending.Body.SensitivityOptions = &request.SensitivityOptions; fault == nil {
		pending.Body.Sensitivity, fault = study.Sensitive(ctx, base, request.SensitivityOptions, ProgressOf(ctx))
	}
	if err := s.endStudy(ctx, pending, fault); err != nil {
		return nil, err
	}
	return pending.Body.Sensitivity, nil
}

// Simulate samples an estimate's distributions on all cores, and logs what it finds.
func (s *Service) Simulate(ctx context.Context, request SimulateRequest) (*study.Simulation, error) {
	pending, simulator, err := s.BeginSimulation(ctx, request)
	if err != nil {
		return nil, err
	}
	var fault error
	pending.Body.Simulation, fault = simulator.Run(ctx, ProgressOf(ctx))
	if err := s.endStudy(ctx, pending, fault); err != nil {
		return nil, err
	}
	return pending.Body.Simulation, nil
}

// PendingStudy is a study that has its id and its revision, but is not yet logged. It survives JSON.
type PendingStudy struct {
	Header audit.Header `json:"header"`
	Body   StudyBody    `json:"body"`
}

// BeginSimulation checks a request, and logs it if it is refused. The simulator's parts can then be drawn anywhere.
func (s *Service) BeginSimulation(ctx context.Context, request SimulateRequest) (*PendingStudy, *study.Simulator, error) {
	pending, base, fault := s.beginStudy(ctx, request.StudyOf, request.Uncertainty)
	if pending == nil {
		return nil, nil, fault
	}
	var simulator *study.Simulator
	if pending.Body.SimulationOptions = &request.SimulationOptions; fault == nil {
		simulator, fault = study.NewSimulator(base, request.SimulationOptions)
	}
	if fault != nil {
		return nil, nil, s.endStudy(ctx, pending, fault)
	}
	return pending, simulator, nil
}

// Simulator takes up a simulation that was begun elsewhere.
func (s *Service) Simulator(ctx context.Context, pending *PendingStudy) (*study.Simulator, error) {
	c, err := s.catalogOf(ctx, &audit.Record{Header: pending.Header}, pending.Body.Trial)
	if err != nil {
		return nil, err
	}
	base, err := evaluate(ctx, pending.Body.Request.Estimate, c)
	if err != nil {
		return nil, err
	}
	return study.NewSimulator(base, *pending.Body.SimulationOptions)
}

// EndSimulation assembles all the parts, in order, and logs the outcome together with the steps.
func (s *Service) EndSimulation(ctx context.Context, pending *PendingStudy, parts []*study.Part, steps ...audit.Step) (*study.Simulation, error) {
	simulator, fault := s.Simulator(ctx, pending)
	if fault == nil {
		pending.Body.Simulation, fault = simulator.Assemble(parts)
	}
	if err := s.endStudy(ctx, pending, fault, steps...); err != nil {
		return nil, err
	}
	return pending.Body.Simulation, nil
}

func evaluate(ctx context.Context, estimate *engine.Estimate, c engine.Catalog) (*engine.Run, error) {
	plan, err := engine.Prepare(estimate, c)
	if err != nil {
		return nil, err
	}
	return plan.Evaluate(ctx)
}

// beginStudy evaluates the estimate as it stands. With a fault that should be logged it returns the study too.
func (s *Service) beginStudy(ctx context.Context, of StudyOf, uncertainty map[string]map[string]string) (*PendingStudy, *engine.Run, error) {
	p, fault := s.prepareStudy(ctx, of)
	if p == nil {
		return nil, nil, fault
	}
	if uncertainty != nil && p.estimate != nil {
		p.estimate.Uncertainty, p.estimate.Locate = uncertainty, nil
	}
	pending := &PendingStudy{Header: p.header(ctx, audit.KindStudy), Body: StudyBody{Request: p.request, Of: of.ID, Trial: p.catalog.Trial}}
	if fault != nil {
		return pending, nil, fault
	}
	base, fault := p.plan.Evaluate(ctx)
	return pending, base, fault
}

func (s *Service) prepareStudy(ctx context.Context, of StudyOf) (*prepared, error) {
	if of.ID == "" {
		return s.prepare(ctx, EstimateRequest{File: of.File, Data: of.Data, At: of.At})
	}
	if len(of.Data) > 0 || of.At != (At{}) {
		return nil, problem.New(problem.Invalid, "a logged estimate is studied as it was costed").WithHint("give its id alone, or a file")
	}
	rerun, err := s.Rerun(ctx, of.ID)
	if err != nil {
		return nil, err
	}
	plan := rerun.Run.Plan
	return &prepared{request: LoggedRequest{Estimate: plan.Estimate}, catalog: rerun.Catalog, estimate: plan.Estimate, plan: plan}, nil
}

func (s *Service) endStudy(ctx context.Context, pending *PendingStudy, fault error, steps ...audit.Step) error {
	header, body := pending.Header, &pending.Body
	body.Problems = problem.From(fault)
	if subject := body.subject(); subject != nil {
		subject.ID, subject.Catalog = header.ID, engine.Revision(header.Catalog)
		subject.Warnings = append(subject.Warnings, body.Trial.warnings(header.Catalog.Revision)...)
	}
	return s.record(ctx, header, body, fault, steps...)
}

func (b *StudyBody) subject() *study.Subject {
	switch {
	case b.Sensitivity != nil:
		return &b.Sensitivity.Subject
	case b.Simulation != nil:
		return &b.Simulation.Subject
	}
	return nil
}
