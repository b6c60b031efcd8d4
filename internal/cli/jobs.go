package cli

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/internal/jobs"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

func init() {
	register("", group("jobs", "Follow and cancel queued batches, simulations and impact runs", "  engine jobs list\n  engine jobs show JOB --wait"))
	register("jobs", jobsListCommand, jobsShowCommand, jobsCancelCommand)
}

type jobQueue interface {
	Job(context.Context, jobs.Request) (*jobs.Job, error)
	List(context.Context, jobs.ListRequest) (*jobs.Page, error)
	Cancel(context.Context, jobs.Request) (*jobs.Job, error)
}

func jobsListCommand(a *app) *cobra.Command {
	command := &cobra.Command{Use: "list", Short: "List the jobs, newest first", Example: "  engine jobs list --state running", Args: cobra.NoArgs}
	var request jobs.ListRequest
	flags := command.Flags()
	flags.StringVar(&request.Actor, "actor", "", "only those that this person submitted")
	flags.StringVar(&request.State, "state", "", "queued, running, succeeded, failed or cancelled")
	flags.StringVar(&request.Before, "before", "", "only those older than this job")
	flags.IntVar(&request.Limit, "limit", 50, "how many to list")
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, _ []string) error {
		queue, err := backend[jobQueue](a, command)
		if err != nil {
			return err
		}
		page, err := queue.List(command.Context(), request)
		if err != nil {
			return err
		}
		g := &report.Grid{Align: "llllrll"}
		g.Header("Job", "Submitted (UTC)", "Kind", "State", "Done", "By", "Name")
		for _, job := range page.Jobs {
			g.Row(job.ID, auditTime(job.Submitted), job.Kind, job.State, whole(job.Done)+" of "+whole(job.Total), job.Actor, job.Name)
		}
		if err = a.show(out, page, printed(g)); err == nil && page.Next != "" {
			a.say("For older ones, add --before %s.", page.Next)
		}
		return err
	}
	return command
}

func jobsShowCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "show JOB", Short: "Show how far a job has come, and where its result is", Example: "  engine jobs show k3v9x2m7q4t8b6nd --wait", Args: cobra.ExactArgs(1),
	}
	wait := command.Flags().Bool("wait", false, "wait until it is over, and fail if it did not succeed")
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		queue, err := backend[jobQueue](a, command)
		if err != nil {
			return err
		}
		ctx, done := a.withProgress(command.Context(), "job")
		job, err := queue.Job(ctx, jobs.Request{ID: args[0]})
		for *wait && err == nil && !job.Over() {
			service.ProgressOf(ctx)(job.Done, job.Total)
			time.Sleep(250 * time.Millisecond)
			job, err = queue.Job(ctx, jobs.Request{ID: args[0]})
		}
		if done(); err == nil {
			err = a.showJob(out, job)
		}
		if err == nil && *wait {
			return job.Err()
		}
		return err
	}
	return command
}

func jobsCancelCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "cancel JOB", Short: "Stop a job; what it has logged stays in the log", Example: "  engine jobs cancel k3v9x2m7q4t8b6nd", Args: cobra.ExactArgs(1),
	}
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		queue, err := backend[jobQueue](a, command)
		if err != nil {
			return err
		}
		job, err := queue.Cancel(command.Context(), jobs.Request{ID: args[0]})
		if err != nil {
			return err
		}
		return a.showJob(out, job)
	}
	return command
}

func (a *app) showJob(out *output, job *jobs.Job) error {
	return a.show(out, job, func(w io.Writer) error {
		g := &report.Grid{Align: "ll"}
		g.Row("Job", strings.TrimSuffix(job.ID+" · "+job.Kind+" · "+job.Name, " · "))
		g.Row("Submitted", auditTime(job.Submitted)+" UTC by "+job.Actor)
		g.Row("State", fmt.Sprintf("%s, %s of %s done", job.State, whole(job.Done), whole(job.Total)))
		for _, p := range job.Problems {
			g.Row("Problem", p.Error())
		}
		if job.Record != "" {
			g.Row("Record", "engine audit show "+job.Record)
		}
		if job.State == jobs.Succeeded && job.Kind == jobs.Batch {
			g.Row("Rows", "engine batch --logged "+job.Record)
		}
		return printed(g)(w)
	})
}
