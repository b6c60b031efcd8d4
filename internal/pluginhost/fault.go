package pluginhost

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/costwright/costwright/engine/problem"
)

const (
	reinstall  = "install it again with `engine plugin install`"
	tellAuthor = "tell the plugin's author"
)

// fault is what is wrong with a plugin, in words that follow its name.
type fault struct {
	text, cure string
	// state is set if the fault is in the plugin's file, so that nothing was run.
	state string
}

func faultf(format string, args ...any) *fault {
	return &fault{text: fmt.Sprintf(format, args...), cure: tellAuthor}
}

func (f *fault) hint(cure string) *fault {
	f.cure = cure
	return f
}

func (f *fault) Error() string { return f.text }

func asFault(err error) *fault {
	if f, ok := errors.AsType[*fault](err); ok || err == nil {
		return f
	}
	return faultf("cannot be run: %v", err).hint("")
}

// about is the error for the host's caller. A caller that gave up is no fault of the plugin's.
func (f *fault) about(ctx context.Context, name string) error {
	switch {
	case f == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return problem.New(problem.Plugin, "the plugin %s %s", name, f.text).WithHint("%s", f.cure)
}

// clip makes a plugin's own words fit for a message.
func clip(text string) string {
	const longest = 400
	if len(text) > longest {
		text = text[:longest] + "…"
	}
	return strings.TrimSpace(problem.Printable(strings.ToValidUTF8(text, "")))
}
