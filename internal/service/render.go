package service

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/report/page"
	"github.com/costwright/costwright/internal/report/workbook"
)

// RenderRequest asks for a logged estimate in one of RenderFormats.
type RenderRequest struct {
	ID     string `json:"id"`
	Format string `json:"format"`
}

// Rendered is a file.
type Rendered struct {
	Data        []byte `json:"data"`
	ContentType string `json:"content_type"`
	// FileName holds only ASCII letters, digits, hyphens and the extension's dot.
	FileName string `json:"file_name"`
}

// RenderFormats lists the formats of an estimate.
func RenderFormats() []string { return []string{"table", "json", "csv", "xlsx", "html"} }

var renderings = map[string]struct{ extension, contentType string }{
	"table": {".txt", "text/plain; charset=utf-8"},
	"json":  {".json", "application/json"},
	"csv":   {".csv", "text/csv; charset=utf-8"},
	"xlsx":  {".xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"},
	"html":  {".html", "text/html; charset=utf-8"},
}

// Render lays a logged estimate out again, once it has replayed to the logged figures. It logs nothing new.
func (s *Service) Render(ctx context.Context, request RenderRequest) (*Rendered, error) {
	rendering, ok := renderings[request.Format]
	if !ok {
		return nil, problem.Unknown("format", request.Format, RenderFormats())
	}
	rerun, err := s.Rerun(ctx, request.ID)
	if err != nil {
		return nil, err
	}
	result, record := rerun.Result, rerun.Record
	document := &report.Document{Result: result, Run: rerun.Run, Time: record.Time, Actor: record.Actor, Engine: record.Engine}
	var out bytes.Buffer
	switch request.Format {
	case "table":
		err = report.Table(&out, result)
	case "json":
		encoder := json.NewEncoder(&out)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		err = encoder.Encode(result)
	case "csv":
		err = report.CSV(&out, result)
	case "xlsx":
		err = workbook.Write(ctx, &out, document)
	case "html":
		err = page.Write(&out, document)
	}
	if err != nil {
		return nil, err
	}
	name := cmp.Or(fileWords(result.Name), "estimate") + "-" + fileWords(result.ID) + rendering.extension
	return &Rendered{Data: out.Bytes(), ContentType: rendering.contentType, FileName: name}, nil
}

var (
	accents     = regexp.MustCompile(`\p{Mn}`)
	notFileSafe = regexp.MustCompile(`[^a-z0-9]+`)
)

func fileWords(text string) string {
	const longest = 60
	text = notFileSafe.ReplaceAllString(accents.ReplaceAllString(strings.ToLower(norm.NFKD.String(text)), ""), "-")
	return strings.Trim(text[:min(len(text), longest)], "-")
}
