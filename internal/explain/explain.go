// Package explain follows a figure back to its sources. It calculates nothing: it reads the graph that was evaluated.
package explain

import (
	"slices"
	"strings"
	"time"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/formula"
)

// Explanation is the trees under one figure, or under each cost of one unit.
type Explanation struct {
	ID      string          `json:"id"`
	Catalog engine.Revision `json:"catalog"`
	Figures []*Node         `json:"figures"`
	// Warnings are the result's.
	Warnings []engine.Warning `json:"warnings"`
}

// Node is one figure. Money is in plain dollars of the estimate's year.
type Node struct {
	// Name can be explained in turn. Label is the name without what the parent makes plain.
	Name        string            `json:"name"`
	Label       string            `json:"label"`
	Kind        engine.FigureKind `json:"kind"`
	Value       float64           `json:"value"`
	Unit        string            `json:"unit"`
	Description string            `json:"description,omitempty"`
	// Formula says how Uses give the value. For a step in code it is the code's own account.
	Formula string `json:"formula,omitempty"`
	InCode  bool   `json:"in_code,omitempty"`
	// Stated is the value as it was written, and InEstimate says that the estimate wrote it.
	Stated     string `json:"stated,omitempty"`
	InEstimate bool   `json:"in_estimate,omitempty"`
	// Catalog is the catalog's value. If InEstimate is set, it was overridden.
	Catalog    *Origin     `json:"catalog,omitempty"`
	DollarYear *DollarYear `json:"dollar_year,omitempty"`
	// Notes name the method, the cost factor and any lookup tables.
	Notes []string `json:"notes,omitempty"`
	Uses  []*Node  `json:"uses,omitempty"`
	// Repeated marks a figure that is explained further up, and Cut one whose uses lie past the depth asked for.
	Repeated bool `json:"repeated,omitempty"`
	Cut      bool `json:"cut,omitempty"`
}

// Origin is where the catalog states a value.
type Origin struct {
	Key    string `json:"key"`
	Value  string `json:"value"`
	Source string `json:"source"`
	// SetBy is absent for a value that only a proposal states.
	SetBy *Revision `json:"set_by,omitempty"`
}

// Revision is the change that gave a value.
type Revision struct {
	Number int64     `json:"number"`
	Author string    `json:"author"`
	Time   time.Time `json:"time"`
	Reason string    `json:"reason"`
}

// DollarYear is the move of stated money to the estimate's year. The node's Uses are the two index values.
type DollarYear struct {
	Index     string  `json:"index"`
	FromYear  int     `json:"from_year"`
	FromIndex float64 `json:"from_index"`
	ToYear    int     `json:"to_year"`
	ToIndex   float64 `json:"to_index"`
}

// History finds the revision that set a catalog key, or nil.
type History func(key string) (*Revision, error)

// MaxDepth is the deepest that one explanation goes. A figure cut off there can be explained in turn.
const MaxDepth = 48

// Trees explains a figure of a run's first row, or each cost of the unit with that name. A depth of 0 is MaxDepth.
func Trees(run *engine.Run, name string, depth int, history History) ([]*Node, error) {
	roots, err := rootsOf(run.Plan, name)
	if err != nil {
		return nil, err
	}
	if depth <= 0 || depth > MaxDepth {
		depth = MaxDepth
	}
	t := &tracer{run: run, plan: run.Plan, history: history, opened: map[int]bool{}, origins: map[string]*Origin{}}
	var trees []*Node
	for _, root := range roots {
		trees = append(trees, t.trace(root, 0, depth))
	}
	return trees, t.err
}

func rootsOf(plan *engine.Plan, name string) ([]int, error) {
	if name == "" {
		total, err := plan.Total("")
		return []int{total}, err
	}
	figure, err := plan.Find(name)
	i := slices.IndexFunc(plan.Units, func(unit engine.PlannedUnit) bool { return unit.Name == strings.TrimPrefix(name, "units.") })
	if err == nil || i < 0 {
		return []int{figure}, err
	}
	unit := plan.Units[i]
	roots := []int{unit.Capital, unit.Fixed, unit.Variable}
	for _, flow := range unit.Flows {
		roots = append(roots, flow.Cost)
	}
	for _, output := range unit.Outputs {
		roots = append(roots, output.Figure)
	}
	return roots, nil
}

type tracer struct {
	run     *engine.Run
	plan    *engine.Plan
	history History
	opened  map[int]bool
	origins map[string]*Origin
	err     error
}

// trace explains a figure beneath one of the given unit's.
func (t *tracer) trace(figure, within, depth int) *Node {
	f := &t.plan.Figures[figure]
	n := &Node{Name: f.Name, Label: t.label(f, within), Kind: f.Kind, Value: t.run.Value(figure, 0), Unit: f.Unit.Text}
	if n.Repeated = t.opened[figure]; n.Repeated {
		return n
	}
	t.describe(n, f)
	if n.Cut = depth == 0 && len(f.Uses) > 0; n.Cut {
		return n
	}
	t.opened[figure] = true
	for _, used := range f.Uses {
		// Units that have no cost of a kind would bury those that do.
		if empty := &t.plan.Figures[used]; f.Rule != engine.Sum || empty.Rule != engine.Sum || len(empty.Uses) > 0 {
			n.Uses = append(n.Uses, t.trace(used, f.Spot.Unit, depth-1))
		}
	}
	return n
}

func (t *tracer) label(f *engine.Figure, within int) string {
	if within > 0 && f.Spot.Unit == within {
		return strings.TrimPrefix(f.ShortName(), t.plan.Units[within-1].Name+".")
	}
	return strings.TrimPrefix(f.ShortName(), "dollars.")
}

func (t *tracer) describe(n *Node, f *engine.Figure) {
	n.Description, n.InEstimate, n.Catalog = f.Description, f.InEstimate, t.origin(f.Parameter)
	operands := func(operator string) string {
		labels := make([]string, len(f.Uses))
		for i, used := range f.Uses {
			labels[i] = t.label(&t.plan.Figures[used], f.Spot.Unit)
		}
		return strings.Join(labels, operator)
	}
	switch f.Rule {
	case engine.Stated:
		if n.Stated = f.Stated.String(); len(f.Uses) > 0 {
			n.DollarYear = &DollarYear{
				Index: t.plan.Basis.Index, FromYear: f.Stated.Unit.Year, FromIndex: t.run.Value(f.Uses[0], 0),
				ToYear: t.plan.Currency.Year, ToIndex: t.run.Value(f.Uses[1], 0),
			}
		}
	case engine.ByFormula:
		n.Formula = f.Formula.String()
	case engine.ByCode:
		n.Formula, n.Description, n.InCode = f.Description, "", true
	case engine.Product:
		n.Formula = operands(" × ")
	case engine.Ratio:
		n.Formula = operands(" / ")
	case engine.Sum:
		if len(f.Uses) > 0 {
			n.Formula = "sum"
		}
	}
	n.Notes = t.notes(f)
}

func (t *tracer) origin(parameter *engine.Parameter) *Origin {
	if parameter == nil {
		return nil
	}
	if t.origins[parameter.Key] == nil {
		origin := &Origin{Key: parameter.Key, Value: parameter.Value.String(), Source: parameter.Source}
		if t.err == nil {
			origin.SetBy, t.err = t.history(parameter.Key)
		}
		t.origins[parameter.Key] = origin
	}
	return t.origins[parameter.Key]
}

func (t *tracer) notes(f *engine.Figure) []string {
	var notes []string
	tables := t.plan.Basis.Tables
	if f.Spot.Unit > 0 {
		unit := &t.plan.Units[f.Spot.Unit-1]
		d := unit.Declaration
		switch tables = d.Tables; f {
		case &t.plan.Figures[unit.DirectCapital]:
			notes = append(notes, "method "+d.Name+", variant "+d.Variant+"; source: "+d.Source)
		case &t.plan.Figures[unit.Capital]:
			notes = append(notes, "cost factor "+unit.CostFactor)
			if unit.CostFactor != d.CostFactor {
				notes[0] += ", set in the estimate in place of the method's " + d.CostFactor
			}
		}
	}
	if f.Rule != engine.ByFormula || len(tables) == 0 {
		return notes
	}
	expression, err := formula.Parse(f.Formula.String())
	for _, table := range tables {
		if err == nil && slices.Contains(expression.Tables(), table.Name) {
			notes = append(notes, tableNote(table))
		}
	}
	return notes
}
