package pluginhost

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	pluginv1 "github.com/costwright/costwright/plugins/proto/v1"
)

type (
	request  = pluginv1.EvaluateRequest
	response = pluginv1.EvaluateResponse
)

// One call carries at most so many rows, and so many values each way: 1 MiB, where gRPC's usual limit is 4.
const (
	mostRows   = 1024
	mostValues = 1 << 17
)

// layout is what crosses to a plugin and back for one variant of a method.
type layout struct {
	method string
	// given holds only what a step lists under "from", since the signature fixes the dimension of nothing else.
	given, wanted []string
}

func newLayout(d *engine.Declaration) *layout {
	l := &layout{method: d.Name}
	read := map[string]bool{}
	for _, step := range d.Steps {
		if step.Formula != nil {
			continue
		}
		l.wanted = append(l.wanted, step.Name)
		for _, name := range step.Uses {
			read[name] = true
		}
	}
	l.given = slices.DeleteFunc(d.Names()[:len(d.Inputs)+len(d.Parameters)], func(name string) bool { return !read[name] })
	return l
}

// evaluate fills a batch's live rows, with as many calls as they need.
func (l *layout) evaluate(batch *engine.Batch, send func(*request) (*response, error)) *fault {
	live := make([]int, 0, batch.Rows)
	for row := range batch.Rows {
		if batch.Live(row) {
			live = append(live, row)
		}
	}
	for rows := range slices.Chunk(live, max(1, min(mostRows, mostValues/max(1, len(l.given), len(l.wanted))))) {
		answer, err := send(l.pack(batch, rows))
		if err != nil {
			return asFault(err)
		}
		if f := l.unpack(answer, batch, rows); f != nil {
			return f
		}
	}
	return nil
}

func (l *layout) pack(batch *engine.Batch, rows []int) *request {
	r := &request{Method: l.method, Variant: batch.Variant, Rows: uint32(len(rows)), Wanted: l.wanted}
	for _, name := range l.given {
		column, values := batch.Column(name), make([]float64, len(rows))
		for i, row := range rows {
			values[i] = column[row]
		}
		r.Given = append(r.Given, &pluginv1.Column{Name: name, Values: values})
	}
	return r
}

// unpack takes nothing in an answer on trust. A refused row's steps are left as they were, which is NaN.
func (l *layout) unpack(answer *response, batch *engine.Batch, rows []int) *fault {
	if f := l.checkShape(answer, len(rows)); f != nil {
		return f
	}
	refused := make([]bool, len(rows))
	for _, refusal := range answer.Refusals {
		if !refused[refusal.Row] {
			refused[refusal.Row] = true
			batch.Refuse(rows[refusal.Row], cmp.Or(clip(refusal.Reason), l.method+" cannot cost these values, and gives no reason"))
		}
	}
	for _, step := range answer.Steps {
		column := batch.Column(step.Name)
		for i, value := range step.Values {
			if refused[i] {
				continue
			}
			if math.IsNaN(value) || math.IsInf(value, 0) {
				return faultf("returned %v for %s in %s", value, step.Name, l.method).hint(tellAuthor + ": it must fill each step, or refuse the row")
			}
			column[rows[i]] = value
		}
	}
	return nil
}

func (l *layout) checkShape(answer *response, rows int) *fault {
	unanswered := slices.Clone(l.wanted)
	for _, step := range answer.Steps {
		i := slices.Index(unanswered, step.Name)
		switch {
		case !slices.Contains(l.wanted, step.Name):
			return faultf("returned %q, which %s does not declare as a step with \"from\"", clip(step.Name), l.method)
		case i < 0:
			return faultf("returned %s twice in %s", step.Name, l.method)
		case len(step.Values) != rows:
			return faultf("returned %d values of %s in %s, not %d", len(step.Values), step.Name, l.method, rows)
		}
		unanswered = slices.Delete(unanswered, i, i+1)
	}
	if len(unanswered) > 0 {
		return faultf("did not return %s in %s", strings.Join(unanswered, " or "), l.method)
	}
	for _, refusal := range answer.Refusals {
		if int64(refusal.Row) >= int64(rows) {
			return faultf("refused row %d in %s, where the last is row %d", refusal.Row, l.method, rows-1)
		}
	}
	return nil
}
