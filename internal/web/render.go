package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"html/template"
	"io/fs"
	"net/http"
	"path"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/report"
)

//go:embed templates static
var files embed.FS

// namePiece ends where a long name may best be broken.
var namePiece = regexp.MustCompile(`[^_.@]*[_.@]|[^_.@]+`)

// parsePages lays each template over those in templates/shared.
var parsePages = sync.OnceValue(func() map[string]*template.Template {
	shared := template.Must(template.New("").Funcs(template.FuncMap{
		"asset": assetPath, "link": link, "sentence": sentence, "label": report.Label, "number": report.Number, "join": strings.Join,
		"percent": signedPercent, "trimPrefix": strings.TrimPrefix,
		"pieces": func(name string) []string { return namePiece.FindAllString(name, -1) },
		"exact":  func(value float64) string { return report.Significant(value, 12) },
		"count":  func(n any) string { return report.Fixed(float64(reflect.ValueOf(n).Int()), 0) },
	}).ParseFS(files, "templates/shared/*.html"))
	pages := map[string]*template.Template{}
	names, _ := fs.Glob(files, "templates/*.html") // the pattern is valid
	for _, name := range names {
		pages[strings.TrimSuffix(path.Base(name), ".html")] = template.Must(template.Must(shared.Clone()).ParseFS(files, name))
	}
	return pages
})

// assetVersion changes with the static files, so that browsers may keep them for good.
var assetVersion = sync.OnceValue(func() string {
	sum := sha256.New()
	names, _ := fs.Glob(files, "static/*")
	for _, name := range names {
		data, _ := files.ReadFile(name) // it is embedded
		sum.Write(data)
	}
	return fmt.Sprintf("%.6x", sum.Sum(nil))
})

func assetPath(name string) string { return link("/static/"+name, "v", assetVersion()) }

func serveAsset(w http.ResponseWriter, r *http.Request) {
	if r.URL.Query().Get("v") == assetVersion() {
		w.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	http.ServeFileFS(w, r, files, "static/"+r.PathValue("file"))
}

// frame is what a template is given.
type frame struct {
	Page any
	// User is nil if nobody is signed in.
	User *access.Identity
	May  struct{ Estimate, Edit, Approve, Administer bool }
	CSRF string
	// Posted is true if the page answers a form.
	Posted   bool
	Sections []tab
}

type tab struct {
	Label, Path string
	Current     bool
}

// render sends a page whole, or nothing of it.
func (v *visit) render(status int, name string, page any) error {
	f := frame{Page: page, CSRF: v.visitorToken, Posted: v.r.Method == http.MethodPost}
	if v.session != nil && v.visitorToken == "" {
		who := v.session.Identity
		f.User, f.CSRF, f.Sections = &who, v.session.CSRF, v.sections()
		f.May.Estimate, f.May.Edit = who.Can(access.Estimate), who.Can(access.Edit)
		f.May.Approve, f.May.Administer = who.Can(access.Approve), who.Can(access.Administer)
	}
	var out bytes.Buffer
	if err := v.pages[name].ExecuteTemplate(&out, "layout", f); err != nil {
		return err
	}
	v.w.Header().Del("Content-Disposition")
	v.w.Header().Set("Content-Type", "text/html; charset=utf-8")
	v.w.WriteHeader(status)
	v.w.Write(out.Bytes())
	return nil
}

func (v *visit) show(name string, page any) error { return v.render(http.StatusOK, name, page) }

func (v *visit) sections() []tab {
	tabs := []tab{
		{Label: "Estimates", Path: "/estimates"}, {Label: "Methods", Path: "/methods"}, {Label: "Catalog", Path: "/catalog"},
		{Label: "Proposals", Path: "/proposals"}, {Label: "Jobs", Path: "/jobs"}, {Label: "Log", Path: "/log"}, {Label: "Tokens", Path: "/tokens"},
	}
	here := strings.NewReplacer("/studies", "/estimates", "/batches", "/jobs", "/impacts", "/proposals").Replace(v.r.URL.Path)
	if i := slices.IndexFunc(tabs, func(t tab) bool { return strings.HasPrefix(here, t.Path) }); i >= 0 {
		tabs[i].Current = true
	}
	return tabs
}

// signedPercent shows a small change as small, not as none.
func signedPercent(percent float64) string {
	text := report.Fixed(percent, min(max(report.Decimals(percent, 2), 1), 6)) + " %"
	if percent > 0 {
		return "+" + text
	}
	return text
}

// sentence makes one of a problem's messages stand alone. A name at its start keeps its case.
func sentence(text string) string {
	word, _, _ := strings.Cut(text, " ")
	if first, size := utf8.DecodeRuneInString(text); size > 0 && !strings.ContainsAny(word, "._@") {
		text = string(unicode.ToUpper(first)) + text[size:]
	}
	if strings.HasSuffix(text, "?") || strings.HasSuffix(text, ".") {
		return text
	}
	return text + "."
}
