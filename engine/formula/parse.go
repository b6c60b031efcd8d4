// Package formula checks and evaluates the arithmetic subset of expr that catalog files and estimates use.
//
// expr parses a formula. Check then proves its dimensions and lowers it to a tree that is evaluated a column of
// rows at a time, on float64 values in base units. A problem's place is within the formula's own text.
package formula

import (
	"errors"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"

	"github.com/costwright/costwright/engine/problem"
)

// Limits on one formula.
const (
	MaxNodes   = 2000
	MaxNesting = 64
)

// Expression is a formula that has been parsed but not yet checked.
type Expression struct {
	source string
	root   ast.Node
	names  []string
	tables []string
	// offsets holds where each name is first used.
	offsets map[string]int
}

var oneLine = strings.NewReplacer("\n", " ", "\r", " ")

// Parse reads a formula.
func Parse(source string) (*Expression, error) {
	e := &Expression{source: strings.TrimSpace(oneLine.Replace(source)), offsets: map[string]int{}}
	if e.source == "" {
		return nil, problem.New(problem.Missing, "the formula is empty")
	}
	if err := e.scan(); err != nil {
		return nil, err
	}
	tree, err := parser.Parse(e.source)
	if err != nil {
		return nil, e.syntaxError(err)
	}
	e.root = tree.Node
	budget := MaxNodes
	if e.collect(e.root, &budget); budget < 0 {
		return nil, tooLarge()
	}
	return e, nil
}

// Names lists the values that the formula reads, such as "flow_in" or "nf.flow_in".
func (e *Expression) Names() []string { return e.names }

// Tables lists the lookup tables that the formula reads.
func (e *Expression) Tables() []string { return e.tables }

// PlaceOf is where a name or table is first used.
func (e *Expression) PlaceOf(name string) problem.Place { return e.place(e.offsets[name]) }

func (e *Expression) place(offset int) problem.Place {
	const longestExcerpt = 400
	if len(e.source) > longestExcerpt {
		return problem.Place{}
	}
	return problem.Place{Column: min(offset, utf8.RuneCountInString(e.source)) + 1, Excerpt: e.source}
}

func tooLarge() error {
	return problem.New(problem.Limit, "the formula is past the limit of 2,000 nodes").WithHint("split it into named steps")
}

// scan refuses what expr would accept without a trace in the tree: "7 // 2" is 7 and a comment.
func (e *Expression) scan() error {
	var quote, previous rune
	depth, offset := 0, 0
	for _, r := range e.source {
		switch {
		case quote != 0:
			if r == quote {
				quote = 0
			}
		case r == '"' || r == '\'':
			quote = r
		case previous == '/' && (r == '/' || r == '*'):
			return problem.New(problem.Syntax, "a formula cannot hold /%c", r).At(e.place(offset - 1)).
				WithHint("divide with one /, and put remarks in a description")
		case r == '(':
			if depth++; depth > MaxNesting {
				return problem.New(problem.Limit, "brackets are nested past the limit of %d deep", MaxNesting).
					WithHint("split the formula into named steps")
			}
		case r == ')':
			depth--
		}
		previous = r
		offset++
	}
	return nil
}

func (e *Expression) syntaxError(err error) error {
	located, ok := errors.AsType[*file.Error](err)
	if !ok {
		return problem.New(problem.Syntax, "cannot read the formula: %v", err)
	}
	if strings.Contains(located.Message, "maximum") {
		return tooLarge()
	}
	message := strings.Replace(located.Message, "token EOF", "end", 1)
	return problem.New(problem.Syntax, "cannot read the formula: %s", problem.Shorten(message)).At(e.place(located.From)).
		WithHint(`join names and numbers with + - * / ^; write a number with a unit as quantity(10, "m^3/h"), and 5 %% as 0.05`)
}

// collect finds the names. It passes over forms that Check refuses.
func (e *Expression) collect(node ast.Node, budget *int) {
	if *budget--; *budget < 0 {
		return
	}
	if name, ok := nameOf(node); ok {
		e.names = e.note(e.names, name, node)
		return
	}
	var children []ast.Node
	switch n := node.(type) {
	case *ast.UnaryNode:
		children = []ast.Node{n.Node}
	case *ast.BinaryNode:
		children = []ast.Node{n.Left, n.Right}
	case *ast.ConditionalNode:
		children = []ast.Node{n.Cond, n.Exp1, n.Exp2}
	default:
		var function string
		function, children = callOf(node)
		if function == "lookup" && len(children) > 0 {
			if table, ok := nameOf(children[0]); ok {
				e.tables = e.note(e.tables, table, children[0])
				children = children[1:]
			}
		}
	}
	for _, child := range children {
		e.collect(child, budget)
	}
}

func (e *Expression) note(list []string, name string, node ast.Node) []string {
	if slices.Contains(list, name) {
		return list
	}
	e.offsets[name] = start(node)
	return append(list, name)
}

func start(node ast.Node) int {
	if member, ok := node.(*ast.MemberNode); ok {
		return start(member.Node)
	}
	return node.Location().From
}

// nameOf reads name, unit.name, and units["any text"].name for a unit whose name is no identifier.
func nameOf(node ast.Node) (string, bool) {
	switch n := node.(type) {
	case *ast.IdentifierNode:
		return n.Value, true
	case *ast.MemberNode:
		owner, ok := nameOf(n.Node)
		member, isText := n.Property.(*ast.StringNode)
		if !ok || !isText || n.Optional {
			return "", false
		}
		if owner == "units" {
			return member.Value, true
		}
		return owner + "." + member.Value, true
	}
	return "", false
}

func callOf(node ast.Node) (function string, arguments []ast.Node) {
	switch n := node.(type) {
	case *ast.BuiltinNode:
		return n.Name, n.Arguments
	case *ast.CallNode:
		function, _ = nameOf(n.Callee)
		return function, n.Arguments
	}
	return "", nil
}

// IsName reports whether a formula can refer to something by this name.
func IsName(name string) bool {
	if name == "" || name == "units" || strings.HasPrefix(name, "USD_") || slices.Contains(reserved, name) {
		return false
	}
	for i, r := range name {
		if r != '_' && !unicode.IsLetter(r) && (i == 0 || !unicode.IsDigit(r)) {
			return false
		}
	}
	return true
}

var reserved = []string{"in", "or", "and", "not", "matches", "contains", "startsWith", "endsWith", "let", "if", "else", "true", "false", "nil"}
