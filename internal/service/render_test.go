package service_test

import (
	"bytes"
	"encoding/json"
	"path/filepath"
	"testing"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

func TestRenderNamesItsFileSafely(t *testing.T) {
	s, ctx := open(t, filepath.Join(t.TempDir(), "log.db"))
	for name, stem := range map[string]string{"../Étude \"2\"\r\n.exe": "etude-2-exe", "反渗透": "estimate"} {
		data, err := json.Marshal(engine.Estimate{Name: name, Units: []engine.Unit{{Name: "p", Method: "pump", Inputs: map[string]string{"work": "5 kW"}}}})
		if err != nil {
			t.Fatal(err)
		}
		result, err := s.Estimate(ctx, service.EstimateRequest{Data: data})
		if err != nil {
			t.Fatal(err)
		}
		for format, want := range map[string][2]string{
			"table": {".txt", "Total capital cost"}, "json": {".json", `"totals"`}, "csv": {".csv", "unit,method"}, "xlsx": {".xlsx", "xl/workbook.xml"}, "html": {".html", "<svg"},
		} {
			got, err := s.Render(ctx, service.RenderRequest{ID: result.ID, Format: format})
			if err != nil {
				t.Fatal(err)
			}
			if got.FileName != stem+"-"+result.ID+want[0] || got.ContentType == "" || !bytes.Contains(got.Data, []byte(want[1])) {
				t.Errorf("%s: got %s, %s, %.80q", format, got.FileName, got.ContentType, got.Data)
			}
		}
		if _, err := s.Render(ctx, service.RenderRequest{ID: result.ID, Format: "pdf"}); !problem.Has(err, problem.UnknownName) {
			t.Errorf("an unknown format gave %v", err)
		}
	}
}
