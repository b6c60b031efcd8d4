package web

import (
	"context"
	"io"
	"mime"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"unicode"

	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/internal/access"
)

// visit is one request for a page.
type visit struct {
	*app
	w   http.ResponseWriter
	r   *http.Request
	ctx context.Context
	// session is nil if nobody is signed in.
	session *access.Session
	// visitorToken takes the place of the session's CSRF token on the sign-in pages.
	visitorToken string
	// resendable is true once a form has been read that can be handed back, and admitted once its handler has it.
	resendable, admitted bool
}

// value is a field of the form or the query.
func (v *visit) value(name string) string { return strings.TrimSpace(v.r.FormValue(name)) }

// text is a text area's content, with the line ends that were typed.
func (v *visit) text(name string) string {
	return strings.ReplaceAll(v.r.FormValue(name), "\r\n", "\n")
}

// id is the record, proposal or job that the path names.
func (v *visit) id() string { return v.r.PathValue("id") }

// field fills a control with what was sent, if anything was, and with the faults that name it.
func (v *visit) field(list faults, f field) field {
	if v.r.FormValue(f.Name) != "" || v.r.PostForm.Has(f.Name) {
		f.Value = v.text(f.Name)
	}
	f.Errors = list.claim("", f.Name, f.ID())
	return f
}

// upload reads a file of the form, up to one byte past the limit that its reader will name. The name is empty if none was chosen.
func (v *visit) upload(name string) (fileName string, data []byte, err error) {
	if v.r.MultipartForm == nil || len(v.r.MultipartForm.File[name]) == 0 {
		return "", nil, nil
	}
	file, header, err := v.r.FormFile(name)
	if err != nil {
		return "", nil, err
	}
	defer file.Close()
	data, err = io.ReadAll(io.LimitReader(file, document.MaxBytes+1))
	return header.Filename, data, err
}

// redirect sends the browser to a page of this site, whatever the target says.
func (v *visit) redirect(target string) {
	v.w.Header().Set("Location", localPath(target))
	v.w.WriteHeader(http.StatusSeeOther)
}

// localPath is the target if every browser reads it as a path on this site, and otherwise the first page.
func localPath(target string) string {
	slippery := func(r rune) bool { return r == '\\' || unicode.IsControl(r) }
	if !strings.HasPrefix(target, "/") || strings.HasPrefix(target, "//") || strings.ContainsFunc(target, slippery) {
		return "/"
	}
	return target
}

// link adds names and values to a path, as its query. Empty values are left out.
func link(path string, pairs ...string) string {
	query := url.Values{}
	for i := 0; i+1 < len(pairs); i += 2 {
		if pairs[i+1] != "" {
			query.Set(pairs[i], pairs[i+1])
		}
	}
	return strings.TrimSuffix(path+"?"+query.Encode(), "?")
}

// before is where a page of a list starts. Anything but a number asks for the first.
func (v *visit) before() int64 {
	before, _ := strconv.ParseInt(v.value("before"), 10, 64)
	return before
}

// older is the address of a list's next page, if it has one.
func (v *visit) older(next int64) string {
	if next == 0 {
		return ""
	}
	query := v.r.URL.Query()
	query.Set("before", strconv.FormatInt(next, 10))
	return "?" + query.Encode()
}

// attach makes the response a file to save.
func (v *visit) attach(name, contentType string) {
	v.w.Header().Set("Content-Type", contentType)
	v.w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
}

// The cookies.
const (
	sessionCookie = "costwright_session"
	visitorCookie = "costwright_visitor"
	attemptCookie = "costwright_attempt"
)

func (v *visit) secure() bool { return v.PublicURL.Scheme == "https" }

// cookieName adds, under https, the prefix with which a browser lets no other host set the cookie.
func (v *visit) cookieName(name string) string {
	if v.secure() {
		return "__Host-" + name
	}
	return name
}

func (v *visit) cookie(name string) string {
	cookie, err := v.r.Cookie(v.cookieName(name))
	if err != nil {
		return ""
	}
	return cookie.Value
}

// setCookie keeps a value for so many seconds, or with 0 until the browser closes. A negative time removes it.
func (v *visit) setCookie(name, value string, seconds int) {
	http.SetCookie(v.w, &http.Cookie{
		Name: v.cookieName(name), Value: value, Path: "/", MaxAge: seconds, HttpOnly: true, Secure: v.secure(), SameSite: http.SameSiteLaxMode,
	})
}

func (v *visit) mayEstimate() bool { return v.session.Can(access.Estimate) }
