package watertap

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/costwright/costwright/internal/report"
)

// Report says what became of one file.
type Report struct {
	File string `json:"file"`
	// Key is the method or basis. It is empty for a file that holds no cost data.
	Key string `json:"key,omitempty"`
	// New says that the catalog did not have it.
	New     bool     `json:"new,omitempty"`
	Changes []Change `json:"changes"`
	Unused  []Unused `json:"unused"`
	Notes   []string `json:"notes"`
}

// Change is a value that the import changes. Old is empty if there was none.
type Change struct {
	// Variant is empty in a case study.
	Variant string `json:"variant,omitempty"`
	Name    string `json:"name"`
	Old     string `json:"old,omitempty"`
	New     string `json:"new"`
}

// Unused lists the file's entries that have no effect for one reason.
type Unused struct {
	Reason  string   `json:"reason"`
	Entries []string `json:"entries"`
}

func newReport(file string) Report {
	return Report{File: file, Changes: []Change{}, Unused: []Unused{}, Notes: []string{}}
}

func (r *Report) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(r.Notes, note) {
		r.Notes = append(r.Notes, note)
	}
}

func (r *Report) leave(entry, reason string) {
	i := slices.IndexFunc(r.Unused, func(u Unused) bool { return u.Reason == reason })
	if i < 0 {
		i, r.Unused = len(r.Unused), append(r.Unused, Unused{Reason: reason})
	}
	r.Unused[i].Entries = append(r.Unused[i].Entries, entry)
}

// Write lays the report out for the terminal.
func (r *Report) Write(w io.Writer) {
	outcome := r.Key + " changes"
	switch {
	case r.Key == "":
		outcome = "holds no cost data"
	case r.New:
		outcome = r.Key + " is new"
	case len(r.Changes) == 0:
		outcome = r.Key + " has these values already"
	}
	report.Wrap(w, "", r.File+": "+outcome)
	grid := report.Grid{Align: "llll"}
	for _, c := range r.Changes {
		name := "  " + strings.TrimPrefix(c.Variant+"."+c.Name, ".")
		if r.New {
			grid.Row(name, c.New)
		} else {
			grid.Row(name, cmp.Or(c.Old, "(new)"), "→", c.New)
		}
	}
	fmt.Fprint(w, grid.String())
	for _, unused := range r.Unused {
		report.Wrap(w, "  Not used, ", unused.Reason+": "+strings.Join(unused.Entries, ", "))
	}
	for _, note := range r.Notes {
		report.Wrap(w, "  Note: ", note)
	}
}
