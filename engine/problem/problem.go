// Package problem is Costwright's one error type: what is wrong, where, and what to write instead.
package problem

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Code is the stable name of a kind of problem. Programs may rely on it; messages may change.
type Code string

// Codes of refused input.
const (
	Syntax      Code = "syntax"         // the text cannot be read
	Encoding    Code = "encoding"       // the bytes are not text that can be read without guessing
	UnknownName Code = "unknown_name"   // a key, input, parameter, method, variant or unit that does not exist
	Missing     Code = "missing"        // something required is absent
	Duplicate   Code = "duplicate"      // a name or key given twice
	Invalid     Code = "invalid"        // a value of the wrong form
	Dimension   Code = "dimension"      // units that do not agree
	DollarYear  Code = "dollar_year"    // money with no year, or a year outside the index
	OutOfRange  Code = "out_of_range"   // a value outside its limits
	NotFinite   Code = "not_finite"     // a step gave NaN or an infinity
	Circular    Code = "circular"       // formulas that depend on each other
	Unused      Code = "unused"         // a name in a catalog file that nothing reads
	NoPrice     Code = "no_price"       // a flow with no price
	Example     Code = "example_failed" // a method's own example does not hold
	Limit       Code = "limit"          // past one of the stated size limits
	NotFound    Code = "not_found"      // no such record, revision, proposal or file
	Conflict    Code = "conflict"       // somebody else changed the same thing first
	Forbidden   Code = "forbidden"      // the actor may not do this
)

// Codes of failures that are not the input's fault.
const (
	Unavailable Code = "unavailable"   // a database or server cannot be used
	Plugin      Code = "plugin_failed" // a plugin is missing, altered, or did not answer properly
	Mismatch    Code = "mismatch"      // a verification or replay does not match
)

// Place is a position in a file. Lines and columns count from 1; zero means unknown.
type Place struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
	// Excerpt is the text of that line, shown above a caret.
	Excerpt string `json:"excerpt,omitempty"`
}

// Problem is one thing that is wrong.
type Problem struct {
	Code Code `json:"code"`
	Place
	// Unit is the plant unit concerned, and Field the key within it or within the file.
	Unit    string `json:"unit,omitempty"`
	Field   string `json:"field,omitempty"`
	Message string `json:"message"`
	// Hint says what to write or do instead.
	Hint string `json:"hint,omitempty"`
}

// New makes a problem with a formatted message.
func New(code Code, format string, args ...any) *Problem {
	return &Problem{Code: code, Message: fmt.Sprintf(format, args...)}
}

// WithHint sets the cure and returns p.
func (p *Problem) WithHint(format string, args ...any) *Problem {
	p.Hint = fmt.Sprintf(format, args...)
	return p
}

// At sets the place and returns p.
func (p *Problem) At(place Place) *Problem {
	p.Place = place
	return p
}

// In sets the plant unit and the field, and returns p.
func (p *Problem) In(unit, field string) *Problem {
	p.Unit, p.Field = unit, field
	return p
}

// Error gives the problem on one line.
func (p *Problem) Error() string {
	if p.Hint == "" {
		return p.headline()
	}
	return p.headline() + "; " + p.Hint
}

// Most is how many problems are reported at once.
const Most = 100

// List is every problem found in one go.
type List []*Problem

// Error gives one line a problem.
func (l List) Error() string {
	lines := make([]string, len(l))
	for i, p := range l {
		lines[i] = p.Error()
	}
	return strings.Join(lines, "\n")
}

// Unwrap lets errors.As find the problems.
func (l List) Unwrap() []error {
	errs := make([]error, len(l))
	for i, p := range l {
		errs[i] = p
	}
	return errs
}

// Add appends the problems in err, which may be nil.
func (l *List) Add(err error) {
	*l = append(*l, From(err)...)
}

// Err returns nil for an empty list, and otherwise the list in file order without repeats.
func (l List) Err() error {
	if len(l) == 0 {
		return nil
	}
	seen := make(map[Problem]bool, len(l))
	var unique List
	for _, p := range l {
		if !seen[*p] {
			seen[*p] = true
			unique = append(unique, p)
		}
	}
	slices.SortStableFunc(unique, func(a, b *Problem) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	if len(unique) > Most+1 {
		more := New(unique[Most].Code, "there are more problems than the %d shown", Most)
		unique = append(unique[:Most:Most], more.At(Place{File: unique[Most].File, Line: unique[Most].Line}))
	}
	return unique
}

// From returns copies of the problems in err, which the caller may change.
// An error of any other type was not caused by the input, and becomes Unavailable.
func From(err error) List {
	if err == nil {
		return nil
	}
	list, ok := errors.AsType[List](err)
	if !ok {
		one, ok := errors.AsType[*Problem](err)
		if !ok {
			return List{New(Unavailable, "%v", err)}
		}
		list = List{one}
	}
	copies := make(List, len(list))
	for i, p := range list {
		copies[i] = new(*p)
	}
	return copies
}

// Has reports whether err holds a problem with one of the codes.
func Has(err error, codes ...Code) bool {
	return slices.ContainsFunc(From(err), func(p *Problem) bool { return slices.Contains(codes, p.Code) })
}

// IsRefusal reports whether err is the input's fault alone, so that trying again cannot help.
func IsRefusal(err error) bool {
	return err != nil && !Has(err, Unavailable, Plugin, Mismatch)
}
