package web

import (
	"crypto/sha256"
	"fmt"
	"strconv"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

// changeForm is any form that changes the catalog. A change is first checked and shown; only what was shown can then be
// published or proposed.
type changeForm struct {
	Faults faults
	Fields []field
	// Parent is the revision that the author saw.
	Parent int64
	Review bool
	// Preview is what the change would do, and Checked identifies what was typed for it.
	Preview *service.Published
	Checked string

	fault error
}

// change checks a posted change, which the named fields state, or makes it. It returns nil once it has left the page.
func (v *visit) change(apply func(reason string, terms service.Terms) (*service.Published, error), names ...string) *changeForm {
	parent, _ := strconv.ParseInt(v.value("parent"), 10, 64) // with none it is the newest
	typed := sha256.New()
	for _, name := range names {
		fmt.Fprintf(typed, "%q", v.value(name))
	}
	form := &changeForm{Parent: parent, Checked: fmt.Sprintf("%x", typed.Sum(nil))}
	action := v.value("do")
	if form.Preview, form.fault = apply("", service.Terms{Parent: parent, DryRun: true}); form.fault != nil {
		return form
	}
	if action != "publish" && action != "propose" || v.value("checked") != form.Checked || len(form.Preview.Changed) == 0 {
		return form
	}
	if v.value("reason") == "" {
		form.fault = problem.New(problem.Missing, "say why the catalog should change").In("", "reason")
		return form
	}
	published, err := apply(v.value("reason"), service.Terms{Parent: parent, Propose: action == "propose"})
	switch {
	case err != nil:
		form.fault = err
		return form
	case published.Proposal != "":
		v.redirect("/proposals/" + published.Proposal)
	default:
		v.redirect(revisionLink(published.Revision))
	}
	return nil
}

// layOut completes a form with its own fields.
func (f *changeForm) layOut(v *visit, view *service.CatalogView, fields ...field) {
	if f.Review, f.Faults = view.Review, v.faults(f.fault); f.Parent == 0 {
		f.Parent = view.Revision.Number
	}
	for _, one := range append(fields, field{Name: "reason", Label: "Reason", Hint: "Why it changes. The history keeps this."}) {
		f.Fields = append(f.Fields, v.field(f.Faults, one))
	}
}

func revisionLink(number int64) string { return "/catalog/revisions/" + strconv.FormatInt(number, 10) }
