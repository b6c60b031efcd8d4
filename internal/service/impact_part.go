package service

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
	"github.com/costwright/costwright/internal/audit"
)

// ImpactTally is what some or all parts of a run found. Each estimate is in one count.
type ImpactTally struct {
	Estimates int64 `json:"estimates"`
	Moved     int64 `json:"moved"`
	Unchanged int64 `json:"unchanged"`
	// Refused counts those that would now be refused, and AlreadyRefused those that the revision compared at refuses too.
	Refused        int64 `json:"refused"`
	AlreadyRefused int64 `json:"already_refused"`
	// Blocked counts those that need a plugin which cannot be run here.
	Blocked int64 `json:"blocked"`
	// Trials counts those that only tried a proposal, which are not repriced.
	Trials int64 `json:"trials"`
	// Changes lists the moved estimates, largest change first, and Refusals the refused and blocked ones, newest first.
	// Each stops at the run's limit.
	Changes  []Repriced `json:"changes"`
	Refusals []Repriced `json:"refusals"`
}

// Repriced is one logged estimate under another catalog.
type Repriced struct {
	ID      string    `json:"id"`
	Index   int64     `json:"index"`
	Time    time.Time `json:"time"`
	Name    string    `json:"name,omitempty"`
	Project string    `json:"project,omitempty"`
	// Revision is the one that it was logged at.
	Revision int64 `json:"revision"`
	// Percent is the largest change among its totals, with its sign.
	Percent float64         `json:"percent"`
	Totals  []RepricedTotal `json:"totals,omitempty"`
	// Problems holds the first few reasons why it cannot be repriced.
	Problems problem.List `json:"problems,omitempty"`
}

// RepricedTotal is one total as it was logged, as it stands for the comparison, and as it would be.
type RepricedTotal struct {
	Name   string  `json:"name"`
	Unit   string  `json:"unit"`
	Logged float64 `json:"logged"`
	Before float64 `json:"before"`
	After  float64 `json:"after"`
	// Percent is ±100 for a total that was zero.
	Percent float64 `json:"percent"`
}

// Add counts another tally in. The order of adding does not matter.
func (t *ImpactTally) Add(plan *ImpactPlan, other *ImpactTally) {
	t.Estimates += other.Estimates
	t.Moved += other.Moved
	t.Unchanged += other.Unchanged
	t.Refused += other.Refused
	t.AlreadyRefused += other.AlreadyRefused
	t.Blocked += other.Blocked
	t.Trials += other.Trials
	t.Changes, t.Refusals = append(t.Changes, other.Changes...), append(t.Refusals, other.Refusals...)
	t.trim(plan.Request.Limit)
}

func (t *ImpactTally) trim(limit int) {
	for _, list := range []*[]Repriced{&t.Changes, &t.Refusals} {
		slices.SortFunc(*list, func(a, b Repriced) int {
			return cmp.Or(cmp.Compare(math.Abs(b.Percent), math.Abs(a.Percent)), cmp.Compare(b.Index, a.Index))
		})
		*list = append([]Repriced{}, (*list)[:min(limit, len(*list))]...)
	}
}

// ImpactPart reprices the estimates in one range of the log, in flat memory. It writes nothing, so it can be retried.
func (s *Service) ImpactPart(ctx context.Context, plan *ImpactPlan, part ImpactRange) (*ImpactTally, error) {
	open := func(revision audit.Catalog, trial *Trial) (*Catalog, error) {
		return s.catalogOf(ctx, &audit.Record{Header: audit.Header{ID: plan.ID, Catalog: revision}}, trial)
	}
	var r repricer
	var err error
	if r.after, err = open(plan.Catalog, plan.Trial); err == nil && plan.Against.Revision != 0 {
		r.before, err = open(plan.Against, nil)
	}
	if err != nil {
		return nil, err
	}
	progress := ProgressOf(ctx)
	err = s.log.Scan(ctx, plan.filter(audit.KindEstimate, part), func(record *audit.Record) error {
		if err := cmp.Or(r.add(ctx, record), ctx.Err()); err != nil {
			return err
		}
		if len(r.Changes)+len(r.Refusals) > 3*plan.Request.Limit {
			r.trim(plan.Request.Limit)
		}
		progress(r.Estimates, 0)
		return nil
	})
	if err != nil {
		return nil, err
	}
	r.trim(plan.Request.Limit)
	return &r.ImpactTally, nil
}

type repricer struct {
	ImpactTally
	// before is nil where the logged figures are compared with.
	before, after *Catalog
}

// issued is as much of an estimate's record as repricing reads.
type issued struct {
	Request struct {
		Estimate *engine.Estimate `json:"estimate"`
	} `json:"request"`
	Trial  *struct{} `json:"trial"`
	Result struct {
		Totals     map[string]float64 `json:"totals"`
		TotalUnits map[string]string  `json:"total_units"`
	} `json:"result"`
}

func (r *repricer) add(ctx context.Context, record *audit.Record) error {
	var logged issued
	if err := json.Unmarshal(record.Body, &logged); err != nil || logged.Request.Estimate == nil {
		return audit.Altered("audit record %d (id %q) cannot be read as an estimate", record.Index, record.ID)
	}
	if r.Estimates++; logged.Trial != nil {
		r.Trials++
		return nil
	}
	before, beforeErr := logged.totalsUnder(ctx, record, r.before)
	after, err := logged.totalsUnder(ctx, record, r.after)
	for _, err := range []error{beforeErr, err} {
		if problem.Has(err, problem.Unavailable, problem.Mismatch) {
			return err
		}
	}
	row := Repriced{ID: record.ID, Index: record.Index, Time: record.Time, Name: record.Name, Project: record.Project, Revision: record.Catalog.Revision}
	switch {
	case problem.Has(err, problem.Plugin), problem.Has(beforeErr, problem.Plugin) && err == nil:
		r.Blocked++
	case err != nil && beforeErr != nil:
		r.AlreadyRefused++
		return nil
	case err != nil:
		r.Refused++
	default:
		if beforeErr != nil {
			before = logged.Result.Totals
		}
		if row.compare(&logged, before, after); row.Percent == 0 {
			r.Unchanged++
		} else {
			r.Moved, r.Changes = r.Moved+1, append(r.Changes, row)
		}
		return nil
	}
	const mostProblems = 3
	problems := problem.From(cmp.Or(err, beforeErr))
	row.Problems = slices.Clone(problems[:min(len(problems), mostProblems)])
	r.Refusals = append(r.Refusals, row)
	return nil
}

// totalsUnder costs the estimate against a catalog. With none, or the one that it was costed against, its totals stand.
func (i *issued) totalsUnder(ctx context.Context, record *audit.Record, c *Catalog) (map[string]float64, error) {
	if c == nil || c.Trial == nil && c.Revision.Digest == record.Catalog.Digest {
		return i.Result.Totals, nil
	}
	plan, err := engine.Prepare(i.Request.Estimate, c)
	if err != nil {
		return nil, err
	}
	run, err := plan.Evaluate(ctx)
	if err != nil {
		return nil, err
	}
	totals := make(map[string]float64, len(plan.Totals))
	for _, total := range plan.Totals {
		measure := run.Measure(total.Figure, 0)
		// A basis may have come to show a total in another unit.
		if unit := i.Result.TotalUnits[total.Name]; unit != measure.Unit {
			was, wasErr := quantity.ParseUnit(unit)
			now, nowErr := quantity.ParseUnit(measure.Unit)
			if wasErr != nil || nowErr != nil || was.Dimension != now.Dimension {
				continue
			}
			measure.Value = was.FromBase(now.ToBase(measure.Value))
		}
		totals[total.Name] = measure.Value
	}
	return totals, nil
}

// headlineTotals are those that a change is measured by.
var headlineTotals = []string{"total_capital_cost", "total_operating_cost", engine.TotalAnnualizedCost, engine.LCOW}

// compare fills in the headline totals and, if none of them moved, the first other total that did.
func (row *Repriced) compare(logged *issued, before, after map[string]float64) {
	for i, name := range append(slices.Clip(headlineTotals), slices.Sorted(maps.Keys(logged.Result.Totals))...) {
		total := RepricedTotal{Name: name, Unit: logged.Result.TotalUnits[name], Logged: logged.Result.Totals[name]}
		var was, is bool
		total.Before, was = before[name]
		if total.After, is = after[name]; !was || !is {
			continue
		}
		if change := total.After - total.Before; math.Abs(change) > replayTolerance*max(math.Abs(total.Before), math.Abs(total.After)) {
			if total.Percent = 100 * change / math.Abs(total.Before); math.IsInf(total.Percent, 0) {
				total.Percent = math.Copysign(100, change)
			}
		}
		if i >= len(headlineTotals) && (row.Percent != 0 || total.Percent == 0) {
			continue
		}
		if row.Totals = append(row.Totals, total); math.Abs(total.Percent) > math.Abs(row.Percent) {
			row.Percent = total.Percent
		}
	}
}
