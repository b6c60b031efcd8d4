package server_test

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/api"
	"github.com/costwright/costwright/internal/audit/audittest"
	"github.com/costwright/costwright/internal/batch"
	"github.com/costwright/costwright/internal/client"
	"github.com/costwright/costwright/internal/service"
)

func TestOnlyItsOwnerOrAnAdminCancelsAJob(t *testing.T) {
	s := start(t, "", nil)
	owner := s.as("estimator", access.Estimator)
	for _, canceller := range []caller{owner, s.as("admin", access.Admin)} {
		id := owner.do("POST /v1/jobs/impact", `{"revision": "1"}`).want(200, `"actor":"estimator"`).id()
		s.as("approver", access.Approver).do("POST /v1/jobs/"+id+"/cancel", "").want(403)
		owner.do("GET /v1/jobs/"+id, "").want(200, `"state":"queued"`)
		canceller.do("POST /v1/jobs/"+id+"/cancel", "").want(200, `"state":"cancelled"`)
	}
}

func TestRowsThatStopPartWayDoNotPassForTheWhole(t *testing.T) {
	location := t.TempDir() + "/costwright.db"
	s := start(t, location, nil)
	rows := "membranes.area [m^2]\n" + strings.Repeat("50\n", batch.ChunkRows+1)
	request := service.BatchRequest{EstimateRequest: service.EstimateRequest{Data: []byte(plant)}, Format: "csv"}
	var direct bytes.Buffer
	id := must(s.Batch(t.Context(), request, strings.NewReader(rows), &direct)).ID
	viewer, line := s.as("viewer", access.Viewer), "GET /v1/batches/"+id+"?format=csv"
	if viewer.do(line, "").want(200).body != direct.String() {
		t.Error("the rows are not those that the batch wrote")
	}

	audittest.Tamper(t, location).Delete(must(s.Log().Get(t.Context(), batch.ChunkID(id, batch.ChunkRows+1))).Index)
	if r, err := viewer.try(line, ""); err == nil {
		t.Errorf("%d bytes came as a whole answer, with status %d", len(r.body), r.status)
	}
	_, err := must(client.New(s.url, viewer.token)).BatchOutput(t.Context(), service.BatchOutputRequest{ID: id, Format: "csv"}, io.Discard)
	if !problem.Has(err, problem.Unavailable) {
		t.Errorf("the client was told %v", err)
	}
	viewer.do("POST /v1/audit/verify", "").want(500, `"code":"mismatch"`)
	viewer.do("POST /v1/audit/verify", "", "Accept", api.EventsType).want(200, `{"failure":{`, `"code":"mismatch"`)
}
