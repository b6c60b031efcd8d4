package jobs

import (
	"cmp"
	"context"
	"encoding/json"
	"io"

	"github.com/costwright/costwright/internal/batch"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/study"
	"github.com/costwright/costwright/internal/table"
)

// The kinds of job.
const (
	Batch      = "batch"
	Simulation = "simulation"
	Impact     = "impact"
)

// kind is how one kind of job is done.
type kind struct {
	// part does a part, and finishes its step.
	part func(ctx context.Context, s *step) error
	// last logs the job's result, or the fault that stopped it, together with s.logged.
	last func(ctx context.Context, s *step, fault error) error
	// result is the field of that record's body which holds the result.
	result string
}

var kinds = map[string]kind{
	Batch:      {batchPart, endBatch, "summary"},
	Simulation: {simulationPart, endSimulation, "simulation"},
	Impact:     {impactPart, endImpact, "result"},
}

// SubmitBatch checks a batch as the direct call does, and queues its rows. Service.BatchOutput gives them when it is done.
func (q *Queue) SubmitBatch(ctx context.Context, request service.BatchRequest, rows io.Reader) (*Job, error) {
	source, done, err := table.Spool(request.Table, rows)
	if err != nil {
		return nil, err
	}
	defer done()
	started, surveyed, err := q.s.StartBatch(ctx, request, source)
	if err != nil {
		return nil, err
	}
	job := Job{Kind: Batch, Name: cmp.Or(started.Header.Name, request.File), Total: int64(surveyed.Rows)}
	return q.submit(ctx, job, started, func(add func(any) error) error {
		return surveyed.Chunks(ctx, func(chunk *batch.Chunk) error { return add(chunk) })
	})
}

func batchPart(ctx context.Context, s *step) error {
	var started service.StartedBatch
	var chunk batch.Chunk
	if err := cmp.Or(json.Unmarshal(s.plan, &started), json.Unmarshal(s.input, &chunk)); err != nil {
		return err
	}
	coster, err := s.s.Coster(ctx, &started)
	if err == nil {
		err = coster.Cost(ctx, &chunk)
	}
	if err != nil {
		return err
	}
	return s.s.LogChunk(ctx, &started, &chunk, s.finished(started.Summary.Tally(&chunk), int64(len(chunk.Cells))))
}

func endBatch(ctx context.Context, s *step, fault error) error {
	var started service.StartedBatch
	var count batch.Count
	err := cmp.Or(json.Unmarshal(s.plan, &started), outputs(ctx, s, func(part *batch.Count) { count.Add(*part) }))
	if err == nil {
		_, err = s.s.EndBatch(ctx, &started, count, fault, s.logged)
	}
	return err
}

// SubmitSimulation checks a simulation as the direct call does, and queues its samples.
func (q *Queue) SubmitSimulation(ctx context.Context, request service.SimulateRequest) (*Job, error) {
	pending, simulator, err := q.s.BeginSimulation(ctx, request)
	if err != nil {
		return nil, err
	}
	job := Job{Kind: Simulation, Name: cmp.Or(pending.Header.Name, request.File), Total: int64(simulator.Samples())}
	return q.submit(ctx, job, pending, func(add func(any) error) (err error) {
		for number := 0; number < simulator.Parts() && err == nil; number++ {
			err = add(number)
		}
		return err
	})
}

func simulationPart(ctx context.Context, s *step) error {
	var pending service.PendingStudy
	var number int
	if err := cmp.Or(json.Unmarshal(s.plan, &pending), json.Unmarshal(s.input, &number)); err != nil {
		return err
	}
	simulator, err := s.s.Simulator(ctx, &pending)
	if err != nil {
		return err
	}
	part, err := simulator.Part(ctx, number)
	if err != nil {
		return err
	}
	samples := len(part.Totals)
	for _, refusal := range part.Refusals {
		samples += refusal.Samples
	}
	return s.finish(ctx, part, int64(samples))
}

func endSimulation(ctx context.Context, s *step, fault error) error {
	var pending service.PendingStudy
	if err := json.Unmarshal(s.plan, &pending); err != nil {
		return err
	}
	if fault != nil {
		return s.s.StopSimulation(ctx, &pending, fault, s.logged)
	}
	var parts []*study.Part
	err := outputs(ctx, s, func(part *study.Part) { parts = append(parts, part) })
	if err == nil {
		_, err = s.s.EndSimulation(ctx, &pending, parts, s.logged)
	}
	return err
}
