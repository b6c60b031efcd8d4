package web

import (
	"bytes"
	"context"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/jobs"
	"github.com/costwright/costwright/internal/service"
)

// site is the web app on a new database, called in process.
type site struct {
	t *testing.T
	Options
	handler http.Handler
	// ctx acts as the database's owner.
	ctx context.Context
}

func newSite(t *testing.T, changes ...func(*Options)) *site {
	t.Helper()
	folder := t.TempDir()
	s := &site{t: t, ctx: access.With(t.Context(), access.Owner("owner"))}
	s.Service = must(service.Open(s.ctx, service.Options{Database: filepath.Join(folder, "db"), KeyFile: filepath.Join(folder, "key")}))
	t.Cleanup(s.Service.Close)
	s.Access, s.PublicURL = access.New(s.Service), &url.URL{Scheme: "http", Host: "costs.example.com"}
	s.Jobs = jobs.New(s.Service, nil)
	for _, change := range changes {
		change(&s.Options)
	}
	s.handler = New(s.Options)
	return s
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func example(name string) string { return string(must(os.ReadFile(enginetest.Path("examples", name)))) }

// estimate logs an estimate, and returns its id.
func (s *site) estimate(text string) string {
	return must(s.Service.Estimate(s.ctx, service.EstimateRequest{Data: []byte(text)})).ID
}

func (s *site) logSize() int64 { return must(s.Service.Log().Size(s.ctx)) }

func (s *site) token(role access.Role) string {
	return must(s.Access.CreateToken(s.ctx, access.TokenRequest{Name: string(role) + "@example.com", Role: role})).Secret
}

// user is a browser without JavaScript.
type user struct {
	*site
	cookies map[string]*http.Cookie
	csrf    string
}

func (s *site) stranger() *user { return &user{site: s, cookies: map[string]*http.Cookie{}} }

func (s *site) as(role access.Role) *user {
	u := s.stranger()
	link := must(s.Access.CreateLink(s.ctx, access.TokenRequest{Name: string(role) + "@example.com", Role: role}))
	session := must(s.Access.SignInWithLink(s.ctx, link.Secret))
	u.cookies[sessionCookie], u.csrf = &http.Cookie{Name: sessionCookie, Value: session.Secret}, session.CSRF
	return u
}

// page is a response.
type page struct {
	*httptest.ResponseRecorder
	user *user
	url  *url.URL
	root *html.Node
	// pattern is that of the route which answered.
	pattern string
	// typed and files hold what has been filled in, until a button is pressed.
	typed url.Values
	files map[string][2]string
}

func (u *user) send(method, target string, body io.Reader, header ...string) *page {
	r := httptest.NewRequestWithContext(u.t.Context(), method, u.PublicURL.String()+target, body)
	for pair := range slices.Chunk(header, 2) {
		r.Header.Set(pair[0], pair[1])
	}
	for _, cookie := range u.cookies {
		r.AddCookie(cookie)
	}
	p := &page{ResponseRecorder: httptest.NewRecorder(), user: u, url: r.URL, typed: url.Values{}, files: map[string][2]string{}}
	u.handler.ServeHTTP(p, r)
	p.pattern = r.Pattern
	for _, line := range p.Header().Values("Set-Cookie") {
		cookie := must(http.ParseSetCookie(line))
		if u.cookies[cookie.Name] = cookie; cookie.MaxAge < 0 {
			delete(u.cookies, cookie.Name)
		}
	}
	if p.root = (&html.Node{}); strings.HasPrefix(p.Header().Get("Content-Type"), "text/html") {
		p.root = must(html.Parse(bytes.NewReader(p.Body.Bytes())))
	}
	return p
}

func (u *user) post(target string, form url.Values, header ...string) *page {
	return u.send(http.MethodPost, target, strings.NewReader(form.Encode()), append(header, "Content-Type", "application/x-www-form-urlencoded")...)
}

func (u *user) open(target string) *page { return u.send(http.MethodGet, target, nil).follow() }

func (p *page) follow() *page {
	if location := p.Header().Get("Location"); strings.HasPrefix(location, "/") {
		return p.user.open(location)
	}
	return p
}

func attribute(n *html.Node, name string) (value string, present bool) {
	for _, a := range n.Attr {
		if a.Key == name {
			return a.Val, true
		}
	}
	return "", false
}

func attr(n *html.Node, name string) string {
	value, _ := attribute(n, name)
	return value
}

func elements(root *html.Node, tags ...string) (found []*html.Node) {
	for n := range root.Descendants() {
		if n.Type == html.ElementNode && (len(tags) == 0 || slices.Contains(tags, n.Data)) {
			found = append(found, n)
		}
	}
	return found
}

func rawText(root *html.Node) string {
	var b strings.Builder
	for n := range root.Descendants() {
		if n.Type == html.TextNode {
			b.WriteString(n.Data)
		}
	}
	return b.String()
}

func textOf(root *html.Node) string { return strings.Join(strings.Fields(rawText(root)), " ") }

// has fails the test unless the page has the status and shows the phrases.
func (p *page) has(status int, phrases ...string) *page {
	p.user.t.Helper()
	if p.Code != status {
		p.user.t.Fatalf("%s: status %d, want %d\n%.1500s", p.url, p.Code, status, textOf(p.root))
	}
	enginetest.Contains(p.user.t, textOf(p.root), phrases...)
	return p
}

func (p *page) named(tag, label string) *html.Node {
	p.user.t.Helper()
	for _, n := range elements(p.root, tag) {
		if textOf(n) == label || attr(n, "aria-label") == label {
			return n
		}
	}
	p.user.t.Fatalf("%s has no %s %q\n%.1500s", p.url, tag, label, textOf(p.root))
	return nil
}

func (p *page) click(label string) *page {
	p.user.t.Helper()
	return p.user.open(must(p.url.Parse(attr(p.named("a", label), "href"))).RequestURI())
}

// fill types into controls, given as names and values. A name that repeats goes into the last control of that name.
func (p *page) fill(pairs ...string) *page {
	p.user.t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		p.control(pair[0])
		p.typed.Set(pair[0], pair[1])
	}
	return p
}

func (p *page) choose(name, fileName, content string) *page {
	p.files[name] = [2]string{fileName, content}
	return p
}

func (p *page) control(name string) *html.Node {
	p.user.t.Helper()
	for _, n := range elements(p.root, "input", "select", "textarea") {
		if attr(n, "name") == name {
			return n
		}
	}
	p.user.t.Fatalf("%s has no control %s", p.url, name)
	return nil
}

// noteOn is what is shown beside a control.
func (p *page) noteOn(name string) string {
	p.user.t.Helper()
	for _, n := range elements(p.root, "div") {
		if id := attr(n, "id"); id != "" && id == attr(p.control(name), "aria-describedby") {
			return textOf(n)
		}
	}
	return ""
}

// valueOf is what a browser would send for a control.
func valueOf(n *html.Node) string {
	switch n.Data {
	case "textarea":
		return strings.ReplaceAll(rawText(n), "\n", "\r\n")
	case "select":
		options := elements(n, "option")
		chosen := slices.IndexFunc(options, func(o *html.Node) bool { _, selected := attribute(o, "selected"); return selected })
		return attr(options[max(chosen, 0)], "value")
	}
	if attr(n, "type") == "hidden" {
		return attr(n, "value")
	}
	return strings.ReplaceAll(attr(n, "value"), "\n", "")
}

// press sends the form that holds a button, and follows any redirect.
func (p *page) press(label string) *page {
	p.user.t.Helper()
	return p.submit(p.named("button", label)).follow()
}

func (p *page) submit(button *html.Node) *page {
	form := button
	for form.Data != "form" {
		form = form.Parent
	}
	values := url.Values{}
	for _, n := range elements(form, "input", "select", "textarea") {
		if kind := attr(n, "type"); kind != "file" && (kind != "checkbox" || p.typed.Has(attr(n, "name"))) {
			values.Add(attr(n, "name"), valueOf(n))
		}
	}
	for name, all := range values {
		if p.typed.Has(name) {
			all[len(all)-1] = p.typed.Get(name)
		}
	}
	if name := attr(button, "name"); name != "" {
		values.Set(name, attr(button, "value"))
	}
	target := p.url.Path
	for _, stated := range []string{attr(form, "action"), attr(button, "formaction")} {
		if stated != "" {
			target = stated
		}
	}
	switch {
	case attr(form, "method") != "post":
		return p.user.send(http.MethodGet, target+"?"+values.Encode(), nil)
	case attr(form, "enctype") == "":
		return p.user.post(target, values)
	}
	return p.user.postFiles(target, values, p.files)
}

// postFiles sends a form with files, each a name and its content.
func (u *user) postFiles(target string, values url.Values, files map[string][2]string, header ...string) *page {
	var body bytes.Buffer
	parts := multipart.NewWriter(&body)
	for name := range values {
		must(io.WriteString(must(parts.CreateFormField(name)), values.Get(name)))
	}
	for name, file := range files {
		must(io.WriteString(must(parts.CreateFormFile(name, file[0])), file[1]))
	}
	parts.Close()
	return u.send(http.MethodPost, target, &body, append(header, "Content-Type", parts.FormDataContentType())...)
}

// id is the last part of the page's address.
func (p *page) id() string { return filepath.Base(p.url.Path) }
