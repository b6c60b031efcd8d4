package jobs

import (
	"context"
	"log/slog"
	"sync"
	"time"
)

// quiet passes on only warnings and errors, and each message at most twice a minute, so that an outage of the
// database does not flood the log.
type quiet struct {
	slog.Handler
	// said maps a message to when it was last passed on.
	said *sync.Map
}

func (q quiet) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && q.Handler.Enabled(ctx, level)
}

func (q quiet) Handle(ctx context.Context, record slog.Record) error {
	if last, ok := q.said.Load(record.Message); ok && record.Time.Sub(last.(time.Time)) < 30*time.Second {
		return nil
	}
	q.said.Store(record.Message, record.Time)
	return q.Handler.Handle(ctx, record)
}
