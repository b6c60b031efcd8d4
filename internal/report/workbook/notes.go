package workbook

import (
	"fmt"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/report"
)

func (b *book) writeNotes() {
	var warnings, caveats, dormant, assumptions, exclusions, sources [][]cell
	note := func(subject, content string, check cell) []cell {
		return []cell{text(subject, style{}), text(content, style{}), check}
	}
	for _, warning := range b.Result.Warnings {
		if warning.Code != engine.WarnCaveat {
			warnings = append(warnings, note(report.Subject(warning), report.Remark(warning), cell{}))
		}
	}
	b.plan.EachCaveat(func(caveat engine.Warning, condition int) {
		check, list := cell{}, &caveats
		if condition >= 0 {
			// A condition that cannot be worked out is a fault of its own.
			test := "IFERROR(" + b.base(condition, b.notes) + ",%d)"
			check = cell{fmt.Sprintf(`IF(`+test+`=1,"","No longer applies")`, 1), "", style{}}
			if b.logged(condition) != 1 {
				check.formula, list = fmt.Sprintf(`IF(`+test+`=1,"%s","")`, 0, nowApplies), &dormant
			}
		}
		*list = append(*list, note(report.Subject(caveat), report.Remark(caveat), check))
	})
	for _, assumption := range b.Result.Assumptions {
		assumptions = append(assumptions, note("Assumed", assumption, cell{}))
	}
	for _, exclusion := range b.Result.Exclusions {
		exclusions = append(exclusions, note("Excluded", exclusion, cell{}))
	}
	for _, source := range b.Sources() {
		sources = append(sources, note(source.Name, report.Join(". Source: ", source.Title, source.Source), cell{}))
	}
	titles := []string{"Warnings, as logged", "Caveats", "Caveats that other values would bring", "Assumptions", "Exclusions", "Sources"}
	for i, rows := range [][][]cell{warnings, caveats, dormant, assumptions, exclusions, sources} {
		if len(rows) > 0 {
			b.notes.addBand(titles[i])
		}
		for _, row := range rows {
			b.notes.add(row...)
		}
	}
}
