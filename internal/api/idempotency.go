package api

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/store"
)

// KeyHeader makes a retried estimate one record.
const KeyHeader = "Idempotency-Key"

const (
	replayedHeader = "Idempotent-Replayed"
	longestKey     = 255
)

var errKeyTaken = errors.New("another try took the key first")

// estimateOnce stores the key in the transaction that logs the estimate. Of tries that race, one commits, and the
// others roll back and answer with its record.
func (b Backend) estimateOnce(ctx context.Context, request service.EstimateRequest) (*engine.Result, error) {
	exchange, _ := ctx.Value(headersKey{}).(headers)
	keys := exchange.request.Values(KeyHeader)
	if len(keys) == 0 {
		return b.Estimate(ctx, request)
	}
	if len(keys) > 1 || keys[0] == "" || len(keys[0]) > longestKey {
		return nil, problem.New(problem.Invalid, "give one %s of 1 to %d bytes", KeyHeader, longestKey).WithHint("a random UUID will do")
	}
	key, asked := fingerprint(service.Actor(ctx), []byte(keys[0])), fingerprint(request.At, request.Data)

	earlier, err := b.recordOf(ctx, key, asked)
	if errors.Is(err, store.ErrNoRows) {
		// A caller who hangs up will try again, and should then find this try finished.
		work, cancel := outliveCaller(ctx)
		defer cancel()
		result, fault := b.EstimateWith(work, request, claim(key, asked))
		if !errors.Is(fault, errKeyTaken) {
			return result, fault
		}
		earlier, err = b.recordOf(ctx, key, asked)
	}
	if err != nil {
		return nil, err
	}
	exchange.response.Set(replayedHeader, "true")
	if earlier.Result == nil {
		return nil, &service.LoggedError{ID: earlier.Record.ID, Err: earlier.Problems}
	}
	return earlier.Result, nil
}

func outliveCaller(ctx context.Context) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok {
		return context.WithDeadline(context.WithoutCancel(ctx), deadline)
	}
	return context.WithCancel(context.WithoutCancel(ctx))
}

func fingerprint(head any, rest []byte) string {
	sum := sha256.New()
	_ = json.NewEncoder(sum).Encode(head) // text can always be encoded
	sum.Write(rest)
	return hex.EncodeToString(sum.Sum(nil))
}

func claim(key, asked string) audit.Step {
	return func(ctx context.Context, tx store.Querier, r *audit.Record) error {
		if r.Outcome == audit.Failed {
			return nil // not the input's fault, so a retry should be costed afresh
		}
		added, err := tx.Exec(ctx, "INSERT INTO idempotency_keys (key, request, record) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING", key, asked, r.ID)
		if err == nil && added == 0 {
			return errKeyTaken
		}
		return err
	}
}

// recordOf reads the estimate that a key was used for, or returns store.ErrNoRows.
func (b Backend) recordOf(ctx context.Context, key, asked string) (*service.Logged, error) {
	var first string
	id, err := store.One(ctx, b.DB(), func(row store.Row) (id string, err error) {
		err = row.Scan(&id, &first)
		return id, err
	}, "SELECT record, request FROM idempotency_keys WHERE key = $1", key)
	if err != nil {
		return nil, err
	}
	if first != asked {
		return nil, problem.New(problem.Conflict, "this %s was used for a different request, which is logged as %s", KeyHeader, id).
			WithHint("use a new key for each new estimate")
	}
	return b.Logged(ctx, id)
}
