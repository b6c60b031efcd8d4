package web

import (
	"flag"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/costwright/costwright/internal/access"
)

var screenshots = flag.String("screenshots", "", "a folder in which to save a picture of every page, wide and narrow")

// unlabelled lists the controls that a screen reader could not name.
const unlabelled = `[...document.querySelectorAll("input:not([type=hidden]), select, textarea, button:not([aria-hidden]), a")]
	.filter(c => !c.labels?.length && !c.ariaLabel && !(c.matches("a, button") && c.textContent.trim())).map(c => c.outerHTML)`

func TestEveryPageFitsWideAndNarrowInChromium(t *testing.T) {
	b := newBrowser(t)
	server := httptest.NewUnstartedServer(nil)
	s := newSite(t, func(o *Options) { o.PublicURL = &url.URL{Scheme: "http", Host: server.Listener.Addr().String()} })
	server.Config.Handler = s.handler
	server.Start()
	defer server.Close()
	ids := s.furnish(plain)
	b.open(server.URL+"/sign-in").fill("Token", s.token(access.Admin)).press("Sign in with a token")

	look := func(name string) {
		if controls := evaluate[[]string](b, unlabelled); len(controls) > 0 {
			t.Errorf("%s has controls with no label: %q", name, controls)
		}
		for _, screen := range []struct {
			name  string
			width int64
		}{{"narrow", 375}, {"wide", 1280}} {
			b.do(chromedp.EmulateViewport(screen.width, 900))
			if width := evaluate[int64](b, `document.documentElement.scrollWidth`); width > screen.width {
				t.Errorf("%s is %d pixels wide on a screen of %d", name, width, screen.width)
			}
			b.save(name+"-"+screen.name, screen.width, evaluate[int64](b, `document.documentElement.scrollHeight`))
		}
	}
	for _, stop := range tour {
		b.open(server.URL + ids.Replace(stop.path))
		look(stop.name)
	}
	b.open(server.URL+"/estimates/new?method=reverse_osmosis").fill("area", "54 kW").fill("Currency", "USD").press("Cost the estimate")
	look("errors")
	evaluate[string](b, `document.querySelector("[data-guard]").dataset.guard = ""`)
	b.open(server.URL+"/catalog/value/prices.electricity").fill("New value", "0.11 USD_2023/kWh").fill("Source", "Tariff sheet").press("Check the change")
	look("checked")
	b.open(server.URL + ids.Replace("/estimates/{refused}/risk"))
	look("error")

	// The README's picture.
	b.open(server.URL+ids.Replace("/estimates/{estimate}")).save("result", 1280, 1000)
}

func (b *browser) save(name string, width, height int64) {
	if *screenshots == "" {
		return
	}
	b.do(chromedp.EmulateViewport(width, height))
	picture := must(chromedp.Run(b.ctx, chromedp.CaptureScreenshot()))
	if err := os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o600); err != nil {
		b.t.Fatal(err)
	}
}
