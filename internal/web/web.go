// Package web is the web app: pages rendered on the server, over the same service as the command line.
//
// routes.go lists every page with the permission that it needs, and guard.go enforces it. A page has a handler, which
// calls the service, and a file in templates/ that defines "title" and "main". Nothing needs JavaScript.
package web

import (
	"cmp"
	"html/template"
	"log/slog"
	"net/http"
	"net/url"

	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/jobs"
	"github.com/costwright/costwright/internal/service"
)

// Options holds what the pages are served from.
type Options struct {
	Service *service.Service
	Access  *access.Store
	Jobs    *jobs.Queue
	// SSO is nil if there is no identity provider.
	SSO *access.SSO
	// PublicURL is the server's address as browsers know it. With https, cookies are sent over nothing else.
	PublicURL *url.URL
	// Logger may be nil.
	Logger *slog.Logger
}

type app struct {
	Options
	pages   map[string]*template.Template
	origins *http.CrossOriginProtection
}

// policy lets a page load nothing but this server's own files, and run no inline script or style.
const policy = "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; connect-src 'self'; " +
	"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

// New makes the handler of every page. It belongs at the root of the server.
func New(options Options) http.Handler {
	options.Logger = cmp.Or(options.Logger, slog.New(slog.DiscardHandler))
	a := &app{Options: options, pages: parsePages(), origins: http.NewCrossOriginProtection()}
	// A proxy may change the Host header. If the address is no origin, only the header counts.
	_ = a.origins.AddTrustedOrigin(a.PublicURL.Scheme + "://" + a.PublicURL.Host)
	mux := http.NewServeMux()
	mux.HandleFunc("GET /static/{file}", serveAsset)
	for _, r := range routes {
		mux.Handle(r.pattern, a.guard(r))
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", policy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cross-Origin-Opener-Policy", "same-origin")
		// Not no-store, with which Back would empty a form.
		header.Set("Cache-Control", "private, no-cache")
		mux.ServeHTTP(w, r)
	})
}
