package audit

import (
	"bytes"
	"context"
	"slices"
	"time"

	"golang.org/x/mod/sumdb/tlog"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/store"
)

// VerifyOptions adds to what Verify does. Each field may be nil.
type VerifyOptions struct {
	// Checkpoint is an earlier state, which the log must only have grown from. Without one, a log that was
	// cut short or rewritten as a consistent whole passes.
	Checkpoint *Checkpoint
	// Each is given every record, in order, once it has passed. It may query. An error from it ends the run.
	Each func(*Record) error
	// Progress is called at the start and after each page of records.
	Progress func(done, total int64)
}

// Verified is the state of the log that Verify found sound.
type Verified struct {
	Size int64     `json:"size"`
	Root tlog.Hash `json:"root"`
}

// Verify rebuilds the tree from the records' bytes, and holds every stored hash, every searchable column and the
// head to it. It covers the records that existed when it began, streams in flat memory, and blocks no writer.
// The first fault comes back as problem.Mismatch.
func (l *Log) Verify(ctx context.Context, options VerifyOptions) (Verified, error) {
	head, err := l.db.LogHead(ctx)
	if err != nil {
		return Verified{}, err
	}
	v := &verification{VerifyOptions: options, db: l.db, head: head}
	v.report()
	if err := v.checkCheckpoint(); err != nil {
		return Verified{}, err
	}
	if err := l.db.ScanLog(ctx, Filter{}, head.Size, func(page []store.LogRow) error { return v.checkPage(ctx, page) }); err != nil {
		return Verified{}, err
	}
	if err := v.checkEnd(ctx); err != nil {
		return Verified{}, err
	}
	return Verified{Size: v.tree.size, Root: v.tree.root()}, nil
}

type verification struct {
	VerifyOptions
	db   *store.DB
	head store.LogHead
	tree tree
}

func (v *verification) report() {
	if v.Progress != nil {
		v.Progress(v.tree.size, v.head.Size)
	}
}

func (v *verification) checkPage(ctx context.Context, page []store.LogRow) error {
	methods, err := v.db.LogMethods(ctx, page[0].Index, page[len(page)-1].Index)
	if err != nil {
		return err
	}
	for _, row := range page {
		row.Methods = methods[row.Index]
		slices.Sort(row.Methods)
		r, err := v.checkRow(row)
		if err == nil {
			err = v.checkCheckpoint()
		}
		if err == nil && v.Each != nil {
			err = v.Each(r)
		}
		if err != nil {
			return err
		}
	}
	v.report()
	return nil
}

func (v *verification) checkRow(row store.LogRow) (*Record, error) {
	if row.Index > v.tree.size {
		return nil, v.missing()
	}
	if row.Index < v.tree.size {
		return nil, badRecord(row, "shares its index with another record")
	}
	r, err := decodeRow(row)
	if err != nil {
		return nil, err
	}
	want := v.tree.add(r)
	switch {
	case row.LogColumns != want.LogColumns:
		return nil, badRecord(row, "is listed under another %s than its own", differingColumn(row.LogColumns, want.LogColumns))
	case !slices.Equal(row.Methods, want.Methods):
		return nil, badRecord(row, "is listed under other methods than its own")
	case !bytes.Equal(row.Hashes, want.Hashes):
		return nil, badSubtree(row, want.Hashes)
	}
	return r, nil
}

func (v *verification) missing() error { return Altered("audit record %d is missing", v.tree.size) }

func differingColumn(a, b store.LogColumns) string {
	switch {
	case a.Actor != b.Actor:
		return "actor"
	case a.Kind != b.Kind:
		return "kind"
	case a.Outcome != b.Outcome:
		return "outcome"
	case a.Revision != b.Revision:
		return "revision"
	case a.Name != b.Name:
		return "name"
	case a.Project != b.Project:
		return "project"
	}
	return "time"
}

// badSubtree names the smallest run of records whose stored hash is wrong. When a record was changed together
// with its own hash, that is as near as the tree can place it.
func badSubtree(row store.LogRow, want []byte) error {
	span := int64(1)
	for end := tlog.HashSize; end < len(want) && bytes.HasPrefix(row.Hashes, want[:end]); end += tlog.HashSize {
		span *= 2
	}
	return Altered("audit records %d to %d do not match the tree hash that was stored over them", row.Index-span+1, row.Index)
}

// checkCheckpoint compares the roots at the moment when the tree has the checkpoint's size.
func (v *verification) checkCheckpoint() error {
	if c := v.Checkpoint; c != nil && c.Size == v.tree.size && c.Root != v.tree.root() {
		return problem.New(problem.Mismatch, "the first %d audit records are not the ones that the checkpoint of %s signs", c.Size, c.Time.Format(time.RFC3339)).
			WithHint("the log was rewritten, or the checkpoint is of another database; earlier checkpoints narrow down where")
	}
	return nil
}

func (v *verification) checkEnd(ctx context.Context) error {
	if v.tree.size < v.head.Size {
		return v.missing()
	}
	strays, err := v.db.LogStrays(ctx)
	if err != nil {
		return err
	}
	if len(strays) > 0 {
		return Altered("audit record %d lies outside the log, whose head does not count it", strays[0])
	}
	if want := v.tree.head(); v.head.Size != want.Size || v.head.Latest != want.Latest || !bytes.Equal(v.head.Peaks, want.Peaks) {
		return Altered("the audit log's head does not match its %d records", v.tree.size)
	}
	if c := v.Checkpoint; c != nil && c.Size > v.tree.size {
		return problem.New(problem.Mismatch, "audit record %d is missing: the log has %d records, but had %d at the checkpoint of %s",
			v.tree.size, v.tree.size, c.Size, c.Time.Format(time.RFC3339)).
			WithHint("its end was cut off, an older backup was restored, or the checkpoint is of another database")
	}
	return nil
}
