package api

import (
	"cmp"
	"context"
	"io"
	"mime"
	"net/http"
	"reflect"

	"github.com/costwright/costwright/internal/batch"
	"github.com/costwright/costwright/internal/service"
)

// File is a response that travels as itself, where every other is JSON.
type File struct {
	name, contentType string
	write             func(context.Context, io.Writer) error
}

// GivesFile reports whether the response is a File.
func (r *Route) GivesFile() bool { return r.response == reflect.TypeFor[File]() }

func (b Backend) render(ctx context.Context, request service.RenderRequest) (File, error) {
	request.Format = cmp.Or(request.Format, "json")
	rendered, err := b.Render(ctx, request)
	if err != nil {
		return File{}, err
	}
	return File{rendered.FileName, rendered.ContentType, func(_ context.Context, w io.Writer) error {
		_, err := w.Write(rendered.Data)
		return err
	}}, nil
}

func (b Backend) batchRows(_ context.Context, request service.BatchOutputRequest) (File, error) {
	request.Format = cmp.Or(request.Format, "json")
	name := request.ID + "." + request.Format
	if request.Format == "table" {
		name = request.ID + ".txt"
	}
	return File{name, batch.ContentType(request.Format), func(ctx context.Context, w io.Writer) error {
		_, err := b.BatchOutput(ctx, request, w)
		return err
	}}, nil
}

// download holds the headers back until there is something to send, so that an error before then is an ordinary one.
type download struct {
	File
	w     http.ResponseWriter
	begun bool
}

func (d *download) Write(data []byte) (int, error) {
	if !d.begun {
		d.begun = true
		d.w.Header().Set("Content-Type", d.contentType)
		d.w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": d.name}))
	}
	return d.w.Write(data)
}

func (h *Handler) send(w http.ResponseWriter, r *http.Request, file File) {
	d := &download{File: file, w: w}
	switch err := file.write(r.Context(), d); {
	case err != nil && d.begun:
		h.gate.Failed(r, err)
		panic(http.ErrAbortHandler) // breaking the connection is the only way left to say that the file is not whole
	case err != nil:
		h.fail(w, r, err)
	}
}
