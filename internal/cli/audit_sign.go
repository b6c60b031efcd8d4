package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/internal/service"
)

func init() { register("audit", auditCheckpointCommand, auditExportCommand) }

type logSigner interface {
	Checkpoint(context.Context, service.CheckpointRequest) (*service.SignedCheckpoint, error)
	ExportRecord(context.Context, service.RecordRequest) (*service.Exported, error)
}

func auditCheckpointCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "checkpoint", Short: "Sign the log as it stands, so that any later change to it can be shown",
		Long: `Sign the log as it stands. Keep the checkpoint where the database's owners cannot change it;
` + "`engine audit verify --checkpoint FILE`" + ` then shows that the log has only grown since.`,
		Example: "  engine audit checkpoint -o 2026-03-31.checkpoint", Args: cobra.NoArgs,
	}
	out := outputFlags(command, "text", "json")
	command.RunE = func(command *cobra.Command, _ []string) error {
		b, err := backend[logSigner](a, command)
		if err != nil {
			return err
		}
		signed, err := b.Checkpoint(command.Context(), service.CheckpointRequest{})
		if err != nil {
			return err
		}
		if err := a.checkNotOwnFile(out); err != nil {
			return err
		}
		if err := a.show(out, signed, printed(signed.Signed)); err != nil {
			return err
		}
		a.saySigned(tally(signed.Size, "record", "records"), signed.Key, signed.NewKey)
		return nil
	}
	return command
}

func auditExportCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "export ID", Short: "Write one file that proves a record to somebody without the database",
		Long: `Write a bundle: the record, the catalog entries that it used, and the proof that a signed checkpoint covers it.
` + "`engine audit verify --bundle FILE`" + ` checks it. ID:ROW exports the record that holds a row of a batch.`,
		Example: "  engine audit export k3v9x2m7q4t8b6nd -o evidence.json", Args: cobra.ExactArgs(1),
	}
	out := outputFlags(command, "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		b, err := backend[logSigner](a, command)
		if err != nil {
			return err
		}
		ctx, done := a.withProgress(command.Context(), "Replaying")
		exported, err := b.ExportRecord(ctx, service.RecordRequest{ID: args[0]})
		if done(); err != nil {
			return err
		}
		if err := a.checkNotOwnFile(out); err != nil {
			return err
		}
		if err := a.write(out.path, func(w io.Writer) error { return writeJSON(w, exported.Bundle) }); err != nil {
			return err
		}
		a.saySigned("the bundle of "+exported.Bundle.ID, exported.Key, exported.NewKey)
		return nil
	}
	return command
}

// checkNotOwnFile refuses an output that would overwrite the database or the signing key.
func (a *app) checkNotOwnFile(out *output) error {
	if a.opened == nil {
		return nil
	}
	options, err := a.settings.options()
	if err != nil {
		return err
	}
	return out.checkNotInput(options.Database, options.KeyFile)
}

func (a *app) saySigned(what, key string, newKey bool) {
	a.say("Signed %s with the key %s", what, key)
	if newKey {
		a.say("The key is new. Back up its file (see --key-file), and give that public line to whoever will verify.")
	}
}
