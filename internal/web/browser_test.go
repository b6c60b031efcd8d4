package web

import (
	"context"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/need"
)

// browser is headless Chromium. It fails the test on a console error, which a breach of the policy is too.
type browser struct {
	t   *testing.T
	ctx context.Context
}

func newBrowser(t *testing.T) *browser {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(need.Tool(t, "chromium", "chromium-browser", "google-chrome")), chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("hide-scrollbars", true), chromedp.WSURLReadTimeout(time.Minute),
		// It may reach the test's server and nothing else.
		chromedp.Flag("disable-background-networking", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
	)
	ctx, giveUp := context.WithTimeout(context.Background(), 8*time.Minute)
	ctx, release := chromedp.NewExecAllocator(ctx, options...)
	ctx, quit := chromedp.NewContext(ctx)
	messages, read := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(read)
		for m, err := range messages {
			// A form that comes back with errors has this status.
			if err == nil && (m.Type == chromedp.ConsoleError || m.IsException()) && !strings.Contains(m.Text, "status of 422") {
				t.Errorf("the console of %s has: %s", m.URL, m)
			}
		}
	}()
	t.Cleanup(func() { quit(); release(); giveUp(); <-read })
	b := &browser{t, ctx}
	b.do(chromedp.EmulateViewport(1280, 900))
	return b
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) *browser {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, time.Minute)
	defer cancel()
	if err := chromedp.Do(ctx, steps...); err != nil {
		b.t.Fatalf("%v, on a page with:\n%s", err, b.text())
	}
	return b
}

// load does what leads to another page, and waits for it.
func (b *browser) load(steps ...chromedp.Action[chromedp.Void]) *browser {
	b.t.Helper()
	return b.do(chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
		_, err := chromedp.RunResponse(ctx, steps...)
		return err
	}))
}

func (b *browser) open(address string) *browser {
	b.t.Helper()
	return b.do(chromedp.Navigate(address))
}

// press follows the link, or presses the button, that starts with a text.
func (b *browser) press(text string) *browser {
	b.t.Helper()
	return b.load(chromedp.Click(`(//*[self::a or self::button][starts-with(normalize-space(), "` + text + `")])[1]`))
}

// fill replaces the text of the control with a label.
func (b *browser) fill(label, text string) *browser {
	b.t.Helper()
	control := `//*[@id = //label[normalize-space() = "` + label + `"]/@for]`
	b.do(chromedp.Focus(control))
	evaluate[any](b, `document.activeElement.select()`)
	return b.do(chromedp.KeyEvent(text))
}

func evaluate[T any](b *browser, script string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script))
	if err != nil {
		b.t.Fatal(err)
	}
	return value
}

func (b *browser) text() string { return evaluate[string](b, `document.body.innerText`) }

func (b *browser) shows(phrases ...string) *browser {
	b.t.Helper()
	enginetest.Contains(b.t, strings.Join(strings.Fields(b.text()), " "), phrases...)
	return b
}
