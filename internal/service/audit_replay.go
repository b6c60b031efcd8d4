package service

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
)

// replayers recompute each kind of record against the catalog that it was costed with. They need no database.
var replayers = map[string]func(context.Context, *audit.Record, *Catalog) error{audit.KindEstimate: replayEstimate}

// notReplayed is why a record holds nothing that can be recomputed.
type notReplayed string

func (n notReplayed) Error() string { return string(n) }

// How the replay of a record can end.
const (
	ReplayMatched    = "matched" // the same figures, or refused again
	ReplayMismatched = "mismatched"
	ReplayBlocked    = "blocked" // it needs a plugin that cannot be run here
	ReplaySkipped    = "skipped" // there is nothing to recompute
)

// ReplayRequest names one record, or asks for all that match the filter.
type ReplayRequest struct {
	ID  string `json:"id,omitempty"`
	All bool   `json:"all,omitempty"`
	RecordFilter
}

// Replayed says how the replay of some records ended.
type Replayed struct {
	Matched    int64 `json:"matched"`
	Mismatched int64 `json:"mismatched"`
	Blocked    int64 `json:"blocked"`
	Skipped    int64 `json:"skipped"`
	// Groups counts the same records more finely.
	Groups []ReplayGroup `json:"groups"`
	// Problems says what went wrong with the first of the mismatched and blocked records.
	Problems problem.List `json:"problems,omitempty"`
}

// ReplayGroup counts records of one kind and logged outcome whose replay ended alike.
type ReplayGroup struct {
	Kind    string `json:"kind"`
	Outcome string `json:"outcome"`
	Status  string `json:"status"`
	// Reason says why they were skipped.
	Reason  string `json:"reason,omitempty"`
	Records int64  `json:"records"`
}

// Err is nil unless a record was mismatched or blocked.
func (r *Replayed) Err() error {
	if len(r.Problems) == 0 {
		return nil
	}
	return r.Problems
}

// Replay recomputes records with the revision and methods that each names. It logs nothing.
func (s *Service) Replay(ctx context.Context, request ReplayRequest) (*Replayed, error) {
	if request.All == (request.ID != "") || !request.All && request.RecordFilter != (RecordFilter{}) {
		return nil, problem.New(problem.Invalid, "name one record to replay, or ask for all").WithHint("give an id alone, or --all with any filters")
	}
	replayed := &Replayed{Groups: []ReplayGroup{}}
	replay := func(shown *ShownRecord) error {
		if shown.Kind == audit.KindImpact && shown.Outcome == audit.OK {
			return replayed.count(shown, s.replayImpact(ctx, &shown.Record))
		}
		return replayed.count(shown, replayRecord(ctx, shown, s.catalogOf))
	}
	var err error
	if request.All {
		err = s.eachRecord(ctx, request.RecordFilter, replay)
	} else {
		var shown *ShownRecord
		if shown, err = s.ShowRecord(ctx, RecordRequest{ID: request.ID}); err == nil {
			err = s.eachPart(ctx, shown, replay)
		}
	}
	if err != nil {
		return nil, err
	}
	return replayed, nil
}

func (s *Service) eachRecord(ctx context.Context, wanted RecordFilter, visit func(*ShownRecord) error) error {
	filter, err := s.logFilter(ctx, wanted)
	if err != nil {
		return err
	}
	total, err := s.log.Count(ctx, filter)
	if err != nil {
		return err
	}
	var done int64
	progress := ProgressOf(ctx)
	return s.log.Scan(ctx, filter, func(record *audit.Record) error {
		err := visit(&ShownRecord{Record: *record})
		done++
		progress(done, max(done, total))
		return err
	})
}

// count adds how a record's replay ended. It returns only an error that says nothing of the record, such as the
// database's.
func (r *Replayed) count(shown *ShownRecord, ending error) error {
	record := &shown.Record
	group := ReplayGroup{Kind: record.Kind, Outcome: record.Outcome}
	if shown.Row != nil && shown.Row.Result == nil {
		group.Outcome = audit.Refused
	}
	reason, skipped := errors.AsType[notReplayed](ending)
	switch {
	case ending == nil:
		r.Matched, group.Status = r.Matched+1, ReplayMatched
	case skipped:
		r.Skipped, group.Status, group.Reason = r.Skipped+1, ReplaySkipped, string(reason)
	case problem.Has(ending, problem.Unavailable):
		return ending
	case problem.Has(ending, problem.Plugin) && !problem.Has(ending, problem.Mismatch):
		r.Blocked, group.Status = r.Blocked+1, ReplayBlocked
		r.keep(record, problem.Plugin, r.Blocked, ending)
	default:
		r.Mismatched, group.Status = r.Mismatched+1, ReplayMismatched
		r.keep(record, problem.Mismatch, r.Mismatched, ending)
	}
	i := slices.IndexFunc(r.Groups, func(g ReplayGroup) bool { g.Records = 0; return g == group })
	if i < 0 {
		i, r.Groups = len(r.Groups), append(r.Groups, group)
	}
	r.Groups[i].Records++
	return nil
}

// keep holds on to the first few problems of the first few records that ended in one way.
func (r *Replayed) keep(record *audit.Record, code problem.Code, nth int64, ending error) {
	const mostRecords, mostEach = 20, 5
	if nth > mostRecords {
		return
	}
	problems := problem.From(ending)
	for _, p := range problems[:min(len(problems), mostEach)] {
		p.Code, p.Place = code, problem.Place{File: "record " + record.ID}
		r.Problems = append(r.Problems, p)
	}
}

// catalogOpener gives a record's revision with a trial laid over it, from the database or from a bundle.
type catalogOpener func(context.Context, *audit.Record, *Trial) (*Catalog, error)

// of opens the catalog that a record was costed with.
func (open catalogOpener) of(ctx context.Context, record *audit.Record) (*Catalog, error) {
	var body struct {
		Trial *Trial `json:"trial"`
	}
	if err := json.Unmarshal(record.Body, &body); err != nil {
		return nil, problem.New(problem.Mismatch, "the record's body cannot be read: %v", err)
	}
	return open(ctx, record, body.Trial)
}

// replayRecord recomputes a record, or one row of it.
func replayRecord(ctx context.Context, shown *ShownRecord, open catalogOpener) error {
	replay := replayers[shown.Kind]
	switch {
	case shown.Kind == audit.KindCatalog:
		return notReplayed("a change to the catalog has no figures; verify checks it")
	case slices.Contains([]string{kindProposal, kindDecision, kindTag, kindReview, "access"}, shown.Kind):
		return notReplayed("it has no figures")
	case shown.Kind == audit.KindImpact:
		return notReplayed("an impact run is recomputed only if it finished, and only with the database")
	case replay == nil:
		return notReplayed("this engine does not recompute this kind of record")
	case shown.Outcome == audit.Failed:
		return notReplayed("it failed, and gave no result")
	case shown.Catalog.Revision == 0:
		return notReplayed("it was refused before a catalog revision was chosen")
	}
	c, err := open.of(ctx, &shown.Record)
	if err != nil {
		return err
	}
	if shown.Row != nil {
		return shown.Row.replay(ctx, shown.ID, c)
	}
	return replay(ctx, &shown.Record, c)
}

func replayEstimate(ctx context.Context, record *audit.Record, c *Catalog) error {
	logged, err := decodeEstimate(record)
	if err != nil {
		return err
	}
	if (logged.Result != nil) != (record.Outcome == audit.OK) {
		return problem.New(problem.Mismatch, "the record's outcome, %s, does not fit what it holds", record.Outcome)
	}
	return logged.replay(ctx, record.ID, c)
}

func (b *EstimateBody) replay(ctx context.Context, id string, c *Catalog) error {
	estimate := b.Request.Estimate
	if b.Result != nil {
		_, err := recompute(ctx, estimate, c, b.Result)
		return err
	}
	var err error
	if estimate == nil {
		if fmt.Sprintf("%x", sha256.Sum256([]byte(b.Request.Text))) != b.Request.SHA256 {
			return notReplayed("its input could not be read, and the record does not hold all of it")
		}
		estimate, err = readEstimate(ctx, b.Request.File, []byte(b.Request.Text), c)
	}
	if err == nil {
		_, err = engine.Cost(ctx, estimate, c)
	}
	return stillRefused(id, err)
}

// stillRefused judges the error from evaluating again what the log holds as refused.
func stillRefused(id string, err error) error {
	switch {
	case err == nil:
		return problem.New(problem.Mismatch, "%s was refused, but is now costed", id)
	case problem.IsRefusal(err):
		return nil
	}
	return err
}
