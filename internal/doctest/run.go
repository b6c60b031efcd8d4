package doctest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A Reader follows a page as a new user would.
type Reader struct {
	// Engine is the path of an executable named engine.
	Engine string
	// Dir is the scratch folder in which files are saved and commands run. The database goes there too.
	Dir string
}

// ErrNoCommands is the outcome of a page with nothing to run, since following it proves nothing.
var ErrNoCommands = errors.New("no sh or console block holds an engine command")

// Follow takes the steps of the Markdown file at path, and stops at the first that does not go as the page says.
func (r Reader) Follow(ctx context.Context, path string) error {
	page, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	steps := readSteps(page)
	if !slices.ContainsFunc(steps, func(s step) bool { return s.file == "" }) {
		return fmt.Errorf("%s: %w", path, ErrNoCommands)
	}
	for _, s := range steps {
		if s.file != "" {
			err = r.save(s)
		} else {
			err = r.run(ctx, s)
		}
		if err != nil {
			return fmt.Errorf("%s:%d: %w", path, s.line, err)
		}
	}
	return nil
}

func (r Reader) save(s step) error {
	if !filepath.IsLocal(s.file) {
		return fmt.Errorf("file=%s is outside the scratch folder", s.file)
	}
	path := filepath.Join(r.Dir, s.file)
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(s.text), 0o600)
}

func (r Reader) run(ctx context.Context, s step) error {
	command := exec.CommandContext(ctx, "sh", "-c", s.text)
	command.Dir = r.Dir
	// None of the caller's settings is passed on, so a page cannot reach a real database by accident.
	command.Env = []string{
		"PATH=" + filepath.Dir(r.Engine) + string(os.PathListSeparator) + os.Getenv("PATH"),
		"HOME=" + r.Dir,
		"USER=estimator",
		"ENGINE_DB=" + filepath.Join(r.Dir, "engine.db"),
	}
	output, err := command.CombinedOutput()
	if exit := new(exec.ExitError); err != nil && !errors.As(err, &exit) {
		return err
	}
	if status := command.ProcessState.ExitCode(); status != s.status {
		return fmt.Errorf("%s\nexits with %d, not %d:\n%s", s.text, status, s.status, output)
	}
	if line, ok := firstMissing(s.printed, string(output)); ok {
		return fmt.Errorf("%s\ndoes not print %q at that point:\n%s", s.text, line, output)
	}
	return nil
}

// firstMissing returns the first of the shown lines that the output lacks, or has only earlier on.
func firstMissing(shown []string, output string) (string, bool) {
	rest := strings.Split(output, "\n")
	for _, line := range shown {
		if strings.TrimSpace(line) == "…" {
			continue
		}
		pattern := regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(squeeze(line)), "…", ".*") + "$")
		at := slices.IndexFunc(rest, func(printed string) bool { return pattern.MatchString(squeeze(printed)) })
		if at < 0 {
			return line, true
		}
		rest = rest[at+1:]
	}
	return "", false
}

func squeeze(line string) string {
	return strings.Join(strings.Fields(line), " ")
}
