package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/batch"
	"github.com/costwright/costwright/internal/jobs"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("", batchCommand) }

type batcher interface {
	Batch(ctx context.Context, request service.BatchRequest, rows io.Reader, output io.Writer) (*batch.Summary, error)
	BatchOutput(ctx context.Context, request service.BatchOutputRequest, output io.Writer) (*batch.Summary, error)
	SubmitBatch(ctx context.Context, request service.BatchRequest, rows io.Reader) (*jobs.Job, error)
}

func batchCommand(a *app) *cobra.Command {
	var request service.BatchRequest
	var logged string
	command := &cobra.Command{
		Use:   "batch ESTIMATE TABLE",
		Short: "Cost an estimate for each row of a CSV or xlsx table",
		Long: `Cost an estimate for each row of a CSV or xlsx table, and log every row.

A column is a variable, UNIT.INPUT, a parameter or prices.FLOW, with its unit in the header, as in feed [MGD],
or in each cell. Other columns pass through. A refused row gets its error in its own output row, the others
still run, and the exit status is 1. Either file may be - for standard input.`,
		Example: `  engine batch plant.yaml scenarios.csv
  engine batch plant.yaml scenarios.xlsx -o results.csv
  engine batch --logged ID -o results.xlsx`,
		Args: func(command *cobra.Command, args []string) error {
			if logged != "" {
				return cobra.ExactArgs(0)(command, args)
			}
			return cobra.ExactArgs(2)(command, args)
		},
	}
	atFlags(command, &request.At)
	flags := command.Flags()
	flags.StringVar(&request.Sheet, "sheet", "", "the workbook's sheet that holds the table")
	flags.StringVar(&request.Decimal, "decimal", "", "the table's decimal mark, point or comma, if its numbers do not tell")
	flags.BoolVar(&request.AllowBlank, "allow-blank", false, "let an empty cell keep the estimate's value")
	flags.StringVar(&logged, "logged", "", "write the rows of this logged batch again, in place of costing any")
	for _, flag := range []string{"sheet", "decimal", "allow-blank", "revision", "as-of", "proposal"} {
		command.MarkFlagsMutuallyExclusive("logged", flag)
	}
	out := outputFlags(command, batch.Formats()...)
	submit := flags.Bool("submit", false, "queue it for the workers, print the job's id and return")
	for _, flag := range []string{"logged", "format", "output"} {
		command.MarkFlagsMutuallyExclusive("submit", flag)
	}
	command.RunE = func(command *cobra.Command, args []string) error {
		if err := cmp.Or(out.checkNotInput(args...), a.checkNotTerminal(out)); err != nil {
			return err
		}
		request.Format = out.format()
		b, err := backend[batcher](a, command)
		if err != nil {
			return err
		}
		ctx, done := command.Context(), func() {}
		if *submit {
			return a.withTable(&request, args, func(rows io.Reader) error {
				job, err := b.SubmitBatch(ctx, request, rows)
				if err != nil {
					return err
				}
				a.say("Queued %s rows for `engine worker` or `engine serve`. Follow them with `engine jobs show %s --wait`.", whole(job.Total), job.ID)
				return printed(job.ID + "\n")(a.stdout)
			})
		}
		if out.toFile() || !isTerminal(a.stdout) {
			ctx, done = a.withProgress(ctx, "rows")
		}
		var summary *batch.Summary
		err = a.write(out.path, func(w io.Writer) (err error) {
			if logged != "" {
				summary, err = b.BatchOutput(ctx, service.BatchOutputRequest{ID: logged, Format: request.Format}, w)
				return err
			}
			return a.withTable(&request, args, func(rows io.Reader) error {
				summary, err = b.Batch(ctx, request, rows, w)
				return err
			})
		})
		if done(); err != nil && summary != nil {
			return &service.LoggedError{ID: summary.ID, Err: err}
		}
		if stopped, ok := errors.AsType[*service.LoggedError](err); ok && ctx.Err() != nil {
			a.say("The rows so far are logged under %s.", stopped.ID)
		}
		if err != nil {
			return err
		}
		a.sayBatch(summary)
		if logged != "" {
			return nil
		}
		return summary.Err()
	}
	return command
}

// withTable reads the estimate into the request, and opens the table.
func (a *app) withTable(request *service.BatchRequest, args []string, use func(rows io.Reader) error) error {
	estimate, table := args[0], args[1]
	if estimate == "-" && table == "-" {
		return problem.New(problem.Invalid, "standard input cannot be both the estimate and the table").WithHint("name a file for one of them")
	}
	file, err := a.readFile(estimate)
	if err != nil {
		return err
	}
	request.File, request.Data, request.Table = file.Name, file.Data, "<stdin>"
	if table == "-" {
		return use(a.stdin)
	}
	rows, err := os.Open(table)
	if err != nil {
		return fileProblem("read", table, err)
	}
	defer rows.Close()
	if info, err := rows.Stat(); err == nil && info.IsDir() {
		return problem.New(problem.Invalid, "%s is a folder", table).WithHint("name a CSV or xlsx file")
	}
	request.Table = table
	return use(rows)
}

func (a *app) sayBatch(s *batch.Summary) {
	report.Warnings(a.stderr, s.Caveats)
	a.say("")
	for _, note := range s.Notes {
		a.say("%s", note)
	}
	a.say("Rows: %s. Logged as %s; its first row is %s.", counted(s.Count), s.ID, batch.RowID(s.ID, 1))
}
