package service

import (
	"cmp"
	"context"
	"io"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/batch"
	"github.com/costwright/costwright/internal/table"
)

// BatchRequest is an estimate to cost for each row of a table.
type BatchRequest struct {
	EstimateRequest
	batch.Options
	// Format is one of batch.Formats.
	Format string `json:"format,omitempty"`
}

// BatchBody is the body of a batch's records. Each chunk has a record that replays alone, and the summary comes last.
type BatchBody struct {
	Request LoggedRequest `json:"request"`
	Trial   *Trial        `json:"trial,omitempty"`

	// Batch, Table and Chunk are set in a chunk's record. Batch is the id of the summary's.
	Batch string        `json:"batch,omitempty"`
	Table *batch.Layout `json:"table,omitempty"`
	Chunk *batch.Chunk  `json:"chunk,omitempty"`

	// Summary is absent if the batch was refused. Problems says why, or why it stopped.
	Summary  *batch.Summary `json:"summary,omitempty"`
	Problems problem.List   `json:"problems,omitempty"`
}

// StartedBatch is a batch bound to its catalog revision. It survives JSON, so any process can cost its chunks.
type StartedBatch struct {
	Header audit.Header `json:"header"`
	BatchBody
}

// Batch costs an estimate for each row of a table, and writes the rows in order, each only once it is in the log.
// A refused row is no error: see the summary's Err.
func (s *Service) Batch(ctx context.Context, request BatchRequest, rows io.Reader, output io.Writer) (*batch.Summary, error) {
	summary := &batch.Summary{}
	writer, err := batch.NewWriter(output, request.Format, summary)
	if err != nil {
		return nil, err
	}
	defer writer.Close()
	source, done, err := table.Spool(request.Table, rows)
	if err != nil {
		return nil, err
	}
	defer done()
	started, surveyed, err := s.StartBatch(ctx, request, source)
	if err != nil {
		return nil, err
	}
	*summary = *started.Summary
	count, fault := s.costChunks(ctx, started, surveyed, writer)
	ended, err := s.EndBatch(ctx, started, count, fault)
	if err != nil {
		return nil, err
	}
	*summary = *ended
	if err := writer.End(); err != nil {
		return nil, &LoggedError{ID: summary.ID, Err: err}
	}
	return summary, nil
}

// StartBatch reads the estimate and surveys the table. It logs only a refusal, with the steps.
func (s *Service) StartBatch(ctx context.Context, request BatchRequest, source table.Source, steps ...audit.Step) (*StartedBatch, *batch.Table, error) {
	p, fault := s.prepare(ctx, request.EstimateRequest)
	if p == nil {
		return nil, nil, fault
	}
	started := &StartedBatch{Header: p.header(ctx, audit.KindBatch), BatchBody: BatchBody{Request: p.request, Trial: p.catalog.Trial}}
	var surveyed *batch.Table
	if fault == nil {
		request.Table = cmp.Or(request.Table, "table")
		surveyed, fault = batch.Survey(ctx, p.plan, source, request.Options)
	}
	if fault != nil {
		started.Problems = problem.From(fault)
		return nil, nil, s.record(ctx, started.Header, started.BatchBody, fault, steps...)
	}
	started.Summary = &batch.Summary{
		ID: started.Header.ID, Catalog: engine.Revision(started.Header.Catalog), Name: p.estimate.Name, Currency: p.plan.Currency.Text,
		Table: surveyed.Layout, Totals: batch.TotalsOf(p.plan), Rows: surveyed.Rows, Notes: surveyed.Notes,
	}
	// If the estimate cannot be costed as it stands, each row shows all its caveats.
	if run, err := p.plan.Evaluate(ctx); err == nil {
		started.Summary.Caveats = slices.DeleteFunc(run.Warnings(0), func(w engine.Warning) bool { return w.Code != engine.WarnCaveat })
	}
	return started, surveyed, nil
}

// EndBatch logs the summary of a batch whose chunks came to the count, or that stopped at the fault.
func (s *Service) EndBatch(ctx context.Context, started *StartedBatch, count batch.Count, fault error, steps ...audit.Step) (*batch.Summary, error) {
	body := started.BatchBody
	body.Summary, body.Problems = new(*body.Summary), problem.From(fault)
	body.Summary.Count = count
	if err := s.record(ctx, started.Header, body, fault, steps...); err != nil {
		return nil, err
	}
	return body.Summary, nil
}

// Coster prepares to cost the chunks of a started batch.
func (s *Service) Coster(ctx context.Context, started *StartedBatch) (*batch.Coster, error) {
	c, err := s.catalogOf(ctx, &audit.Record{Header: started.Header}, started.Trial)
	if err != nil {
		return nil, err
	}
	return c.coster(ctx, started.Request.Estimate, started.Summary.Table)
}

func (c *Catalog) coster(ctx context.Context, estimate *engine.Estimate, layout batch.Layout) (*batch.Coster, error) {
	plan, err := engine.Prepare(estimate, c)
	if err != nil {
		return nil, err
	}
	return batch.NewCoster(ctx, plan, c, layout, c.Trial.warnings(c.Revision.Number))
}

// LogChunk logs a costed chunk.
func (s *Service) LogChunk(ctx context.Context, started *StartedBatch, chunk *batch.Chunk, steps ...audit.Step) error {
	header := started.Header
	header.ID = batch.ChunkID(header.ID, chunk.First)
	body := BatchBody{Request: started.Request, Trial: started.Trial, Batch: started.Header.ID, Table: &started.Summary.Table, Chunk: chunk}
	return s.record(ctx, header, body, nil, steps...)
}

// costChunks reads, costs, logs and writes at once. The count is of the rows that were logged, even after an error.
func (s *Service) costChunks(ctx context.Context, started *StartedBatch, surveyed *batch.Table, writer batch.Writer) (batch.Count, error) {
	type task struct {
		chunk *batch.Chunk
		write chan func() error
	}
	// One more than the cores, since each waits for its commit. The cap keeps memory flat on a large machine.
	workers := min(runtime.GOMAXPROCS(0)+1, 16, (surveyed.Rows-1)/batch.ChunkRows+1)
	tasks, inOrder := make(chan task), make(chan task, workers)
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error {
		defer close(tasks)
		defer close(inOrder)
		return surveyed.Chunks(ctx, func(chunk *batch.Chunk) error {
			next := task{chunk, make(chan func() error, 1)}
			for _, queue := range []chan task{inOrder, tasks} {
				select {
				case queue <- next:
				case <-ctx.Done():
					return ctx.Err()
				}
			}
			return nil
		})
	})
	counts := make([]batch.Count, (surveyed.Rows-1)/batch.ChunkRows+1)
	for range workers {
		group.Go(func() error {
			coster, err := s.Coster(ctx, started)
			if err != nil {
				return err
			}
			for next := range tasks {
				if err := coster.Cost(ctx, next.chunk); err != nil {
					return err
				}
				if err := s.LogChunk(ctx, started, next.chunk); err != nil {
					return err
				}
				counts[next.chunk.First/batch.ChunkRows] = started.Summary.Tally(next.chunk)
				next.write <- writer.Draft(next.chunk)
			}
			return nil
		})
	}
	group.Go(func() error {
		for next := range inOrder {
			select {
			case write := <-next.write:
				if err := write(); err != nil {
					return err
				}
				ProgressOf(ctx)(int64(next.chunk.First+len(next.chunk.Cells)-1), int64(surveyed.Rows))
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		return nil
	})
	err := group.Wait()
	var count batch.Count
	for _, part := range counts {
		count.Add(part)
	}
	return count, err
}
