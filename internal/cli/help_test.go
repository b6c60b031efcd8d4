package cli

import (
	"io"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestEveryCommandHasAnExampleThatUsesItsOwnFlags(t *testing.T) {
	root := (&app{stdout: io.Discard, stderr: io.Discard}).root()
	var visit func(*cobra.Command)
	visit = func(command *cobra.Command) {
		if command.Short == "" || !strings.Contains(command.Example, command.CommandPath()) {
			t.Errorf("%s lacks a summary or an example", command.CommandPath())
		}
		for line := range strings.Lines(command.Example) {
			_, call, _ := strings.Cut(line, "engine ")
			words := strings.Fields(strings.Split(call, "|")[0])
			called, _, err := root.Find(words)
			for _, word := range words {
				if flag, ok := strings.CutPrefix(word, "--"); err != nil || ok && called.Flag(strings.Split(flag, "=")[0]) == nil {
					t.Errorf("%s: no such command or flag as %s in: %s", command.CommandPath(), word, line)
				}
			}
		}
		for _, child := range command.Commands() {
			visit(child)
		}
	}
	visit(root)
}
