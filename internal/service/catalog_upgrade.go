package service

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"golang.org/x/mod/semver"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/version"
	"github.com/costwright/costwright/registry"
)

// Baseline is the shipped catalog that a catalog was last seeded or upgraded from. Its entries are stored.
type Baseline struct {
	Release  string           `json:"release"`
	Manifest catalog.Manifest `json:"manifest"`
}

func (s *Service) baselineAt(ctx context.Context, revision int64) (*Baseline, error) {
	index, err := s.db.Baseline(ctx, revision)
	if err != nil {
		return nil, err
	}
	var body CatalogBody
	record, err := s.bodyAt(ctx, index, &body)
	switch {
	case err != nil:
		return nil, err
	case body.Baseline != nil:
		return body.Baseline, nil
	case record.Catalog.Revision != 1:
		return nil, audit.Altered("audit record %d is listed as an upgrade, and is none", index)
	}
	return &Baseline{Release: record.Engine, Manifest: body.Changes}, nil
}

// UpgradeRequest asks for this release's shipped catalog.
type UpgradeRequest struct {
	// Reason has a default.
	Reason string `json:"reason,omitempty"`
	Terms
}

// Upgrade merges what the shipped catalog has changed since it was last taken, and keeps the organisation's edits.
func (s *Service) Upgrade(ctx context.Context, request UpgradeRequest) (*Published, error) {
	return s.upgradeTo(ctx, request, version.String(), catalog.Shipped())
}

func (s *Service) upgradeTo(ctx context.Context, request UpgradeRequest, release string, shipped *catalog.Snapshot) (*Published, error) {
	a := &amendment{CatalogBody: CatalogBody{Action: "upgrade", Reason: cmp.Or(request.Reason, "Upgrade to the shipped catalog of release "+release)}}
	var conflicts []catalog.Conflict
	var notes []string
	published, err := s.amend(ctx, a, request.Terms, func(parent *Catalog) ([]catalog.Entry, error) {
		old, err := s.baselineAt(ctx, parent.Revision.Number)
		if err != nil || maps.Equal(old.Manifest, shipped.Manifest()) {
			return nil, err
		}
		if semver.IsValid(release) && semver.Compare(release, old.Release) < 0 {
			return nil, problem.New(problem.Invalid, "the catalog came from release %s, which is newer than this engine's %s", old.Release, release).
				WithHint("upgrade with a newer engine")
		}
		var changes []catalog.Entry
		if changes, conflicts, err = parent.Snapshot().Merge(catalog.NewSnapshot(old.Manifest, s.loadEntry), shipped); err != nil {
			return nil, err
		}
		changes, held, err := s.soundChanges(ctx, parent, changes)
		if err != nil {
			return nil, err
		}
		// What is held back keeps its old baseline, so that the next upgrade tries it again.
		taken := &Baseline{Release: release, Manifest: maps.Clone(shipped.Manifest())}
		for _, key := range slices.Sorted(maps.Keys(held)) {
			notes = append(notes, fmt.Sprintf("%s is held back: %s. Put that right, and upgrade again.", key, held[key]))
			if taken.Manifest[key] = old.Manifest[key]; old.Manifest[key] == "" {
				delete(taken.Manifest, key)
			}
		}
		if !maps.Equal(taken.Manifest, old.Manifest) {
			a.Baseline = taken
			a.shipped, err = entriesOf(shipped)
		}
		return changes, err
	})
	if err != nil {
		return nil, err
	}
	published.Conflicts, published.Notes = conflicts, notes
	return published, nil
}

// soundChanges keeps the changes that pass the check beside the organisation's edits, and says why each other does not.
func (s *Service) soundChanges(ctx context.Context, c *Catalog, changes []catalog.Entry) (sound []catalog.Entry, held map[string]string, err error) {
	if err := c.CheckChanges(ctx, changes); !problem.IsRefusal(err) {
		return changes, nil, err
	}
	// One change may need another, so go round until no more pass.
	for waiting := changes; ; {
		var still []catalog.Entry
		held = map[string]string{}
		for _, change := range waiting {
			switch err := registry.New(c.Snapshot().With(sound...), s.plugins).CheckChanges(ctx, []catalog.Entry{change}); {
			case err == nil:
				sound = append(sound, change)
			case problem.IsRefusal(err):
				still, held[change.Key] = append(still, change), problem.From(err)[0].Message
			default:
				return nil, nil, err
			}
		}
		if len(still) == len(waiting) {
			return sound, held, nil
		}
		waiting = still
	}
}
