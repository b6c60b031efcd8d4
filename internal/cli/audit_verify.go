package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("audit", auditVerifyCommand) }

type logVerifier interface {
	VerifyLog(context.Context, service.VerifyRequest) (*service.VerifiedLog, error)
}

func auditVerifyCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "verify", Short: "Check that the log and the catalog, or a bundle, have not been altered",
		Long: `Check every record, the tree over them, and every revision and entry of the catalog.
Only --checkpoint can show a log that was cut short or rewritten as a whole.
With --bundle, check and recompute that file alone, with no database. The exit status is 4 if anything does not match.`,
		Example: `  engine audit verify --checkpoint 2026-03-31.checkpoint --trusted-key costwright.pub
  engine audit verify --bundle evidence.json --trusted-key costwright.pub`,
		Args: cobra.NoArgs,
	}
	flags := command.Flags()
	checkpoint := flags.String("checkpoint", "", "an earlier checkpoint's `file`, which the log must only have grown from")
	bundle := flags.String("bundle", "", "a `file` from audit export, to check in place of the database")
	key := flags.String("trusted-key", "", "the public `key` that must have signed either, or a file that holds it")
	command.MarkFlagsMutuallyExclusive("checkpoint", "bundle")
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, _ []string) (err error) {
		if err := out.checkNotInput(*checkpoint, *bundle, *key); err != nil {
			return err
		}
		// A flag that was given must count, even if a script's variable left it empty.
		var request service.VerifyRequest
		if flags.Changed("trusted-key") {
			if request.TrustedKey, err = a.readTrustedKey(*key); err != nil {
				return err
			}
		}
		if flags.Changed("bundle") {
			return a.verifyBundle(command.Context(), out, *bundle, request.TrustedKey)
		}
		if flags.Changed("checkpoint") {
			if request.Checkpoint, err = a.readSigningText("--checkpoint", *checkpoint); err != nil {
				return err
			}
		}
		b, err := backend[logVerifier](a, command)
		if err != nil {
			return err
		}
		ctx, done := a.withProgress(command.Context(), "Verifying")
		verified, err := b.VerifyLog(ctx, request)
		if done(); err != nil {
			return err
		}
		if verified.Records == 0 {
			return errEmptyLog
		}
		return a.show(out, verified, printed(verifiedLogText(verified)))
	}
	return command
}

// readSigningText reads the file of a checkpoint or a public key, and never returns nothing.
func (a *app) readSigningText(flag, path string) (string, error) {
	if path == "" {
		return "", problem.New(problem.Missing, "%s is empty", flag).WithHint("name a file, or leave the flag out")
	}
	file, err := a.readFile(path)
	if err != nil {
		return "", err
	}
	text := audit.Text(file.Data)
	if strings.TrimSpace(text) == "" {
		return "", problem.New(problem.Missing, "the file %s, given to %s, is empty", file.Name, flag).WithHint("get another copy")
	}
	return text, nil
}

func (a *app) readTrustedKey(value string) (key string, err error) {
	if _, notAFile := os.Stat(value); notAFile != nil && strings.Count(value, "+") >= 2 {
		key = value
	} else if key, err = a.readSigningText("--trusted-key", value); err != nil {
		return "", err
	}
	if strings.Contains(key, "PRIVATE+KEY") {
		return "", problem.New(problem.Invalid, "--trusted-key was given the private key").
			WithHint("give only the public one: the second line of the key's file")
	}
	return key, nil
}

func verifiedLogText(v *service.VerifiedLog) string {
	text := fmt.Sprintf("Verified %s, %s and %s.\n", tally(v.Records, "record", "records"),
		tally(v.Revisions, "catalog revision", "catalog revisions"), tally(v.Entries, "entry", "entries"))
	if v.Checkpoint == nil {
		return text + "Without --checkpoint, a log that was cut short or rewritten as a whole would pass too.\n"
	}
	return text + fmt.Sprintf("The log has only grown since the checkpoint of %s UTC, when it had %s.\n%s",
		auditTime(v.Checkpoint.Time), tally(v.Checkpoint.Records, "record", "records"), signerText(v.Checkpoint))
}

func signerText(s *service.Signature) string {
	if s.Trusted {
		return fmt.Sprintf("Signed by the trusted key %s\n", problem.Printable(s.Key))
	}
	return fmt.Sprintf("Signed by %s\nAnybody can make a key: add --trusted-key to hold it to one that you know.\n", problem.Printable(s.Key))
}

func (a *app) verifyBundle(ctx context.Context, out *output, path, trustedKey string) error {
	data, err := a.readBundle(path)
	if err != nil {
		return err
	}
	// With no database named, the default one's folder would be made.
	settings := a.settings
	settings.database = os.DevNull
	options, err := settings.options()
	if err != nil {
		return err
	}
	ctx, done := a.withProgress(ctx, "Replaying")
	verified, err := service.VerifyBundle(ctx, options, service.BundleRequest{Data: data, TrustedKey: trustedKey})
	if done(); err != nil {
		return err
	}
	return cmp.Or(a.show(out, verified, func(w io.Writer) error { return writeVerifiedBundle(w, verified) }), verified.Replay.Err())
}

// readBundle stops one byte past the limit, which is enough for the reader to refuse the file.
func (a *app) readBundle(path string) ([]byte, error) {
	source := a.stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, fileProblem("read the bundle", path, err)
		}
		defer file.Close()
		source = file
	}
	data, err := io.ReadAll(io.LimitReader(source, audit.MaxBundleBytes+1))
	if err != nil {
		return nil, fileProblem("read the bundle", path, err)
	}
	return data, nil
}

func writeVerifiedBundle(w io.Writer, v *service.VerifiedBundle) error {
	g := recordFacts(&v.Record.Record)
	estimate, err := v.Record.Estimate()
	if err == nil && estimate != nil && estimate.Result != nil && v.Replay.Matched > 0 {
		summary := report.Summarize(estimate.Result)
		g.Row()
		for _, lines := range [][]report.Line{summary.Capital, summary.Operating, summary.Headline} {
			for _, line := range lines {
				if line.Sum {
					g.Row(line.Label, report.Significant(line.Value, 5)+" "+line.Unit)
				}
			}
		}
	}
	_, err = fmt.Fprintf(w, "%s\nThe record and the bundle's %s are as the checkpoint of %s UTC signs them.\nRecord %s: %s.\n%s",
		g, tally(int64(v.Entries), "catalog entry", "catalog entries"), auditTime(v.Checkpoint.Time),
		problem.Printable(v.ID), replayWords(v.Replay.Groups[0]), signerText(v.Checkpoint))
	return err
}
