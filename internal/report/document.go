package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/costwright/costwright/engine"
)

// Document is a logged estimate with every figure behind it: what a workbook or a page is made from.
type Document struct {
	Result *engine.Result
	// Run has one row, which gives Result.
	Run *engine.Run
	// Time, Actor and Engine are those of the audit record.
	Time          time.Time
	Actor, Engine string
}

// Title is the estimate's name.
func (d *Document) Title() string { return cmp.Or(d.Result.Name, "Cost estimate") }

// Fact is a labelled line of text.
type Fact struct{ Label, Text string }

var classUses = map[int]string{1: "check estimate or bid", 2: "control or bid", 3: "budget authorization", 4: "study or feasibility", 5: "concept screening"}

// Scope says what the estimate is for and what its money is.
func (d *Document) Scope() []Fact {
	plan := d.Run.Plan
	class := "Not stated"
	if d.Result.AACEClass != 0 {
		class = fmt.Sprintf("Class %d (%s), as stated by the estimator", d.Result.AACEClass, classUses[d.Result.AACEClass])
	}
	dollars := map[float64]string{1e3: "thousands of ", 1e6: "millions of "}[plan.Currency.Factor]
	return present([]Fact{
		{"Project", d.Result.Project}, {"Purpose", d.Result.Purpose}, {"AACE class", class},
		{"Basis", Join(": ", plan.Basis.Name, plan.Basis.Title)},
		{"Currency", fmt.Sprintf("%s: %sUS dollars of %d, escalated by %s", d.Result.Currency, dollars, plan.Currency.Year, plan.Basis.Index)},
	})
}

// Record says where the estimate is in the audit log.
func (d *Document) Record() []Fact {
	return present([]Fact{
		{"Audit record", d.Result.ID}, {"Logged", Join(" by ", d.Time.UTC().Format("2 January 2006, 15:04 UTC"), d.Actor)},
		{"Catalog revision", fmt.Sprint(d.Result.Catalog.Revision)}, {"Catalog digest", d.Result.Catalog.Digest}, {"Engine", d.Engine},
	})
}

func present(facts []Fact) []Fact {
	return slices.DeleteFunc(facts, func(f Fact) bool { return f.Text == "" })
}

// Join joins the texts that are not empty.
func Join(separator string, texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), separator)
}

// UnitMethod names the method of the unit at a position, with its title.
func (d *Document) UnitMethod(i int) string {
	return Join(": ", MethodOf(d.Result.Units[i]), d.Run.Plan.Units[i].Declaration.Title)
}

// Source is where a basis or a method comes from.
type Source struct{ Name, Title, Source string }

// Sources lists the basis, and then each method and variant once.
func (d *Document) Sources() []Source {
	basis := d.Run.Plan.Basis
	sources := []Source{{"Basis " + basis.Name, basis.Title, basis.Source}}
	seen := map[string]bool{}
	for i, unit := range d.Run.Plan.Units {
		if name := MethodOf(d.Result.Units[i]); !seen[name] {
			seen[name] = true
			sources = append(sources, Source{name, unit.Declaration.Title, unit.Declaration.Source})
		}
	}
	return sources
}

// LocalName is a figure's name among those of a unit, which counts from 1: without that unit's name.
func (d *Document) LocalName(f *engine.Figure, unit int) string {
	if unit > 0 && f.Spot.Unit == unit {
		return strings.TrimPrefix(f.Name, "units."+d.Run.Plan.Units[unit-1].Name+".")
	}
	return f.ShortName()
}

// Subject is the unit that a warning is about, or the estimate.
func Subject(warning engine.Warning) string { return cmp.Or(warning.Unit, "Estimate") }

// Remark is a warning's message without its Subject.
func Remark(warning engine.Warning) string {
	return strings.TrimPrefix(warning.Message, warning.Unit+": ")
}
