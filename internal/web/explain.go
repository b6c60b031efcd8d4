package web

import (
	"github.com/costwright/costwright/internal/explain"
	"github.com/costwright/costwright/internal/service"
)

type explainPage struct {
	Heading estimateHeading
	Trees   []branch
	Notes   notes
	// Figure asks for another.
	Figure field
	Faults faults
}

// branch is a node of an explanation, with where it leads.
type branch struct {
	*explain.Node
	// Link is the node's own explanation.
	Link     string
	Open     bool
	Branches []branch
}

func (v *visit) explainPage() error {
	logged, err := v.Service.Logged(v.ctx, v.id())
	if err != nil {
		return err
	}
	request := service.ExplainRequest{ID: v.id(), Figure: v.value("figure")}
	// The whole tree of a large plant is more than a browser shows well. Its cut branches are links.
	if logged.Result != nil && len(logged.Result.Units) > mostFormUnits {
		request.Depth = 3
	}
	explanation, err := v.Service.Explain(v.ctx, request)
	page := explainPage{Heading: v.headingOf(logged), Faults: v.faults(err)}
	page.Figure = v.field(nil, field{Name: "figure", Label: "Figure", Placeholder: "A total, a unit, or UNIT.capital_cost"})
	if err == nil {
		page.Trees = branchesOf(v.id(), explanation.Figures, 0)
		page.Notes = notesOf(explanation.Warnings)
	}
	return v.render(statusOf(err), "explain", page)
}

func branchesOf(id string, nodes []*explain.Node, depth int) (branches []branch) {
	const openDepth, mostOpen = 3, 5
	for _, node := range nodes {
		b := branch{Node: node, Link: explainLink(id, node.Name), Branches: branchesOf(id, node.Uses, depth+1)}
		b.Open = depth == 0 || depth < openDepth && len(nodes) <= mostOpen && node.DollarYear == nil
		branches = append(branches, b)
	}
	return branches
}
