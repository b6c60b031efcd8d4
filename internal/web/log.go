package web

import (
	"encoding/json"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/service"
)

type logPage struct {
	Faults  faults
	Filters fieldGroup
	Records []audit.Summary
	// Older is the next page.
	Older string
}

func (v *visit) home() error {
	v.redirect("/estimates")
	return nil
}

func (v *visit) estimatesPage() error { return v.listRecords("estimates", audit.KindEstimate) }

func (v *visit) logPage() error { return v.listRecords("log", v.value("kind")) }

func (v *visit) listRecords(name, kind string) error {
	list, err := v.Service.ListRecords(v.ctx, service.ListRecordsRequest{Before: v.before(), RecordFilter: service.RecordFilter{
		Kind: kind, Actor: v.value("actor"), Project: v.value("project"), Method: v.value("method"), Outcome: v.value("outcome"),
		Revision: v.value("revision"), Since: v.value("since"), Until: v.value("until"),
	}})
	page := logPage{Faults: v.faults(err)}
	filters := []field{
		{Name: "project", Label: "Project", Hint: "Its whole name"},
		{Name: "actor", Label: "By", Hint: "The whole name, as it is listed"},
		{Name: "method", Label: "Uses the method", Hint: "Such as zo.screen"},
		{Name: "revision", Label: "Catalog revision", Hint: "A number or a tag"},
		{Name: "since", Label: "From", Type: "date"},
		{Name: "until", Label: "Up to", Type: "date"},
		{Name: "outcome", Label: "Outcome", Options: optionsOf("Any", audit.OK, audit.Refused, audit.Failed)},
	}
	if name == "log" {
		filters = append(filters, field{Name: "kind", Label: "Kind", Options: optionsOf("Any", audit.KindEstimate, audit.KindBatch,
			audit.KindStudy, audit.KindCatalog, "proposal", "decision", audit.KindImpact, "tag", "review", access.KindAccess)})
	}
	for _, f := range filters {
		page.Filters = append(page.Filters, v.field(page.Faults, f))
	}
	if err == nil {
		page.Records, page.Older = list.Records, v.older(list.Next)
	}
	return v.render(statusOf(err), name, page)
}

type recordPage struct {
	*service.ShownRecord
	// Path names the record, or the row of it, that was asked for.
	Path string
	// View is the page that shows a record of this kind best.
	View   string
	Faults faults
	Text   string
	Cut    bool
	// Replayed is set if a replay was asked for.
	Replayed *service.Replayed
	Differs  faults
}

func (v *visit) recordPage() error { return v.showRecord(nil) }

func (v *visit) replayRecord() error {
	replayed, err := v.Service.Replay(v.ctx, service.ReplayRequest{ID: v.id()})
	if err != nil {
		return err
	}
	return v.showRecord(replayed)
}

func (v *visit) showRecord(replayed *service.Replayed) error {
	const longestShown = 200 << 10
	shown, err := v.Service.ShowRecord(v.ctx, service.RecordRequest{ID: v.id()})
	if err != nil {
		return err
	}
	page := recordPage{ShownRecord: shown, Path: v.id(), Replayed: replayed, Cut: len(shown.Body) > longestShown}
	if replayed != nil {
		page.Differs = faultsOf(replayed.Err())
	}
	switch {
	case shown.Kind == audit.KindEstimate || shown.Row != nil:
		page.View = "/estimates/" + v.id()
	case shown.Outcome != audit.OK:
	case shown.Kind == audit.KindStudy:
		page.View = "/studies/" + shown.ID
	case shown.Kind == audit.KindCatalog:
		page.View = revisionLink(shown.Catalog.Revision)
	case shown.Kind == audit.KindBatch:
		page.View = "/batches/" + shown.ID
	case shown.Kind == audit.KindImpact:
		page.View = "/impacts/" + shown.ID
	case shown.Kind == "proposal":
		page.View = "/proposals/" + shown.ID
	}
	var refused struct{ Problems problem.List }
	if json.Unmarshal(shown.Body, &refused) == nil {
		page.Faults = faultsOf(refused.Problems.Err())
	}
	if !page.Cut {
		text, err := yamlOf(shown.Body)
		if err != nil {
			return err
		}
		page.Text = string(text)
	}
	return v.show("record", page)
}

// record reads a record that must be of one kind.
func (v *visit) record(id, kind string) (*audit.Record, error) {
	shown, err := v.Service.ShowRecord(v.ctx, service.RecordRequest{ID: id})
	if err != nil {
		return nil, err
	}
	if shown.Kind != kind {
		return nil, problem.New(problem.NotFound, "record %s is of kind %s, not %s", shown.ID, shown.Kind, kind)
	}
	return &shown.Record, nil
}
