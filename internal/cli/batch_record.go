package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/batch"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

func init() { recordViews[audit.KindBatch] = writeBatchRecord }

func writeBatchRecord(w io.Writer, record *audit.Record) error {
	body, err := service.DecodeBatch(record)
	if err != nil {
		return err
	}
	g := &report.Grid{Align: "ll"}
	layout := body.Table
	if s := body.Summary; s != nil {
		layout = &s.Table
		g.Row("Rows", fmt.Sprintf("%s in the table: %s", whole(s.Rows), counted(s.Count)))
		g.Row("One row", "engine audit show "+batch.RowID(s.ID, 1))
		if record.Outcome == audit.OK {
			g.Row("All rows", "engine batch --logged "+s.ID)
		}
	} else if c := body.Chunk; c != nil {
		g.Row("Rows", fmt.Sprintf("%s to %s of batch %s, %s of them refused", whole(c.First), whole(c.First+len(c.Cells)-1), body.Batch, whole(len(c.Refusals))))
		g.Row("One row", "engine audit show "+batch.RowID(body.Batch, c.First))
	}
	if layout != nil {
		g.Row("Table", strings.TrimSpace(layout.File+" "+layout.Sheet)+", SHA-256 "+layout.SHA256)
		for _, column := range layout.Columns {
			if column.Figure == "" {
				g.Row("Column", column.Heading+" passes through")
			} else {
				g.Row("Column", column.Heading+" states "+column.Figure)
			}
		}
	}
	fmt.Fprint(w, g)
	if len(body.Problems) > 0 {
		writeSection(w, "Problems", strings.Split(body.Problems.Error(), "\n"))
	}
	return writeRequest(w, body.Request)
}

func whole[T int | int64](count T) string { return report.Fixed(float64(count), 0) }

func counted(c batch.Count) string {
	return fmt.Sprintf("%s costed (%s with warnings), %s refused", whole(c.Costed), whole(c.Warned), whole(c.Refused))
}
