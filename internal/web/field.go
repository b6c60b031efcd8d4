package web

import (
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine/problem"
)

// field is one labelled control, as the template "field" shows it.
type field struct {
	Name, Label, Value, Hint, Placeholder string
	// Options makes it a drop-down list, and Lines a text area.
	Options []option
	Lines   int
	// Type is an input's type, if that is not text. List is the id of its suggestions.
	Type, List, Accept    string
	Code, Required, Focus bool
	Errors                []string
}

type option struct{ Value, Label string }

// ID is the control's id. A name may hold spaces, which an id may not.
func (f field) ID() string { return "f-" + url.QueryEscape(f.Name) }

// Choices are the options, and the value if it is none of them, so that it is not swapped for another unseen.
func (f field) Choices() []option {
	if slices.ContainsFunc(f.Options, func(o option) bool { return o.Value == f.Value }) || f.Value == "" {
		return f.Options
	}
	return append(slices.Clone(f.Options), option{f.Value, f.Value})
}

// optionsOf lists names after a choice of none, which has the given label.
func optionsOf(none string, names ...string) []option {
	options := []option{{"", none}}
	for _, name := range names {
		options = append(options, option{name, name})
	}
	return options
}

// fault is a problem as a page lists it, with the id of the control that it is about, if there is one.
type fault struct {
	*problem.Problem
	Anchor string
}

type faults []*fault

func faultsOf(err error) faults {
	var list faults
	for _, p := range problem.From(err) {
		list = append(list, &fault{Problem: p})
	}
	return list
}

// claim ties the faults of a unit's field to a control, and returns what to show beside it.
func (list faults) claim(unit, name, id string) []string {
	var messages []string
	for _, f := range list {
		if f.Unit != problem.Shorten(unit) || f.Field != problem.Shorten(name) {
			continue
		}
		if f.Anchor == "" {
			f.Anchor = id
		}
		// The cure for something missing is worded for files. Here the empty box is the cure.
		if f.Code == problem.Missing && !strings.HasPrefix(name, "uncertainty.") {
			f.Hint = ""
		}
		messages = append(messages, f.Text())
	}
	return messages
}

// Text is what is wrong and the cure.
func (f *fault) Text() string {
	if f.Hint == "" {
		return f.Message
	}
	return f.Message + "; " + f.Hint
}

// Where names the fault's place.
func (f *fault) Where() string {
	var parts []string
	if f.Line > 0 {
		parts = append(parts, "Line "+strconv.Itoa(f.Line))
	}
	parts = slices.DeleteFunc(append(parts, f.Unit, strings.TrimSuffix(f.Field, ".")), func(part string) bool { return part == "" })
	return strings.Join(parts, " · ")
}

// Caret shows the line at fault, and the place in it.
func (f *fault) Caret() string {
	if f.Excerpt == "" || f.Column < 1 || f.Column > len(f.Excerpt)+1 {
		return f.Excerpt
	}
	return f.Excerpt + "\n" + strings.Repeat(" ", f.Column-1) + "^"
}

// withoutPlaces drops positions in a file that the user never saw.
func (list faults) withoutPlaces() faults {
	for _, f := range list {
		f.Place = problem.Place{}
	}
	return list
}
