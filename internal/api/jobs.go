package api

import (
	"bytes"
	"context"

	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/batch"
	"github.com/costwright/costwright/internal/jobs"
	"github.com/costwright/costwright/internal/service"
)

// BatchUpload is an estimate and the table of rows to cost it for.
type BatchUpload struct {
	Estimate []byte `json:"estimate"`
	Rows     []byte `json:"rows"`
	// File names the estimate in messages.
	File string `json:"file,omitempty"`
	service.At
	batch.Options
}

func (b Backend) submitBatch(ctx context.Context, upload BatchUpload) (*jobs.Job, error) {
	estimate := service.EstimateRequest{File: upload.File, Data: upload.Estimate, At: upload.At}
	return b.SubmitBatch(ctx, service.BatchRequest{EstimateRequest: estimate, Options: upload.Options}, bytes.NewReader(upload.Rows))
}

func (b Backend) cancel(ctx context.Context, request jobs.Request) (*jobs.Job, error) {
	job, err := b.Job(ctx, request)
	if err == nil {
		err = ownOr(ctx, job.Actor, access.Administer)
	}
	if err != nil {
		return nil, err
	}
	return b.Cancel(ctx, request)
}
