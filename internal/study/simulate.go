package study

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
)

// MaxSamples is the most samples in one simulation.
const MaxSamples = 10_000_000

// partSize is how many samples are in a Part.
const partSize = 1 << 16

// SimulationOptions says what to simulate.
type SimulationOptions struct {
	// Figure is a total. The default is LCOW or, without a product flow, the annualized cost.
	Figure string `json:"figure,omitempty"`
	// Samples defaults to 10,000.
	Samples int    `json:"samples,omitempty"`
	Seed    uint64 `json:"seed"`
	// Confidence is the percentile that the contingency covers. The default is 80.
	Confidence float64 `json:"confidence,omitempty"`
}

// Simulator draws and costs an estimate's samples. It is safe for concurrent use.
type Simulator struct {
	options   SimulationOptions
	plan      *engine.Plan
	subject   Subject
	total     int
	uncertain []uncertain
	axes      []axis
}

// NewSimulator reads the distributions of an evaluated estimate.
func NewSimulator(base *engine.Run, options SimulationOptions) (*Simulator, error) {
	options.Samples, options.Confidence = cmp.Or(options.Samples, 10_000), cmp.Or(options.Confidence, 80)
	var problems problem.List
	switch {
	case options.Samples > MaxSamples:
		problems.Add(problem.New(problem.Limit, "%d samples is past the limit of 10,000,000", options.Samples).WithHint("ask for fewer"))
	case options.Samples < 10:
		problems.Add(problem.New(problem.OutOfRange, "%d samples are too few for percentiles", options.Samples).WithHint("ask for at least 10"))
	}
	if !(options.Confidence >= 1 && options.Confidence < 100) {
		problems.Add(problem.New(problem.OutOfRange, "a confidence of %v %% is out of range", options.Confidence).
			WithHint("give a percentage from 1 to below 100, such as 80"))
	}
	total, err := base.Plan.Total(options.Figure)
	problems.Add(err)
	all, warnings, err := readUncertainty(base)
	if problems.Add(err); len(problems) > 0 {
		return nil, problems.Err()
	}
	s := &Simulator{options: options, plan: base.Plan, subject: subjectOf(base, total), total: total, uncertain: all}
	for _, u := range all {
		s.axes = append(s.axes, newAxis(options.Seed, u.name, options.Samples))
		if !reaches(s.plan, u.figure, total) {
			warnings = append(warnings, engine.Warning{
				Code: engine.WarnNoEffect, Message: "the distribution of " + s.plan.Figures[u.figure].ShortName() + " has no effect on " + s.subject.Figure,
			})
		}
	}
	for _, warning := range warnings {
		if !slices.Contains(s.subject.Warnings, warning) {
			s.subject.Warnings = append(s.subject.Warnings, warning)
		}
	}
	return s, nil
}

func reaches(plan *engine.Plan, figure, total int) bool { return plan.NewRun(1, figure).Moves(total) }

// Samples is how many samples there are.
func (s *Simulator) Samples() int { return s.options.Samples }

// Parts is how many parts the samples come in.
func (s *Simulator) Parts() int { return (s.options.Samples + partSize - 1) / partSize }

// Part is the outcome of a run of samples. It survives JSON, and is the same wherever it is drawn.
type Part struct {
	// Totals holds the total of each sample that was not refused, in base units.
	Totals   []float64 `json:"totals"`
	Refusals []Tally   `json:"refusals,omitempty"`
	Warnings []Tally   `json:"warnings,omitempty"`
}

// Tally counts the samples that met one refusal or warning.
type Tally struct {
	// Where is the unit and field of a refusal, and Message that of the first sample to meet it.
	Code    string `json:"code"`
	Where   string `json:"where,omitempty"`
	Message string `json:"message"`
	Samples int    `json:"samples"`
}

// Part draws and costs one part, counted from 0.
func (s *Simulator) Part(ctx context.Context, number int) (*Part, error) {
	return s.newSampler().draw(ctx, number*partSize, min((number+1)*partSize, s.options.Samples))
}

// Run draws every sample, on all cores.
func (s *Simulator) Run(ctx context.Context, progress func(done, total int64)) (*Simulation, error) {
	// Smaller than a Part, so that a short run uses every core too. The result does not depend on it.
	const size = 2048
	parts := make([]*Part, (s.options.Samples+size-1)/size)
	var next, done atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for range min(runtime.GOMAXPROCS(0), len(parts)) {
		group.Go(func() (err error) {
			sampler := s.newSampler()
			for i := int(next.Add(1)) - 1; i < len(parts); i = int(next.Add(1)) - 1 {
				from, to := i*size, min((i+1)*size, s.options.Samples)
				if parts[i], err = sampler.draw(ctx, from, to); err != nil {
					return err
				}
				progress(done.Add(int64(to-from)), int64(s.options.Samples))
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return s.Assemble(parts)
}

// sampler is one goroutine's run.
type sampler struct {
	*Simulator
	run  *engine.Run
	rows int
}

func (s *Simulator) newSampler() *sampler {
	return &sampler{s, s.plan.NewRun(s.plan.Rows(), figuresOf(s.uncertain)...), s.plan.Rows()}
}

func (s *sampler) draw(ctx context.Context, from, to int) (*Part, error) {
	part := &Part{Totals: make([]float64, 0, max(to-from, 0))}
	warnings := map[engine.Warning]int{}
	for first := from; first < to; first += s.rows {
		rows := min(s.rows, to-first)
		for i := range s.uncertain {
			u, axis := &s.uncertain[i], &s.axes[i]
			column := s.run.Column(u.figure)[:rows]
			for row := range column {
				if column[row] = u.quantile(axis.point(first + row)); u.whole {
					column[row] = math.Round(column[row])
				}
			}
		}
		if err := s.run.Evaluate(ctx, rows); err != nil {
			return nil, err
		}
		for row, total := range s.run.Column(s.total)[:rows] {
			if refusal := s.run.Refusal(row); refusal != nil {
				p := problem.From(refusal)[0]
				part.Refusals = count(part.Refusals, Tally{string(p.Code), p.Unit + "." + p.Field, withoutPlace(p), 1})
			} else {
				part.Totals = append(part.Totals, total)
			}
		}
		s.run.Tally(rows, warnings)
	}
	for warning, samples := range warnings {
		part.Warnings = append(part.Warnings, Tally{warning.Code, warning.Message, warning.Message, samples})
	}
	sortTallies(part.Warnings)
	return part, nil
}

func count(tallies []Tally, more Tally) []Tally {
	i := slices.IndexFunc(tallies, func(t Tally) bool { return t.Code == more.Code && t.Where == more.Where })
	if i < 0 {
		return append(tallies, more)
	}
	tallies[i].Samples += more.Samples
	return tallies
}

func sortTallies(tallies []Tally) {
	slices.SortFunc(tallies, func(a, b Tally) int {
		return cmp.Or(cmp.Compare(b.Samples, a.Samples), cmp.Compare(a.Where, b.Where), cmp.Compare(a.Code, b.Code))
	})
}
