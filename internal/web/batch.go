package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"slices"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/batch"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

func (v *visit) batchForm() error { return v.showBatchForm(nil) }

func (v *visit) showBatchForm(fault error) error {
	recent, err := v.recentEstimates()
	if err != nil {
		return err
	}
	page := struct {
		Faults                 faults
		Estimate, Table, Rules []field
	}{Faults: v.faults(fault)}
	page.Estimate = []field{
		v.field(page.Faults, field{Name: "from", Label: "A logged estimate", Options: recent}),
		v.field(page.Faults, field{Name: "estimate", Label: "Or an estimate file", Type: "file"}),
	}
	page.Table = []field{v.field(page.Faults, field{Name: "table", Label: "Table", Type: "file", Accept: ".csv,.tsv,.txt,.xlsx", Required: true})}
	page.Rules = []field{
		v.field(page.Faults, field{Name: "sheet", Label: "Sheet", Hint: "Optional, for a workbook with several"}),
		v.field(page.Faults, field{Name: "decimal", Label: "Decimal mark", Options: optionsOf("Tell from the numbers", "point", "comma")}),
		v.field(page.Faults, field{Name: "blank", Label: "An empty cell", Options: []option{{"", "Refuses its row"}, {"keep", "Keeps the estimate's value"}}}),
	}
	return v.render(statusOf(fault), "batch_form", page)
}

func (v *visit) postBatch() error {
	if err := v.submitBatch(); err != nil {
		return v.showBatchForm(err)
	}
	return nil
}

func (v *visit) submitBatch() (err error) {
	request := service.BatchRequest{Options: batch.Options{Sheet: v.value("sheet"), Decimal: v.value("decimal"), AllowBlank: v.value("blank") != ""}}
	if request.File, request.Data, err = v.upload("estimate"); err != nil {
		return err
	}
	if (request.File == "") == (v.value("from") == "") {
		return problem.New(problem.Invalid, "choose either a logged estimate or a file").In("", "from")
	}
	if request.File == "" {
		logged, err := v.Service.Logged(v.ctx, v.value("from"))
		if err != nil {
			return err
		}
		if request.Data, err = textOfEstimate(logged); err != nil {
			return err
		}
	}
	table, header, err := v.r.FormFile("table")
	if err != nil {
		return problem.New(problem.Missing, "choose the table").In("", "table")
	}
	defer table.Close()
	request.Table = header.Filename
	return v.watch(v.Jobs.SubmitBatch(v.ctx, request, table))
}

type batchPage struct {
	*batch.Summary
	Record   *audit.Record
	Refusals faults
	Caveats  []string
	// Shown are the totals that the first rows show.
	Shown []batch.Total
	First []batch.Row
}

// IsWarned reports whether a row has a warning of its own.
func (p batchPage) IsWarned(row batch.Row) bool {
	return slices.ContainsFunc(row.Warnings, func(w engine.Warning) bool { return !slices.Contains(p.Summary.Caveats, w) })
}

func (v *visit) batchPage() error {
	record, err := v.record(v.id(), audit.KindBatch)
	if err != nil {
		return err
	}
	body, err := service.DecodeBatch(record)
	if err != nil {
		return err
	}
	if body.Chunk != nil {
		v.redirect("/batches/" + body.Batch)
		return nil
	}
	if body.Summary == nil || record.Outcome != audit.OK {
		v.redirect("/log/" + record.ID)
		return nil
	}
	page := batchPage{Summary: body.Summary, Record: record, Refusals: faultsOf(body.Summary.Problems.Err()), Caveats: notesOf(body.Summary.Caveats).Caveats}
	for _, name := range []string{report.TotalCapital, report.TotalOperating, engine.LCOW} {
		if i := slices.IndexFunc(page.Totals, func(t batch.Total) bool { return t.Name == name }); i >= 0 {
			page.Shown = append(page.Shown, page.Totals[i])
		}
	}
	if page.First, err = v.firstRows(record.ID); err != nil {
		return err
	}
	return v.show("batch", page)
}

func (v *visit) firstRows(id string) (rows []batch.Row, err error) {
	const most = 50
	head := &firstLines{left: most}
	if _, err := v.Service.BatchOutput(v.ctx, service.BatchOutputRequest{ID: id, Format: "jsonl"}, head); err != nil && head.left > 0 {
		return nil, err
	}
	for lines := json.NewDecoder(&head.kept); len(rows) < most && lines.More(); {
		var row batch.Row
		if err := lines.Decode(&row); err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// firstLines stops whatever writes to it once it holds enough lines.
type firstLines struct {
	kept bytes.Buffer
	left int
}

func (f *firstLines) Write(data []byte) (int, error) {
	f.kept.Write(data)
	if f.left -= bytes.Count(data, []byte("\n")); f.left <= 0 {
		return len(data), errors.New("enough lines")
	}
	return len(data), nil
}

func (v *visit) downloadBatch() error {
	format := v.r.PathValue("format")
	out := &startedWriter{Writer: v.w}
	v.attach(v.id()+"."+format, batch.ContentType(format))
	_, err := v.Service.BatchOutput(v.ctx, service.BatchOutputRequest{ID: v.id(), Format: format}, out)
	if err != nil && out.started {
		// Only a broken connection tells the browser that the file is not whole.
		v.Logger.ErrorContext(v.ctx, "a download was cut short", "batch", v.id(), "error", err)
		panic(http.ErrAbortHandler)
	}
	return missing(err)
}

type startedWriter struct {
	io.Writer
	started bool
}

func (w *startedWriter) Write(data []byte) (int, error) {
	w.started = true
	return w.Writer.Write(data)
}
