package cli

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
)

// output is a command's --format and -o.
type output struct {
	formats      []string
	chosen, path string
}

// outputFlags declares them. The first format is the default.
func outputFlags(command *cobra.Command, formats ...string) *output {
	o := &output{formats: formats}
	command.Flags().Var(o, "format", fmt.Sprintf("%s (default: by the name given to -o, or %s)", strings.Join(formats, ", "), formats[0]))
	command.Flags().StringVarP(&o.path, "output", "o", "", "write to this file in place of standard output")
	cobra.CheckErr(command.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp)))
	return o
}

func (o *output) String() string { return o.chosen }
func (*output) Type() string     { return "format" }

func (o *output) Set(text string) error {
	if o.chosen = strings.ToLower(text); !slices.Contains(o.formats, o.chosen) {
		return fmt.Errorf("choose one of %s", strings.Join(o.formats, ", "))
	}
	return nil
}

func (o *output) extension() string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(o.path), "."))
}

func (o *output) format() string {
	if extension := o.extension(); o.chosen == "" && slices.Contains(o.formats, extension) {
		return extension
	}
	return cmp.Or(o.chosen, o.formats[0])
}

// show writes a value as JSON if that was asked for, and otherwise with text.
func (a *app) show(o *output, value any, text func(io.Writer) error) error {
	if o.format() == "json" {
		text = func(w io.Writer) error { return writeJSON(w, value) }
	}
	return a.write(o.path, text)
}

func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// printed is content that is already text.
func printed(text any) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := fmt.Fprint(w, text)
		return err
	}
}

// write sends content to standard output, or to a file that appears whole or not at all.
func (a *app) write(path string, content func(io.Writer) error) error {
	if path == "" || path == "-" {
		return buffered(watchedPipe{a}, content)
	}
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	mode := os.FileMode(0o666)
	if existing, err := os.Stat(path); err == nil && existing.Mode().IsRegular() {
		// A rename would replace it all the same.
		if mode = existing.Mode().Perm(); mode&0o222 == 0 {
			return problem.New(problem.Invalid, "%s is read-only", path).WithHint("choose another name, or make it writable")
		}
	} else if err == nil {
		// A pipe or a device cannot be replaced.
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return fileProblem("write", path, err)
		}
		return errors.Join(buffered(file, content), file.Close())
	}
	draft := filepath.Join(filepath.Dir(target), ".costwright-"+rand.Text())
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return fileProblem("write", path, err)
	}
	defer os.Remove(draft)
	defer file.Close()
	if err := buffered(file, content); err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return problem.New(problem.Unavailable, "cannot write %s: %v", path, err)
	}
	if err := os.Rename(draft, target); err != nil {
		return fileProblem("write", path, err)
	}
	return nil
}

func buffered(w io.Writer, content func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(w, 64<<10)
	err := content(buffer)
	return cmp.Or(err, buffer.Flush())
}

// watchedPipe is standard output. It notes that its reader has gone, as head does, which is no fault to report.
type watchedPipe struct{ *app }

func (w watchedPipe) Write(data []byte) (int, error) {
	n, err := w.stdout.Write(data)
	if errors.Is(err, syscall.EPIPE) {
		w.readerGone = true
	}
	return n, err
}
