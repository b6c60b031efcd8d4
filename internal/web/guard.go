package web

import (
	"crypto/subtle"
	"errors"
	"net/http"
	"net/url"

	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
)

// guard lets a request reach its handler only with the route's permission and, if it changes anything, from our own form.
func (a *app) guard(page route) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		v := &visit{app: a, w: w, r: r, ctx: r.Context()}
		defer func() {
			if r.MultipartForm != nil {
				_ = r.MultipartForm.RemoveAll()
			}
		}()
		err := v.admit(page.needs)
		if err == nil {
			err = page.handle(v)
		}
		if err != nil {
			v.fail(err)
		}
	})
}

func (v *visit) admit(needs access.Permission) error {
	if v.origins.Check(v.r) != nil {
		return problem.New(problem.Forbidden, "another site sent this form").WithHint("fill it in here")
	}
	var refusal error
	if v.session, refusal = v.Access.Session(v.ctx, v.cookie(sessionCookie)); refusal == nil {
		v.ctx = access.With(v.ctx, v.session.Identity)
		refusal = v.session.Need(needs)
	}
	if needs == anyone {
		refusal = nil
	}
	if v.r.Method == http.MethodGet || v.r.Method == http.MethodHead {
		return refusal
	}
	if refusal != nil || needs == anyone {
		// The form is still read, to be handed back; but a stranger may not fill the disk.
		v.r.Body = http.MaxBytesReader(v.w, v.r.Body, document.MaxBytes)
	}
	if err := v.readForm(); err != nil {
		return err
	}
	sent := v.r.PostForm.Get("csrf")
	if needs == anyone {
		return v.checkVisitor(sent)
	}
	if v.session != nil && refusal != nil {
		return refusal
	}
	v.resendable = true
	if refusal != nil {
		return refusal
	}
	if v.session.CheckCSRF(sent) != nil {
		return problem.New(problem.Forbidden, "this form is from before you last signed in")
	}
	v.admitted = true
	return nil
}

func (v *visit) readForm() error {
	const inMemory = 1 << 20
	err := v.r.ParseForm()
	if err == nil {
		err = v.r.ParseMultipartForm(inMemory)
	}
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return problem.New(problem.Limit, "the upload is past this server's limit of %d MB", tooLarge.Limit>>20).
			WithHint("go back, and send a smaller file")
	}
	if err != nil && !errors.Is(err, http.ErrNotMultipart) {
		return problem.New(problem.Invalid, "the form cannot be read: %v", err).WithHint("go back, and send it again")
	}
	return nil
}

// checkVisitor protects the sign-in forms, which have no session yet, so that no other site can sign a browser in.
func (v *visit) checkVisitor(sent string) error {
	if sent == "" || subtle.ConstantTimeCompare([]byte(sent), []byte(v.cookie(visitorCookie))) != 1 {
		return problem.New(problem.Forbidden, "the sign-in form did not come from this browser").
			WithHint("allow cookies for this site, reload the form and try again")
	}
	return nil
}

type errorPage struct {
	Title  string
	Faults faults
	// Resend is where Kept, the fields of a form that was turned away, can be sent again.
	Resend  string
	Kept    url.Values
	HadFile bool
	// Unsure is true if the failure may have come after a change.
	Unsure bool
}

func (v *visit) fail(err error) {
	signedOut := errors.Is(err, access.ErrUnauthenticated)
	if signedOut && v.r.Method != http.MethodPost {
		v.redirect(link("/sign-in", "next", v.r.URL.RequestURI()))
		return
	}
	status := statusOf(err)
	page := errorPage{Faults: v.faults(err), Title: map[int]string{
		http.StatusForbidden: "Not allowed", http.StatusNotFound: "Not found",
		http.StatusServiceUnavailable: "Something is unavailable", http.StatusInternalServerError: "The records do not match",
	}[status]}
	if signedOut {
		page.Title, page.Faults = "You are signed out", nil
	} else if page.Title == "" {
		page.Title = "That cannot be done"
	}
	if v.resendable && (!v.admitted || status == http.StatusServiceUnavailable) {
		page.Unsure = v.admitted
		page.Resend, page.Kept = localPath(v.r.URL.RequestURI()), v.r.PostForm
		page.HadFile = v.r.MultipartForm != nil && len(v.r.MultipartForm.File) > 0
		page.Kept.Del("csrf")
	}
	if err := v.render(status, "error", page); err != nil {
		v.Logger.ErrorContext(v.ctx, "the error page cannot be shown", "error", err)
		http.Error(v.w, page.Title, status)
	}
}

// faults lists an error's problems for a page. Why a database is unavailable is for the server's log alone.
func (v *visit) faults(err error) faults {
	if !problem.Has(err, problem.Unavailable) {
		return faultsOf(err)
	}
	v.Logger.ErrorContext(v.ctx, "a page failed", "route", v.r.Pattern, "error", err)
	return faultsOf(problem.New(problem.Unavailable, "the server could not finish this").
		WithHint("try again in a moment; if it goes on, the server's log says why"))
}

// statusOf is the status of a page that reports err, which may be nil.
func statusOf(err error) int {
	switch {
	case err == nil:
		return http.StatusOK
	case problem.Has(err, problem.Unavailable, problem.Plugin):
		return http.StatusServiceUnavailable
	case problem.Has(err, problem.Mismatch):
		return http.StatusInternalServerError
	case problem.Has(err, problem.Forbidden):
		return http.StatusForbidden
	case problem.Has(err, problem.NotFound):
		return http.StatusNotFound
	case problem.Has(err, problem.Conflict):
		return http.StatusConflict
	}
	return http.StatusUnprocessableEntity
}

// missing makes a name that the catalog lacks a page that is not found.
func missing(err error) error {
	problems := problem.From(err)
	for _, p := range problems {
		if p.Code == problem.UnknownName {
			p.Code = problem.NotFound
		}
	}
	return problems.Err()
}

func (v *visit) notFound() error {
	return problem.New(problem.NotFound, "there is no such page").WithHint("check the address")
}
