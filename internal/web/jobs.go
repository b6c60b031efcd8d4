package web

import (
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/jobs"
)

type jobRow struct {
	*jobs.Job
	// Counts says what Done and Total count, and Outcome is the page of its result or record.
	Counts, Outcome string
	MayCancel       bool
}

func (v *visit) jobRow(job *jobs.Job) jobRow {
	row := jobRow{Job: job, MayCancel: !job.Over() && v.mayCancel(job)}
	results := "/log/"
	switch job.Kind {
	case jobs.Batch:
		row.Counts, results = "rows", "/batches/"
	case jobs.Simulation:
		row.Counts, results = "samples", "/studies/"
	case jobs.Impact:
		row.Counts, results = "estimates", "/impacts/"
	}
	if job.State == jobs.Succeeded {
		row.Outcome = results + job.Record
	} else if job.Record != "" {
		row.Outcome = "/log/" + job.Record
	}
	return row
}

func (v *visit) mayCancel(job *jobs.Job) bool {
	return v.is(job.Actor) && v.mayEstimate() || v.session.Can(access.Administer)
}

func (v *visit) jobsPage() error {
	list, err := v.Jobs.List(v.ctx, jobs.ListRequest{Before: v.value("before")})
	if err != nil {
		return err
	}
	var page struct {
		Jobs  []jobRow
		Busy  bool
		Older string
	}
	for _, job := range list.Jobs {
		page.Jobs, page.Busy = append(page.Jobs, v.jobRow(job)), page.Busy || !job.Over()
	}
	if list.Next != "" {
		page.Older = link("/jobs", "before", list.Next)
	}
	return v.show("jobs", page)
}

// jobPage follows a job, and gives way to its result.
func (v *visit) jobPage() error {
	job, err := v.Jobs.Job(v.ctx, jobs.Request{ID: v.id()})
	if err != nil {
		return err
	}
	row := v.jobRow(job)
	if job.State == jobs.Succeeded {
		v.redirect(row.Outcome)
		return nil
	}
	return v.show("job", row)
}

func (v *visit) cancelJob() error {
	job, err := v.Jobs.Job(v.ctx, jobs.Request{ID: v.id()})
	if err != nil {
		return err
	}
	if !v.mayCancel(job) {
		return problem.New(problem.Forbidden, "this job is %s's", job.Actor).WithHint("ask them, or an admin, to cancel it")
	}
	return v.watch(v.Jobs.Cancel(v.ctx, jobs.Request{ID: job.ID}))
}

// watch goes to a job's page.
func (v *visit) watch(job *jobs.Job, err error) error {
	if err == nil {
		v.redirect("/jobs/" + job.ID)
	}
	return err
}
