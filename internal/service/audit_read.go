package service

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
)

// RecordFilter selects audit records. Text must match exactly, and an empty field selects all.
type RecordFilter struct {
	Actor   string `json:"actor,omitempty"`
	Project string `json:"project,omitempty"`
	Method  string `json:"method,omitempty"`
	Kind    string `json:"kind,omitempty"`
	Outcome string `json:"outcome,omitempty"`
	// Revision is a number or a tag.
	Revision string `json:"revision,omitempty"`
	// Since and Until are dates or times, in UTC unless they say otherwise. Both are included, to the last digit given.
	Since string `json:"since,omitempty"`
	Until string `json:"until,omitempty"`
}

// ListRecordsRequest asks for a page of the log, newest first.
type ListRecordsRequest struct {
	RecordFilter
	// Before is the Next of the page before, or 0.
	Before int64 `json:"before,omitempty"`
	// Limit is 50 if 0, and at most 10,000.
	Limit int `json:"limit,omitempty"`
}

// ListRecords returns a page of the audit log.
func (s *Service) ListRecords(ctx context.Context, request ListRecordsRequest) (*audit.Page, error) {
	if request.Before < 0 || request.Limit < 0 {
		return nil, problem.New(problem.OutOfRange, "before and limit cannot be negative")
	}
	filter, err := s.logFilter(ctx, request.RecordFilter)
	if err != nil {
		return nil, err
	}
	page, err := s.log.List(ctx, filter, request.Before, request.Limit)
	if err != nil {
		return nil, err
	}
	return &page, nil
}

func (s *Service) logFilter(ctx context.Context, f RecordFilter) (audit.Filter, error) {
	filter := audit.Filter{Actor: f.Actor, Project: f.Project, Method: f.Method, Kind: f.Kind, Outcome: f.Outcome}
	var problems problem.List
	if outcomes := []string{audit.OK, audit.Refused, audit.Failed}; f.Outcome != "" && !slices.Contains(outcomes, f.Outcome) {
		problems.Add(problem.Unknown("outcome", f.Outcome, outcomes))
	}
	if f.Revision != "" {
		c, err := s.Catalog(ctx, At{Revision: f.Revision})
		if problems.Add(err); err == nil {
			filter.Revision = c.Revision.Number
		}
	}
	var err error
	filter.Since, _, err = readPeriod("since", f.Since)
	problems.Add(err)
	_, filter.Until, err = readPeriod("until", f.Until)
	problems.Add(err)
	if !filter.Until.IsZero() && !filter.Since.Before(filter.Until) {
		problems.Add(problem.New(problem.Invalid, "since (%s) is later than until (%s)", f.Since, f.Until).WithHint("swap them"))
	}
	return filter, problems.Err()
}

// readPeriod gives the first moment of a date or time, and the first after it. Both are zero for no text.
func readPeriod(field, text string) (start, end time.Time, err error) {
	if text = strings.TrimSpace(text); text == "" {
		return start, end, nil
	}
	lengths := map[string]time.Duration{"2006-01-02": 24 * time.Hour, "2006-01-02T15:04": time.Minute, "2006-01-02T15:04:05": time.Second}
	for layout, length := range lengths {
		for _, zone := range []string{"", "Z07:00"} {
			if start, err := time.Parse(layout+zone, strings.Replace(text, " ", "T", 1)); err == nil {
				if strings.Contains(text, ".") {
					length = time.Microsecond
				}
				return start, start.Add(length), nil
			}
		}
	}
	return start, end, problem.New(problem.Invalid, "%q is not a date or a time", problem.Shorten(text)).In("", field).
		WithHint("write 2026-03-31, 2026-03-31T14:30 (both UTC) or 2026-03-31T14:30:00-05:00")
}

// RecordRequest names an audit record, or a row of a batch as ID:ROW.
type RecordRequest struct {
	ID string `json:"id"`
}

// ShownRecord is a record as the log holds it.
type ShownRecord struct {
	audit.Record
	// Row is the estimate of the batch row that was asked for.
	Row *EstimateBody `json:"row,omitempty"`
}

// Estimate returns the estimate that was asked for, or nil if the record is of another kind.
func (r *ShownRecord) Estimate() (*EstimateBody, error) {
	if r.Row != nil || r.Kind != audit.KindEstimate {
		return r.Row, nil
	}
	logged, err := decodeEstimate(&r.Record)
	if err != nil {
		return nil, err
	}
	return &logged.EstimateBody, nil
}

// ShowRecord returns a record of any kind.
func (s *Service) ShowRecord(ctx context.Context, request RecordRequest) (*ShownRecord, error) {
	if strings.Contains(request.ID, ":") {
		logged, err := s.Logged(ctx, request.ID)
		if err != nil {
			return nil, err
		}
		return &ShownRecord{Record: *logged.Record, Row: &logged.EstimateBody}, nil
	}
	record, err := s.log.Get(ctx, request.ID)
	if err != nil {
		return nil, err
	}
	return &ShownRecord{Record: *record}, nil
}
