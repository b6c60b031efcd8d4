package store

import (
	"context"
	"errors"
	"time"

	"github.com/costwright/costwright/engine/problem"
)

// Tags and the review switch have no tables. They are read from the log's columns, which verification covers.

// Tag is a name for a revision.
type Tag struct {
	Name     string    `json:"name"`
	Revision int64     `json:"revision"`
	Actor    string    `json:"actor"`
	Time     time.Time `json:"time"`
}

// Tags returns the tags that the records below an index leave, by name. Zero reads all records.
func Tags(ctx context.Context, q Querier, below int64) (map[string]Tag, error) {
	tags := map[string]Tag{}
	err := q.Each(ctx, "SELECT name, revision, actor, time FROM log WHERE kind = 'tag' AND idx < $1 ORDER BY idx", []any{orUnbounded(below)},
		func(row Row) error {
			var tag Tag
			var micros int64
			err := row.Scan(&tag.Name, &tag.Revision, &tag.Actor, &micros)
			tag.Time = time.UnixMicro(micros).UTC()
			if tags[tag.Name] = tag; tag.Revision == 0 {
				delete(tags, tag.Name)
			}
			return err
		})
	return tags, err
}

// ReviewOn names a record of kind review that switched it on.
const ReviewOn = "on"

// Reviewing reports whether review is switched on.
func Reviewing(ctx context.Context, q Querier) (bool, error) {
	name, err := Value[string](ctx, q, "SELECT name FROM log WHERE kind = 'review' ORDER BY idx DESC LIMIT 1")
	if errors.Is(err, ErrNoRows) {
		return false, nil
	}
	return name == ReviewOn, err
}

// ProposalOpen is the status of a proposal that has no decision.
const ProposalOpen = "open"

// Proposal points to a proposal's record and, unless it is open, to its decision's.
type Proposal struct {
	Number, LogIndex int64
	Status           string
	DecisionIndex    int64
}

// ErrNumberTaken means that another proposal got the number first.
var ErrNumberTaken error = problem.New(problem.Conflict, "another proposal was made at the same moment").WithHint("try again")

// NextProposal returns the number that the next proposal takes.
func NextProposal(ctx context.Context, q Querier) (int64, error) {
	return Value[int64](ctx, q, "SELECT coalesce(max(number), 0) + 1 FROM proposals")
}

// AddProposal lists a proposal, or returns ErrNumberTaken. tx must be the transaction that appends its record.
func AddProposal(ctx context.Context, tx Querier, number, logIndex int64) error {
	next, err := NextProposal(ctx, tx)
	if err != nil {
		return err
	}
	if next != number {
		return ErrNumberTaken
	}
	_, err = tx.Exec(ctx, "INSERT INTO proposals (number, log_index) VALUES ($1, $2)", number, logIndex)
	return err
}

// Decide closes a proposal, unless it is closed already. tx must be the transaction that appends the decision's record.
func Decide(ctx context.Context, tx Querier, number int64, status string, logIndex int64) error {
	earlier, err := Value[string](ctx, tx, "SELECT status FROM decisions WHERE proposal = $1", number)
	if err == nil {
		return problem.New(problem.Conflict, "proposal %d has just been %s", number, earlier)
	}
	if errors.Is(err, ErrNoRows) {
		_, err = tx.Exec(ctx, "INSERT INTO decisions (proposal, status, log_index) VALUES ($1, $2, $3)", number, status, logIndex)
	}
	return err
}

// Proposals returns the proposals with a status, or with any if it is empty, paged like Revisions.
func (db *DB) Proposals(ctx context.Context, status string, before int64, limit int) ([]Proposal, error) {
	scan := func(row Row) (p Proposal, err error) {
		err = row.Scan(&p.Number, &p.LogIndex, &p.Status, &p.DecisionIndex)
		return p, err
	}
	return All(ctx, db, scan, `SELECT number, p.log_index, coalesce(status, 'open'), coalesce(d.log_index, 0)
		FROM proposals p LEFT JOIN decisions d ON proposal = number
		WHERE number < $1 AND (coalesce(status, 'open') = $2 OR $2 = '') ORDER BY number DESC LIMIT $3`,
		orUnbounded(before), Text(status), orUnbounded(int64(limit)))
}

// AddBaseline notes that a record names the shipped catalog which upgrades merge from, as of a revision.
func AddBaseline(ctx context.Context, tx Querier, logIndex, revision int64) error {
	_, err := tx.Exec(ctx, "INSERT INTO baselines (log_index, revision) VALUES ($1, $2)", logIndex, revision)
	return err
}

// Baseline returns the index of the last such record up to a revision, or else that of the seed.
func (db *DB) Baseline(ctx context.Context, revision int64) (int64, error) {
	return Value[int64](ctx, db, `SELECT coalesce(
		(SELECT max(log_index) FROM baselines WHERE revision <= $1), (SELECT log_index FROM revisions WHERE number = 1))`, revision)
}

// Version is one state of an entry. Body is nil if the revision removed it.
type Version struct {
	Revision int64
	Body     []byte
}

// Versions returns the states of an entry, paged like Revisions.
func (db *DB) Versions(ctx context.Context, key string, before int64, limit int) ([]Version, error) {
	scan := func(row Row) (v Version, err error) {
		err = row.Scan(&v.Revision, &v.Body)
		return v, err
	}
	return All(ctx, db, scan, `SELECT revision, (SELECT body FROM entries e WHERE e.digest = c.digest) FROM changes c
		WHERE key = $1 AND revision < $2 ORDER BY revision DESC LIMIT $3`, Text(key), orUnbounded(before), limit)
}
