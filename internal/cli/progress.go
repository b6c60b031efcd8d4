package cli

import (
	"context"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/costwright/costwright/internal/service"
)

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// withProgress shows a bar on a terminal once the work has taken a moment. Call done before writing anything else.
func (a *app) withProgress(ctx context.Context, label string) (_ context.Context, done func()) {
	if !isTerminal(a.stderr) {
		return ctx, func() {}
	}
	const patience = 300 * time.Millisecond
	var mu sync.Mutex
	var bar *progressbar.ProgressBar
	began := time.Now()
	report := func(count, total int64) {
		mu.Lock()
		defer mu.Unlock()
		if time.Since(began) < patience {
			return
		}
		if total <= 0 {
			total = -1
		}
		if bar == nil {
			bar = progressbar.NewOptions64(total, progressbar.OptionSetWriter(a.stderr), progressbar.OptionSetDescription(label),
				progressbar.OptionShowCount(), progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish(),
				progressbar.OptionSetSpinnerChangeInterval(0))
		} else if total > 0 && total != bar.GetMax64() {
			bar.ChangeMax64(total)
		}
		_ = bar.Set64(count) // a bar that cannot be drawn must not stop the work
	}
	return service.WithProgress(ctx, report), func() {
		mu.Lock()
		defer mu.Unlock()
		if bar != nil {
			_ = bar.Clear()
		}
	}
}
