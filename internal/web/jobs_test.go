package web

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/enginetest"
)

// work runs the site's jobs until the test ends.
func (s *site) work() {
	ctx, stop := context.WithCancel(s.ctx)
	ended := make(chan error)
	go func() { ended <- s.Jobs.Work(ctx, 1) }()
	s.t.Cleanup(func() {
		if stop(); <-ended != nil {
			s.t.Error("the worker failed")
		}
	})
}

// result reloads a job's page until it gives way to another.
func (p *page) result() *page {
	for deadline := time.Now().Add(time.Minute); strings.HasPrefix(p.url.Path, "/jobs/") && time.Now().Before(deadline); {
		time.Sleep(20 * time.Millisecond)
		p = p.user.open(p.url.Path)
	}
	return p
}

func TestABatchIsUploadedFollowedAndDownloaded(t *testing.T) {
	s := newSite(t)
	u := s.as(access.Estimator)
	table := "Site,p.work [kW]\nfirst,much\n"
	for i := 2; i <= 1200; i++ {
		table += fmt.Sprintf("site %d,%d\n", i, i)
	}
	form := func() *page {
		return u.open("/estimates/" + s.estimate(onePump)).click("Cost it for each row of a table")
	}
	form().choose("table", "sites.csv", "p.wrok [kW]\n1\n").press("Run the batch").has(refused, "work")
	form().choose("estimate", "pump.yaml", onePump).choose("table", "sites.csv", table).press("Run the batch").has(refused, "either")
	form().choose("table", "sites.csv", table).press("Run the batch").has(ok, "queued").press("Cancel the job").has(ok, "cancelled by estimator@example.com")

	job := form().choose("table", "sites.csv", table).press("Run the batch").has(ok, "0 of 1,200 rows")
	s.work()
	result := job.result().has(ok, "Costed 1,199", "Refused 1", "much", "site 50", "190,800", "first 50")
	result.click("Row 50").has(ok, "Row 50 of a batch", "190,800").click("Explanation").has(ok, "total_annualized_cost")
	enginetest.Contains(t, result.click("CSV").Body.String(), "site 1200")
	enginetest.Contains(t, result.click("Workbook").Body.String(), "PK\x03\x04")
	if p := u.open(result.url.Path + "/download/pdf").has(http.StatusNotFound); p.Header().Get("Content-Disposition") != "" {
		t.Error("an error is offered as a file")
	}
}

func TestALargeSimulationIsAJob(t *testing.T) {
	s := newSite(t)
	job := s.as(access.Estimator).open("/estimates/"+s.estimate(onePump)+"/risk").fill("figure", "total_capital_cost", "samples", "200,000",
		"spread.figure", "p.work", "spread.distribution", "uniform", "spread.low", "0.5x", "spread.high", "1.5x").
		press("Run the simulation").has(ok, "0 of 200,000 samples")
	s.work()
	job.result().has(ok, "P50 381,")
}
