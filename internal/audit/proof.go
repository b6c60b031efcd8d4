package audit

import (
	"context"
	"errors"

	"golang.org/x/mod/sumdb/tlog"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/store"
)

// Proof is the path of hashes from one record to a checkpoint's root. In JSON it is a list of base64 strings.
type Proof = tlog.RecordProof

// Prove returns the proof that r is among the records that c signs. It checks the proof before it gives it out.
func (l *Log) Prove(ctx context.Context, r *Record, c *Checkpoint) (Proof, error) {
	if r.Index >= c.Size {
		return nil, problem.New(problem.Invalid, "audit record %s was written after the checkpoint", r.ID).WithHint("make a new checkpoint")
	}
	proof, err := tlog.ProveRecord(c.Size, r.Index, tlog.HashReaderFunc(func(positions []int64) ([]tlog.Hash, error) {
		return l.readHashes(ctx, positions)
	}))
	if err == nil {
		_, err = c.Check(r.Bytes, proof)
	}
	if err != nil {
		return nil, err
	}
	return proof, nil
}

// readHashes finds each hash in the row of the last record beneath it.
func (l *Log) readHashes(ctx context.Context, positions []int64) ([]tlog.Hash, error) {
	hashes := make([]tlog.Hash, len(positions))
	for i, position := range positions {
		level, n := tlog.SplitStoredHashIndex(position)
		index := (n+1)<<level - 1
		stored, err := l.db.LogHashes(ctx, index)
		if err != nil && !errors.Is(err, store.ErrNoRows) {
			return nil, err
		}
		if len(stored) < (level+1)*tlog.HashSize {
			return nil, Altered("audit record %d, or a tree hash stored with it, is missing", index)
		}
		hashes[i] = tlog.Hash(stored[level*tlog.HashSize:])
	}
	return hashes, nil
}

// Check returns the record in data if proof shows that c signs it. It needs no database.
func (c *Checkpoint) Check(data []byte, proof Proof) (*Record, error) {
	r, err := Decode(data)
	if err != nil {
		return nil, err
	}
	if tlog.CheckRecord(proof, c.Size, c.Root, r.Index, tlog.RecordHash(data)) != nil {
		return nil, problem.New(problem.Mismatch, "audit record %d (id %q) is not one that the checkpoint signs", r.Index, problem.Shorten(r.ID)).
			WithHint("the record or its proof was changed, or the checkpoint is of another log")
	}
	return r, nil
}
