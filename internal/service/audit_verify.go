package service

import (
	"cmp"
	"context"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
)

// CheckpointRequest asks for the log's present head to be signed.
type CheckpointRequest struct{}

// SignedCheckpoint is a checkpoint that was just made. Its Signed text is what to keep.
type SignedCheckpoint struct {
	audit.Checkpoint
	// NewKey is true if there was no signing key, and one was made.
	NewKey bool `json:"new_key,omitempty"`
}

// Checkpoint signs the log's head. It does not check the records beneath it.
func (s *Service) Checkpoint(ctx context.Context, _ CheckpointRequest) (*SignedCheckpoint, error) {
	if s.options.KeyFile == "" {
		return nil, problem.New(problem.Unavailable, "there is nowhere to keep the signing key").WithHint("name a file with --key-file or ENGINE_KEY_FILE")
	}
	key, created, err := audit.EnsureKey(s.options.KeyFile)
	if err != nil {
		return nil, err
	}
	checkpoint, err := s.log.Checkpoint(ctx, key)
	if err != nil {
		return nil, err
	}
	return &SignedCheckpoint{Checkpoint: *checkpoint, NewKey: created}, nil
}

// VerifyRequest says what to hold the log to, beyond its own hashes.
type VerifyRequest struct {
	// Checkpoint is the text of an earlier checkpoint, which the log must only have grown from.
	Checkpoint string `json:"checkpoint,omitempty"`
	// TrustedKey is the public key that must have signed it.
	TrustedKey string `json:"trusted_key,omitempty"`
}

// VerifiedLog is what was found sound.
type VerifiedLog struct {
	Records int64 `json:"records"`
	// Root is the tree's, in base64.
	Root       string     `json:"root"`
	Revisions  int64      `json:"revisions"`
	Entries    int64      `json:"entries"`
	Checkpoint *Signature `json:"checkpoint,omitempty"`
}

// Signature describes a checkpoint whose signature holds.
type Signature struct {
	Records int64     `json:"records"`
	Time    time.Time `json:"time"`
	Key     string    `json:"key"`
	// Trusted is false if no trusted key was given, so that anybody could have signed.
	Trusted bool `json:"trusted"`
}

func signatureOf(c *audit.Checkpoint, trustedKey string) *Signature {
	return &Signature{Records: c.Size, Time: c.Time, Key: c.Key, Trusted: trustedKey != ""}
}

// VerifyLog checks every record, the tree and the catalog. The first fault comes back as problem.Mismatch.
func (s *Service) VerifyLog(ctx context.Context, request VerifyRequest) (*VerifiedLog, error) {
	verified := &VerifiedLog{}
	options := audit.VerifyOptions{Progress: ProgressOf(ctx)}
	var err error
	if request.Checkpoint != "" {
		if options.Checkpoint, err = audit.OpenCheckpoint([]byte(request.Checkpoint), request.TrustedKey); err != nil {
			return nil, err
		}
		verified.Checkpoint = signatureOf(options.Checkpoint, request.TrustedKey)
	} else if request.TrustedKey != "" {
		return nil, problem.New(problem.Missing, "a trusted key needs something that it signed").WithHint("add --checkpoint FILE or --bundle FILE")
	}
	history, err := newHistoryCheck(ctx, s.db)
	if err != nil {
		return nil, err
	}
	var reviews reviewCheck
	options.Each = func(record *audit.Record) error { return cmp.Or(history.record(ctx, record), reviews.record(record)) }
	log, err := s.log.Verify(ctx, options)
	if err != nil {
		return nil, err
	}
	if verified.Entries, err = history.finish(ctx); err != nil {
		return nil, err
	}
	if err := reviews.finish(ctx, s.db, log.Size); err != nil {
		return nil, err
	}
	verified.Records, verified.Root, verified.Revisions = log.Size, log.Root.String(), history.revisions()
	return verified, nil
}
