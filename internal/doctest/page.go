// Package doctest runs the commands that a Markdown page shows, so that the manual cannot drift from the product.
//
// A page's fenced code blocks are taken in order, in one scratch folder:
//
//	```yaml file=plant.yaml   is written to that file.
//	```sh                     each command that calls engine is run and must succeed; the others are left alone.
//	```console                the same for each line that starts with "$ ". The lines beneath it must appear in its
//	                          output, in order. Spacing is free, and "…" stands for any text.
//	```sh untested            is left alone: for commands that need a server or never return.
//
// A command runs in sh, so it may hold pipes and redirections, and continue after a backslash. One that ends with the
// comment "# exits with 1" must exit with that status. "go run ./cmd/engine" stands for engine.
package doctest

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
)

// A step is one thing that a page asks of its reader: to save a file, or to run a command.
type step struct {
	line    int
	file    string // where to save text; empty for a command
	text    string
	status  int      // the command's exit status
	printed []string // what the page shows of the command's output
}

var (
	callsEngine = regexp.MustCompile(`(^|[\s|(;])engine(\s|$)`)
	exitComment = regexp.MustCompile(`# exits with (\d)$`)
)

// readSteps finds the steps in a page's fenced code blocks.
func readSteps(page []byte) []step {
	var steps []step
	// The walker returns no error, so neither does Walk.
	_ = ast.Walk(goldmark.DefaultParser().Parse(text.NewReader(page)), func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if block, ok := node.(*ast.FencedCodeBlock); ok && entering && block.Info != nil {
			firstLine := bytes.Count(page[:block.Info.Segment.Start], []byte("\n")) + 2
			steps = append(steps, blockSteps(strings.Fields(string(block.Info.Segment.Value(page))), string(block.Lines().Value(page)), firstLine)...)
		}
		return ast.WalkContinue, nil
	})
	return steps
}

func blockSteps(info []string, body string, firstLine int) []step {
	for _, word := range info {
		if name, ok := strings.CutPrefix(word, "file="); ok {
			return []step{{line: firstLine, file: name, text: body}}
		}
	}
	switch {
	case len(info) == 0 || slices.Contains(info, "untested"):
		return nil
	case info[0] == "sh" || info[0] == "bash":
		return engineCommands(splitCommands(body, "", firstLine))
	case info[0] == "console":
		return engineCommands(splitCommands(body, "$ ", firstLine))
	}
	return nil
}

// splitCommands starts a command at each line with the prompt. The lines without it are that command's output.
func splitCommands(body, prompt string, firstLine int) []step {
	var commands []step
	for i, line := range strings.Split(body, "\n") {
		last := len(commands) - 1
		command, prompted := strings.CutPrefix(line, prompt)
		switch {
		case last >= 0 && strings.HasSuffix(commands[last].text, `\`):
			commands[last].text += "\n" + line
		case strings.TrimSpace(line) == "":
		case prompted:
			commands = append(commands, step{line: firstLine + i, text: strings.TrimSpace(command)})
		case last >= 0:
			commands[last].printed = append(commands[last].printed, line)
		}
	}
	return commands
}

// engineCommands keeps the commands that call engine, and reads the status that each must exit with.
func engineCommands(commands []step) []step {
	var kept []step
	for _, command := range commands {
		command.text = strings.ReplaceAll(command.text, "go run ./cmd/engine", "engine")
		if strings.HasPrefix(command.text, "#") || !callsEngine.MatchString(command.text) {
			continue
		}
		if match := exitComment.FindStringSubmatch(command.text); match != nil {
			command.status, _ = strconv.Atoi(match[1]) // one digit always parses
		}
		kept = append(kept, command)
	}
	return kept
}
