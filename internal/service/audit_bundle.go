package service

import (
	"context"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/pluginhost"
)

// BundleRequest is a bundle's file to check.
type BundleRequest struct {
	Data []byte
	// TrustedKey is the public key that must have signed it, if not empty.
	TrustedKey string
}

// VerifiedBundle describes a bundle whose record and entries are the ones that were signed.
type VerifiedBundle struct {
	ID         string     `json:"id"`
	Checkpoint *Signature `json:"checkpoint"`
	Entries    int        `json:"entries"`
	// Replay says whether the record's figures follow from them.
	Replay *Replayed    `json:"replay"`
	Record *ShownRecord `json:"record"`
}

// VerifyBundle checks a bundle and recomputes its record. It uses no database, and of the options only the plugins'.
func VerifyBundle(ctx context.Context, options Options, request BundleRequest) (*VerifiedBundle, error) {
	bundle, err := audit.ReadBundle(request.Data)
	if err != nil {
		return nil, err
	}
	evidence, err := bundle.Check(request.TrustedKey)
	if err != nil {
		return nil, err
	}
	plugins := pluginhost.New(pluginhost.Options{Dir: options.PluginDir, Timeout: options.PluginTimeout, Logger: options.Logger})
	defer plugins.Close()
	open := catalogOn(evidence.Catalog, plugins)
	shown, err := subjectOf(ctx, bundle.ID, evidence.Record, open)
	if err != nil {
		return nil, err
	}
	replayed := &Replayed{}
	if err := replayed.count(shown, replayRecord(ctx, shown, open)); err != nil {
		return nil, err
	}
	return &VerifiedBundle{
		ID: bundle.ID, Checkpoint: signatureOf(evidence.Checkpoint, request.TrustedKey), Entries: len(bundle.Entries), Replay: replayed, Record: shown,
	}, nil
}

// subjectOf finds what a bundle's id names in its record. The id itself is not signed.
func subjectOf(ctx context.Context, id string, record *audit.Record, open catalogOpener) (*ShownRecord, error) {
	if id == record.ID {
		return &ShownRecord{Record: *record}, nil
	}
	if record.Kind == audit.KindBatch {
		c, err := open.of(ctx, record)
		if err != nil {
			return nil, err
		}
		row, err := rowOf(ctx, record, id, c)
		if err == nil {
			return &ShownRecord{Record: *record, Row: &row.EstimateBody}, nil
		}
		if !problem.IsRefusal(err) {
			return nil, err
		}
	}
	return nil, problem.New(problem.Mismatch, "the bundle says that it is of %q, but holds record %s", problem.Shorten(id), record.ID)
}
