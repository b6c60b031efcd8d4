package service

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/store"
)

// ShowCatalogRequest asks for the whole catalog (no key), a kind such as prices, an entry or a value.
type ShowCatalogRequest struct {
	Key string `json:"key,omitempty"`
	At
}

// CatalogView is part of one revision.
type CatalogView struct {
	Revision store.Revision `json:"revision"`
	Tags     []string       `json:"tags,omitempty"`
	// Proposal is the one laid over the revision, if any.
	Proposal string `json:"proposal,omitempty"`
	// Review says whether review is on now.
	Review bool   `json:"review"`
	Key    string `json:"key,omitempty"`
	// Entries lists the keys of the whole catalog, or of a kind.
	Entries []string `json:"entries,omitempty"`
	// Values holds an entry's values, the one value, or all prices.
	Values []catalog.Value `json:"values,omitempty"`
	// File is an entry as YAML, ready to edit and publish.
	File string `json:"file,omitempty"`
	// SetBy is the revision that last changed the entry or value. It is absent while a proposal is tried.
	SetBy *store.Revision `json:"set_by,omitempty"`
}

// ShowCatalog shows what a revision holds under a key.
func (s *Service) ShowCatalog(ctx context.Context, request ShowCatalogRequest) (*CatalogView, error) {
	c, err := s.Catalog(ctx, request.At)
	if err != nil {
		return nil, err
	}
	tags, err := s.Tags(ctx, TagsRequest{})
	if err != nil {
		return nil, err
	}
	view := &CatalogView{Revision: c.Revision, Tags: tags.of(c.Revision.Number), Key: strings.TrimSpace(request.Key)}
	if view.Review, err = store.Reviewing(ctx, s.db); err != nil {
		return nil, err
	}
	if !strings.Contains(view.Key, ".") {
		err = view.list(c.Snapshot())
	} else {
		err = view.describe(c.Snapshot())
	}
	if err != nil {
		return nil, err
	}
	if c.Trial != nil {
		view.Proposal = c.Trial.Proposal
	} else if strings.Contains(view.Key, ".") {
		changes, err := s.changesOf(ctx, c, view.Key, 1)
		if err != nil {
			return nil, err
		}
		view.SetBy = &changes[0]
	}
	return view, nil
}

func (v *CatalogView) list(snapshot *catalog.Snapshot) error {
	kinds := []string{catalog.Bases, catalog.Indices, catalog.Methods, catalog.Parts, catalog.Plugins, catalog.Prices}
	if v.Key != "" && !slices.Contains(kinds, v.Key) {
		return problem.Unknown("catalog key", v.Key, slices.AppendSeq(kinds, maps.Keys(snapshot.Manifest())))
	}
	for _, key := range slices.Sorted(maps.Keys(snapshot.Manifest())) {
		if !strings.HasPrefix(key, v.Key) {
			continue
		}
		if v.Entries = append(v.Entries, key); v.Key == catalog.Prices {
			value, err := snapshot.Value(key)
			if err != nil {
				return err
			}
			v.Values = append(v.Values, *value)
		}
	}
	return nil
}

func (v *CatalogView) describe(snapshot *catalog.Snapshot) error {
	if !snapshot.Has(v.Key) {
		value, err := snapshot.Value(v.Key)
		if err == nil {
			v.Values = []catalog.Value{*value}
		}
		return err
	}
	entry, err := snapshot.Entry(v.Key)
	if err != nil {
		return err
	}
	file, err := entry.Document.YAML()
	if err != nil {
		return err
	}
	v.File = string(file)
	v.Values, err = snapshot.Values(v.Key)
	return err
}

// DiffRequest compares two states of the catalog.
type DiffRequest struct {
	From At `json:"from"`
	To   At `json:"to"`
}

// CatalogDiff is what differs between two states of the catalog.
type CatalogDiff struct {
	From        int64                `json:"from"`
	To          int64                `json:"to"`
	Differences []catalog.Difference `json:"differences"`
}

// Diff compares two states of the catalog.
func (s *Service) Diff(ctx context.Context, request DiffRequest) (*CatalogDiff, error) {
	from, err := s.Catalog(ctx, request.From)
	if err != nil {
		return nil, err
	}
	to, err := s.Catalog(ctx, request.To)
	if err != nil {
		return nil, err
	}
	differences, err := from.Snapshot().Diff(to.Snapshot())
	if err != nil {
		return nil, err
	}
	return &CatalogDiff{From: from.Revision.Number, To: to.Revision.Number, Differences: differences}, nil
}

// ExportCatalogRequest chooses what to export.
type ExportCatalogRequest struct{ At }

// ExportedCatalog is a catalog as files, which publish to the same digest.
type ExportedCatalog struct {
	Revision int64          `json:"revision"`
	Digest   string         `json:"digest"`
	Files    []catalog.File `json:"files"`
}

// ExportCatalog writes a state of the catalog as files.
func (s *Service) ExportCatalog(ctx context.Context, request ExportCatalogRequest) (*ExportedCatalog, error) {
	c, err := s.Catalog(ctx, request.At)
	if err != nil {
		return nil, err
	}
	files, err := c.Snapshot().Export()
	if err != nil {
		return nil, err
	}
	return &ExportedCatalog{Revision: c.Revision.Number, Digest: c.Snapshot().Manifest().Digest(), Files: files}, nil
}
