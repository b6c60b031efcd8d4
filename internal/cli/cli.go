// Package cli is the command line. Each command has a file, registers itself, and calls the service or a server.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

// app is one run of the program.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	settings       settings
	opened         *service.Service
	// started is set once the arguments have been accepted.
	started bool
	// readerGone is set once standard output has turned out to be a closed pipe.
	readerGone bool
}

// commands holds the makers of each group's commands. The group "" is the top level.
var commands = map[string][]func(*app) *cobra.Command{}

func register(group string, makers ...func(*app) *cobra.Command) {
	commands[group] = append(commands[group], makers...)
}

// The exit statuses.
const (
	exitRefused     = 1
	exitUnavailable = 3
	exitMismatch    = 4
	exitInterrupted = 130
	exitClosedPipe  = 141
)

// Run runs the program and returns its exit status.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr}
	defer a.close()
	root := a.root()
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		a.say("Interrupted.")
		return exitInterrupted
	case a.readerGone:
		return exitClosedPipe
	case !a.started:
		fmt.Fprintf(stderr, "%s\nSee `%s --help`.\n", strings.TrimSpace(err.Error()), command.CommandPath())
		return exitRefused
	}
	return a.fail(err)
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "engine",
		Short: "Costwright: cost estimates for water-treatment and process plants that an auditor can verify",
		Example: `  engine new zo.nanofiltration -o plant.yaml
  engine estimate plant.yaml`,
		SilenceErrors: true, SilenceUsage: true,
		PersistentPreRunE: func(command *cobra.Command, _ []string) error {
			if err := errors.Join(command.ValidateRequiredFlags(), command.ValidateFlagGroups()); err != nil {
				return err
			}
			a.started = true
			command.SetContext(service.WithActor(command.Context(), actor()))
			return a.checkOutput(command)
		},
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	a.settings.declare(root)
	a.addCommands(root, "")
	addCobraCommands(root)
	return root
}

func (a *app) addCommands(parent *cobra.Command, group string) {
	for _, build := range commands[group] {
		command := build(a)
		parent.AddCommand(command)
		a.addCommands(command, strings.TrimSpace(group+" "+command.Name()))
	}
}

// addCobraCommands adds help and completion now, to give them examples like the rest.
func addCobraCommands(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	examples := map[string]string{
		"help":                  "engine help estimate",
		"completion":            "source <(engine completion bash)",
		"completion bash":       "source <(engine completion bash)",
		"completion zsh":        "source <(engine completion zsh)",
		"completion fish":       "engine completion fish | source",
		"completion powershell": "engine completion powershell | Out-String | Invoke-Expression",
	}
	for path, example := range examples {
		if command, _, err := root.Find(strings.Fields(path)); err == nil {
			command.Example = "  " + example
		}
	}
}

// group makes a command that only holds others. Without its own RunE, cobra would accept a misspelt subcommand.
func group(name, short, example string) func(*app) *cobra.Command {
	return func(*app) *cobra.Command {
		return &cobra.Command{Use: name, Short: short, Example: example, RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 0 {
				return command.Help()
			}
			var names []string
			for _, child := range command.Commands() {
				names = append(names, child.Name())
			}
			return problem.Unknown(name+" command", args[0], names)
		}}
	}
}

// fail shows an error and returns its exit status.
func (a *app) fail(err error) int {
	for _, p := range problem.From(err) {
		fmt.Fprintln(a.stderr, strings.TrimRight(p.Render(), "\n"))
	}
	if logged, ok := errors.AsType[*service.LoggedError](err); ok {
		a.say("Logged as %s.", logged.ID)
	}
	switch {
	case problem.Has(err, problem.Mismatch):
		return exitMismatch
	case problem.IsRefusal(err):
		return exitRefused
	}
	return exitUnavailable
}

// say writes a line that is not a result.
func (a *app) say(format string, args ...any) {
	fmt.Fprintln(a.stderr, problem.Printable(fmt.Sprintf(format, args...)))
}
