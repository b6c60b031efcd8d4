package web

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

type catalogPage struct {
	*service.CatalogView
	Tabs []tab
	// Kind and Name are the two parts of the key.
	Kind, Name string
	History    []service.LoggedRevision
	Older      string
	Change     *changeForm
}

// catalogAt shows what the newest revision holds under a key, which may be empty.
func (v *visit) catalogAt(key string) (*catalogPage, error) {
	view, err := v.Service.ShowCatalog(v.ctx, service.ShowCatalogRequest{Key: key})
	if err != nil {
		return nil, missing(err)
	}
	page := &catalogPage{CatalogView: view}
	page.Kind, page.Name = catalog.SplitKey(key)
	for _, kind := range []string{catalog.Prices, catalog.Indices, catalog.Bases, catalog.Parts, catalog.Plugins} {
		page.Tabs = append(page.Tabs, tab{Label: strings.ToUpper(kind[:1]) + kind[1:], Path: "/catalog/" + kind, Current: kind == key})
	}
	page.Tabs = append(page.Tabs, tab{Label: "History", Path: "/catalog/revisions", Current: key == ""})
	return page, nil
}

// historyAt adds a page of the key's history.
func (v *visit) historyAt(key string) (*catalogPage, error) {
	page, err := v.catalogAt(key)
	if err != nil {
		return nil, err
	}
	history, err := v.Service.CatalogLog(v.ctx, service.CatalogLogRequest{Key: key, Paging: service.Paging{Before: v.before(), Limit: 20}})
	if err != nil {
		return nil, err
	}
	page.History, page.Older = history.Revisions, v.older(history.Next)
	return page, nil
}

func (v *visit) catalogPage() error {
	kind, _ := catalog.SplitKey(cmp.Or(v.r.PathValue("kind"), catalog.Prices))
	page, err := v.catalogAt(kind)
	if err != nil {
		return err
	}
	return v.show("catalog", page)
}

func (v *visit) entryPage() error {
	page, err := v.historyAt(v.r.PathValue("key"))
	if err != nil {
		return err
	}
	if page.File == "" {
		return v.notFound()
	}
	return v.show("entry", page)
}

func (v *visit) revisionsPage() error {
	page, err := v.historyAt("")
	if err != nil {
		return err
	}
	return v.show("revisions", page)
}

func (v *visit) revisionPage() error { return v.showRevision(&changeForm{}) }

func (v *visit) showRevision(form *changeForm) error {
	page, err := v.catalogAt("")
	if err != nil {
		return err
	}
	number, err := strconv.ParseInt(v.id(), 10, 64)
	if err != nil || number < 1 || number > page.Revision.Number {
		return problem.New(problem.NotFound, "the catalog has no revision %q", problem.Shorten(v.id()))
	}
	history, err := v.Service.CatalogLog(v.ctx, service.CatalogLogRequest{Paging: service.Paging{Before: number + 1, Limit: 1}})
	if err != nil {
		return err
	}
	form.layOut(v, page.CatalogView)
	return v.render(statusOf(form.fault), "revision", struct {
		service.LoggedRevision
		Change *changeForm
	}{history.Revisions[0], form})
}

func (v *visit) undoRevision() error {
	form := v.change(func(reason string, terms service.Terms) (*service.Published, error) {
		return v.Service.Revert(v.ctx, service.RevertRequest{Revision: v.id(), Reason: reason, Terms: terms})
	})
	if form == nil {
		return nil
	}
	return v.showRevision(form)
}
