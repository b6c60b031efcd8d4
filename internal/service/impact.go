package service

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
)

// ImpactRequest asks what a state of the catalog would do to logged estimates.
type ImpactRequest struct {
	At
	// Against is what the new figures are compared with: "logged", or the estimates repriced at a revision or tag.
	// By default it is the revision under a proposal, so that only the proposal's effect shows, and otherwise "logged".
	Against string `json:"against,omitempty"`
	Project string `json:"project,omitempty"`
	// Since and Until are as in a RecordFilter.
	Since string `json:"since,omitempty"`
	Until string `json:"until,omitempty"`
	// Limit is how many moved estimates, and how many refused, are listed: 1,000 if 0, and at most 10,000. All are counted.
	Limit int `json:"limit,omitempty"`
}

const againstLogged = "logged"

// ImpactPlan fixes everything that a run depends on, so that its parts can run anywhere, at any time, more than once.
type ImpactPlan struct {
	// ID is that of the record which the run will make.
	ID      string        `json:"id"`
	Request ImpactRequest `json:"request"`
	Catalog audit.Catalog `json:"catalog"`
	Trial   *Trial        `json:"trial,omitempty"`
	// Against is absent where the logged figures are compared with.
	Against audit.Catalog `json:"against,omitzero"`
	Since   time.Time     `json:"since,omitzero"`
	Until   time.Time     `json:"until,omitzero"`
	// LogSize is where the log ended, and Total how many estimates matched.
	LogSize int64 `json:"log_size"`
	Total   int64 `json:"total"`
	// Batches and Studies count those that match, which are not repriced.
	Batches int64 `json:"batches"`
	Studies int64 `json:"studies"`
}

// ImpactRange is the records from index From up to, but not including, To.
type ImpactRange struct {
	From int64 `json:"from"`
	To   int64 `json:"to"`
}

// Impact is a finished run.
type Impact struct {
	ID string `json:"id"`
	// Revision, with Proposal laid over it if there is one, is what the estimates were repriced under.
	Revision int64  `json:"revision"`
	Proposal string `json:"proposal,omitempty"`
	// Against is the revision that they were compared at, or 0 for their logged figures.
	Against int64 `json:"against,omitempty"`
	ImpactTally
	Batches int64 `json:"batches"`
	Studies int64 `json:"studies"`
}

// ImpactBody is the body of an impact run's record.
type ImpactBody struct {
	ImpactPlan
	Result   *Impact      `json:"result,omitempty"`
	Problems problem.List `json:"problems,omitempty"`
}

// Impact reprices logged estimates, alters none, and logs the run.
func (s *Service) Impact(ctx context.Context, request ImpactRequest) (*Impact, error) {
	plan, err := s.PlanImpact(ctx, request)
	if err != nil {
		return nil, err
	}
	tally, fault := s.impactHere(ctx, plan)
	return s.FinishImpact(ctx, plan, tally, fault)
}

// PlanImpact settles what a run will read. It logs nothing.
func (s *Service) PlanImpact(ctx context.Context, request ImpactRequest) (*ImpactPlan, error) {
	const most = 10_000
	if request.Limit = cmp.Or(request.Limit, 1000); request.Limit < 0 || request.Limit > most {
		return nil, problem.New(problem.OutOfRange, "the limit must be from 1 to 10,000").WithHint("narrow the run by project or date to see further")
	}
	filter, err := s.logFilter(ctx, RecordFilter{Since: request.Since, Until: request.Until})
	if err != nil {
		return nil, err
	}
	c, err := s.Catalog(ctx, request.At)
	if err != nil {
		return nil, err
	}
	plan := &ImpactPlan{ID: audit.NewID(), Request: request, Catalog: c.logged(), Trial: c.Trial, Since: filter.Since, Until: filter.Until}
	if against := strings.TrimSpace(request.Against); against == "" && c.Trial != nil {
		plan.Against = c.logged()
	} else if against != "" && against != againstLogged {
		other, err := s.revisionAt(ctx, At{Revision: against})
		if err != nil {
			return nil, err
		}
		plan.Against = other.logged()
	}
	if plan.LogSize, err = s.log.Size(ctx); err != nil {
		return nil, err
	}
	for kind, count := range map[string]*int64{audit.KindEstimate: &plan.Total, audit.KindStudy: &plan.Studies} {
		if *count, err = s.log.Count(ctx, plan.filter(kind, ImpactRange{0, plan.LogSize})); err != nil {
			return nil, err
		}
	}
	// A batch's chunks are records too. Their ids are the batch's with more after it.
	if plan.Batches, err = s.db.CountLogByIDLength(ctx, plan.filter(audit.KindBatch, ImpactRange{0, plan.LogSize}), len(plan.ID)); err != nil {
		return nil, err
	}
	return plan, nil
}

func (p *ImpactPlan) filter(kind string, r ImpactRange) audit.Filter {
	return audit.Filter{Kind: kind, Outcome: audit.OK, Project: p.Request.Project, Since: p.Since, Until: p.Until, From: r.From, To: r.To}
}

// Parts cuts the log into at most so many ranges.
func (p *ImpactPlan) Parts(most int) []ImpactRange {
	size := max(1, (p.LogSize+int64(most)-1)/int64(most))
	var parts []ImpactRange
	for from := int64(0); from < p.LogSize; from += size {
		parts = append(parts, ImpactRange{from, min(from+size, p.LogSize)})
	}
	return parts
}

// impactHere runs all of a plan's parts in this process.
func (s *Service) impactHere(ctx context.Context, plan *ImpactPlan) (*ImpactTally, error) {
	var mu sync.Mutex
	var done int64
	whole, progress := &ImpactTally{}, ProgressOf(ctx)
	group, ctx := errgroup.WithContext(ctx)
	workers := min(runtime.GOMAXPROCS(0), 8)
	group.SetLimit(workers)
	for _, part := range plan.Parts(4 * workers) {
		group.Go(func() error {
			var reported int64
			tally, err := s.ImpactPart(WithProgress(ctx, func(count, _ int64) {
				mu.Lock()
				defer mu.Unlock()
				done, reported = done+count-reported, count
				progress(done, plan.Total)
			}), plan, part)
			if err == nil {
				mu.Lock()
				defer mu.Unlock()
				whole.Add(plan, tally)
			}
			return err
		})
	}
	return whole, group.Wait()
}

// FinishImpact logs a run with the sum of its parts, or with the fault that ended it.
func (s *Service) FinishImpact(ctx context.Context, plan *ImpactPlan, tally *ImpactTally, fault error, steps ...audit.Step) (*Impact, error) {
	if errors.Is(fault, context.Canceled) {
		fault = problem.New(problem.Unavailable, "the run was cancelled")
	} else if fault == nil && tally.Estimates != plan.Total {
		fault = problem.New(problem.Mismatch, "the run's parts cover %d estimates, where the log has %d", tally.Estimates, plan.Total)
	}
	header := newHeader(ctx, audit.KindImpact, plan.Catalog)
	header.ID, header.Project = plan.ID, plan.Request.Project
	body := ImpactBody{ImpactPlan: *plan, Problems: problem.From(fault)}
	if fault == nil {
		body.Result = plan.resultOf(tally)
	}
	if header.Name = "Impact of revision " + strconv.FormatInt(plan.Catalog.Revision, 10); plan.Trial != nil {
		header.Name = "Impact of proposal " + plan.Trial.Proposal
	}
	if err := s.record(ctx, header, body, fault, steps...); err != nil {
		return nil, err
	}
	return body.Result, nil
}

func (p *ImpactPlan) resultOf(tally *ImpactTally) *Impact {
	impact := &Impact{ID: p.ID, Revision: p.Catalog.Revision, Against: p.Against.Revision, Batches: p.Batches, Studies: p.Studies}
	if impact.Add(p, tally); p.Trial != nil {
		impact.Proposal = p.Trial.Proposal
	}
	return impact
}

// replayImpact runs a logged impact again over the same records, and fails with problem.Mismatch unless it finds the same.
func (s *Service) replayImpact(ctx context.Context, record *audit.Record) error {
	var body ImpactBody
	if json.Unmarshal(record.Body, &body) != nil || body.Result == nil {
		return problem.New(problem.Mismatch, "the record holds no result of an impact run")
	}
	was := body.Result
	now, err := s.impactHere(WithProgress(ctx, func(int64, int64) {}), &body.ImpactPlan)
	switch {
	case err != nil:
		return err
	case now.Blocked != was.Blocked:
		return problem.New(problem.Plugin, "%d estimates needed a plugin that could not be run, and now %d do", was.Blocked, now.Blocked)
	case now.counts() != was.counts():
		return problem.New(problem.Mismatch, "the run counted %v estimates moved, unchanged, refused, refused already and tried, but replays with %v",
			was.counts(), now.counts())
	}
	// Changes that differ only in their last bits may swap places, so the lists are compared by size.
	if !slices.EqualFunc(was.Changes, now.Changes, func(a, b Repriced) bool {
		return math.Abs(math.Abs(a.Percent)-math.Abs(b.Percent)) <= 100*replayTolerance*(100+math.Abs(a.Percent))
	}) {
		return problem.New(problem.Mismatch, "the run replays with changes of other sizes than it logged")
	}
	return nil
}

func (t *ImpactTally) counts() [5]int64 {
	return [5]int64{t.Moved, t.Unchanged, t.Refused, t.AlreadyRefused, t.Trials}
}
