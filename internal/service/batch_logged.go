package service

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/batch"
)

func init() { replayers[audit.KindBatch] = replayBatch }

// WarnTotalsOnly marks a batch's row whose units could not be recomputed.
const WarnTotalsOnly = "totals_only"

// DecodeBatch reads the body of a batch's record.
func DecodeBatch(record *audit.Record) (*BatchBody, error) {
	if record.Kind != audit.KindBatch {
		return nil, problem.New(problem.Invalid, "record %s is of kind %s, not a batch", record.ID, record.Kind).
			WithHint("`engine audit list --kind batch` shows the batches")
	}
	body := &BatchBody{}
	if err := json.Unmarshal(record.Body, body); err != nil {
		return nil, problem.New(problem.Mismatch, "record %s cannot be read as a batch: %v", record.ID, err)
	}
	if body.Chunk != nil && (body.Table == nil || body.Request.Estimate == nil || !body.Chunk.Whole(*body.Table)) {
		return nil, problem.New(problem.Mismatch, "record %s does not hold all of its rows", record.ID)
	}
	return body, nil
}

// BatchOutputRequest asks for a logged batch's rows.
type BatchOutputRequest struct {
	ID string `json:"id"`
	// Format is one of batch.Formats.
	Format string `json:"format,omitempty"`
}

// BatchOutput writes a finished batch's rows from the log, as Batch wrote them. It costs nothing.
func (s *Service) BatchOutput(ctx context.Context, request BatchOutputRequest, output io.Writer) (*batch.Summary, error) {
	record, err := s.log.Get(ctx, request.ID)
	if err != nil {
		return nil, err
	}
	body, err := DecodeBatch(record)
	switch {
	case err != nil:
		return nil, err
	case body.Chunk != nil:
		return nil, problem.New(problem.Invalid, "record %s is a part of a batch", record.ID).WithHint("ask for %s", body.Batch)
	case body.Summary == nil || record.Outcome != audit.OK:
		return nil, problem.New(problem.Invalid, "batch %s did not finish", record.ID).WithHint("`engine audit show %s` says why", record.ID)
	}
	writer, err := batch.NewWriter(output, request.Format, body.Summary)
	if err != nil {
		return nil, err
	}
	defer writer.Close()
	err = s.eachChunk(ctx, record, body.Summary, func(part *audit.Record) error {
		logged, err := DecodeBatch(part)
		if err != nil {
			return err
		}
		return writer.Draft(logged.Chunk)()
	})
	if err != nil {
		return nil, err
	}
	return body.Summary, writer.End()
}

// eachChunk visits the records of a batch's rows. Only a batch that stopped may lack some.
func (s *Service) eachChunk(ctx context.Context, record *audit.Record, summary *batch.Summary, visit func(*audit.Record) error) error {
	for first := 1; first <= summary.Rows; first += batch.ChunkRows {
		part, err := s.log.Get(ctx, batch.ChunkID(record.ID, first))
		switch missing := problem.Has(err, problem.NotFound); {
		case missing && record.Outcome == audit.OK:
			return problem.New(problem.Mismatch, "the log lacks the rows of batch %s from %d on", record.ID, first).WithHint("run `engine audit verify`")
		case missing:
			continue
		case err == nil:
			err = visit(part)
		}
		if err != nil {
			return err
		}
		ProgressOf(ctx)(int64(min(first+batch.ChunkRows-1, summary.Rows)), int64(summary.Rows))
	}
	return nil
}

// eachPart visits the records that a record stands for: a batch's chunks, or else the record itself.
func (s *Service) eachPart(ctx context.Context, shown *ShownRecord, visit func(*ShownRecord) error) error {
	body, err := DecodeBatch(&shown.Record)
	if err != nil || body.Summary == nil || body.Summary.Costed+body.Summary.Refused == 0 {
		return visit(shown)
	}
	return s.eachChunk(ctx, &shown.Record, body.Summary, func(part *audit.Record) error { return visit(&ShownRecord{Record: *part}) })
}

func splitRowID(id string) (batchID string, row int, err error) {
	batchID, digits, _ := strings.Cut(strings.TrimSpace(id), ":")
	if row, err = strconv.Atoi(digits); err != nil || row < 1 {
		return "", 0, problem.New(problem.Invalid, "%q does not name a row of a batch", problem.Shorten(id)).
			WithHint("write the batch's id, a colon and the row's number, from 1: %s:1", problem.Shorten(batchID))
	}
	return batchID, row, nil
}

func noRow(batchID string, row int) error {
	return problem.New(problem.NotFound, "the audit log has no row %d of a batch %q", row, problem.Shorten(batchID)).
		WithHint("`engine audit show %s` says how many rows it has", problem.Shorten(batchID))
}

// loggedRow reads the row ID:ROW.
func (s *Service) loggedRow(ctx context.Context, id string) (*Logged, error) {
	batchID, row, err := splitRowID(id)
	if err != nil {
		return nil, err
	}
	record, err := s.log.Get(ctx, batch.ChunkID(batchID, row))
	if problem.Has(err, problem.NotFound) {
		return nil, noRow(batchID, row)
	}
	if err != nil {
		return nil, err
	}
	body, err := DecodeBatch(record)
	if err != nil {
		return nil, err
	}
	c, err := s.catalogOf(ctx, record, body.Trial)
	if err != nil {
		return nil, err
	}
	return rowOf(ctx, record, id, c)
}

// rowOf gives the row ID:ROW of a chunk's record as an estimate. The log holds its cells, totals and warnings; the
// other figures are recomputed, and stand only if they give those totals.
func rowOf(ctx context.Context, record *audit.Record, id string, c *Catalog) (*Logged, error) {
	batchID, row, err := splitRowID(id)
	if err != nil {
		return nil, err
	}
	body, err := DecodeBatch(record)
	if err != nil {
		return nil, err
	}
	if body.Chunk == nil || body.Batch != batchID || row < body.Chunk.First || row >= body.Chunk.First+len(body.Chunk.Cells) {
		return nil, noRow(batchID, row)
	}
	logged, err := body.row(ctx, row-body.Chunk.First, c)
	return &Logged{Record: record, EstimateBody: logged}, err
}

func (b *BatchBody) row(ctx context.Context, row int, c *Catalog) (EstimateBody, error) {
	refusal := b.Chunk.Refusals[row]
	logged := EstimateBody{Request: LoggedRequest{File: b.Request.File, At: b.Request.At}, Trial: b.Trial, Problems: refusal.Problems}
	if refusal.Unread {
		return logged, nil
	}
	estimate := b.Table.Estimate(b.Request.Estimate, b.Chunk.Cells[row])
	if logged.Request.Estimate = estimate; b.Chunk.Refused(row) {
		return logged, nil
	}
	id := batch.RowID(b.Batch, b.Chunk.First+row)
	totals, units, warnings := b.Chunk.TotalsOf(row), map[string]string{}, b.Chunk.WarningsOf(row)
	for _, total := range b.Chunk.Totals {
		units[total.Name] = total.Unit
	}
	result, err := engine.Cost(ctx, estimate, c)
	switch {
	case problem.Has(err, problem.Plugin):
		result = &engine.Result{Name: estimate.Name, Basis: cmp.Or(estimate.Basis, engine.DefaultBasis), Currency: cmp.Or(estimate.Currency, engine.DefaultCurrency)}
		warnings = append(warnings, engine.Warning{Code: WarnTotalsOnly, Message: "only the logged totals are shown: " + err.Error()})
	case problem.IsRefusal(err):
		return logged, problem.New(problem.Mismatch, "row %s was costed, but is now refused: %v", id, err)
	case err != nil:
		return logged, err
	}
	same := err != nil || maps.Equal(result.Totals, totals) && maps.Equal(result.TotalUnits, units)
	result.ID, result.Catalog, result.Totals, result.TotalUnits, result.Warnings = id, engine.Revision(c.logged()), totals, units, warnings
	if logged.Result = result; same {
		return logged, nil
	}
	// recompute knows how far another processor's figures may be.
	_, err = recompute(ctx, estimate, c, result)
	return logged, err
}

// replayBatch costs a chunk's rows again.
func replayBatch(ctx context.Context, record *audit.Record, c *Catalog) error {
	body, err := DecodeBatch(record)
	switch {
	case err != nil:
		return err
	case body.Summary != nil:
		return notReplayed("a batch's summary has no figures; its rows are in records of their own")
	case body.Chunk == nil:
		return notReplayed("the batch was refused, and the record does not hold its table")
	}
	was, now := body.Chunk, *body.Chunk
	now.Refusals = maps.Clone(was.Refusals)
	maps.DeleteFunc(now.Refusals, func(_ int, r batch.Refusal) bool { return !r.Unread })
	coster, err := c.coster(ctx, body.Request.Estimate, *body.Table)
	if err == nil {
		err = coster.Cost(ctx, &now)
	}
	if problem.IsRefusal(err) {
		return problem.New(problem.Mismatch, "batch %s was costed, but is now refused: %v", body.Batch, err)
	}
	for row := 0; row < len(was.Cells) && err == nil; row++ {
		near := func(a, b batch.Values) bool {
			return a.Total == b.Total && math.Abs(a.At(row)-b.At(row)) <= replayTolerance*math.Abs(b.At(row))
		}
		switch {
		case was.Refused(row) && !now.Refused(row):
			err = stillRefused(batch.RowID(body.Batch, was.First+row), nil)
		case !was.Refused(row) && (now.Refused(row) || !slices.EqualFunc(was.Totals, now.Totals, near)):
			_, err = body.row(ctx, row, c)
		}
	}
	return err
}
