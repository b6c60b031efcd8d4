package client

import (
	"context"
	"io"
	"mime"
	"net/http"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/api"
	"github.com/costwright/costwright/internal/batch"
	"github.com/costwright/costwright/internal/service"
)

// Render is the operation of that name.
func (c *Client) Render(ctx context.Context, request service.RenderRequest) (*service.Rendered, error) {
	var file service.Rendered
	err := exchange(ctx, c, api.Render, request, func(answer *http.Response) (err error) {
		_, parameters, _ := mime.ParseMediaType(answer.Header.Get("Content-Disposition")) // the name is only a suggestion
		file.ContentType, file.FileName = answer.Header.Get("Content-Type"), parameters["filename"]
		file.Data, err = io.ReadAll(answer.Body)
		return c.unanswered(err)
	})
	if err != nil {
		return nil, err
	}
	return &file, nil
}

func (c *Client) batchRows(ctx context.Context, request service.BatchOutputRequest, output io.Writer) error {
	return exchange(ctx, c, api.BatchRows, request, func(answer *http.Response) error {
		if _, err := io.Copy(output, answer.Body); err != nil {
			// Some rows may have been written, so this must not be tried again.
			return problem.New(problem.Unavailable, "the rows stopped part-way: %v", err).WithHint("run `engine batch --logged %s`", request.ID)
		}
		return nil
	})
}

// BatchOutput is the operation of that name.
func (c *Client) BatchOutput(ctx context.Context, request service.BatchOutputRequest, output io.Writer) (*batch.Summary, error) {
	if err := c.batchRows(ctx, request, output); err != nil {
		return nil, err
	}
	shown, err := c.ShowRecord(ctx, service.RecordRequest{ID: request.ID})
	if err != nil {
		return nil, err
	}
	body, err := service.DecodeBatch(&shown.Record)
	if err != nil {
		return nil, err
	}
	return body.Summary, nil
}
