package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
)

// checkOutput refuses a bad -o before the command does any work.
func (a *app) checkOutput(command *cobra.Command) error {
	flag := command.Flags().Lookup("format")
	if flag == nil {
		return nil
	}
	o, ok := flag.Value.(*output)
	if !ok || !o.toFile() {
		return nil
	}
	if err := o.checkNotOwn(&a.settings); err != nil {
		return err
	}
	return o.checkExtension()
}

// checkNotOwn protects the files that cannot be made again: those in use, and those in the data folder.
func (o *output) checkNotOwn(s *settings) error {
	databases := []string{s.database, os.Getenv("ENGINE_DB")}
	keys := []string{s.keyFile, os.Getenv("ENGINE_KEY_FILE")}
	if folder, err := dataFolder(); err == nil {
		databases, keys = append(databases, filepath.Join(folder, databaseName)), append(keys, filepath.Join(folder, keyName))
	}
	var own string
	switch {
	case slices.ContainsFunc(databases, func(file string) bool { return o.is(file) || o.is(file+"-wal") || o.is(file+"-shm") }):
		own = "database"
	case slices.ContainsFunc(keys, o.is):
		own = "signing key"
	default:
		return nil
	}
	return problem.New(problem.Invalid, "-o %s would overwrite the %s", o.path, own).WithHint("choose another name")
}

// is reports whether the output is this file, which need not exist yet.
func (o *output) is(file string) bool {
	same := func(a, b string) bool {
		first, err := os.Stat(a)
		second, otherErr := os.Stat(b)
		return err == nil && otherErr == nil && os.SameFile(first, second)
	}
	return same(o.path, file) || filepath.Base(o.path) == filepath.Base(file) && same(filepath.Dir(o.path), filepath.Dir(file))
}

// checkExtension refuses a name that promises a format which the command does not write, unless --format was given.
func (o *output) checkExtension() error {
	promising := []string{"csv", "docx", "htm", "html", "json", "jsonl", "ods", "pdf", "xls", "xlsx"}
	if extension := o.extension(); o.chosen == "" && slices.Contains(promising, extension) && !slices.Contains(o.formats, extension) {
		return problem.New(problem.Invalid, "-o %s: this command does not write %s", o.path, extension).
			WithHint("its formats are %s; end the name with one, or give --format", strings.Join(o.formats, ", "))
	}
	return nil
}

// checkNotInput refuses an output that would overwrite one of the command's own inputs.
func (o *output) checkNotInput(inputs ...string) error {
	if o.toFile() && slices.ContainsFunc(inputs, o.is) {
		return problem.New(problem.Invalid, "-o %s would overwrite the input", o.path).WithHint("choose another name")
	}
	return nil
}
