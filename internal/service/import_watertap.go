package service

import (
	"context"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/internal/watertap"
)

// ImportWaterTAPRequest holds WaterTAP's unit files and case studies. A file's name says what it is of.
type ImportWaterTAPRequest struct {
	Files  []catalog.File `json:"files"`
	Reason string         `json:"reason"`
	Terms
}

// ImportedWaterTAP is what an import did or, in a dry run, would do.
type ImportedWaterTAP struct {
	Published
	Files []watertap.Report `json:"files"`
	// CatalogFiles holds the changed entries, in a dry run.
	CatalogFiles []catalog.File `json:"catalog_files,omitempty"`
}

// ImportWaterTAP makes one revision of the files' values, or none if any file is refused.
func (s *Service) ImportWaterTAP(ctx context.Context, request ImportWaterTAPRequest) (*ImportedWaterTAP, error) {
	var imported ImportedWaterTAP
	var entries []catalog.Entry
	published, err := s.commit(ctx, "import-watertap", request.Reason, request.Terms, func(parent *Catalog) (_ []catalog.Entry, err error) {
		if entries, imported.Files, err = watertap.Import(parent.Snapshot(), request.Files); err != nil {
			return nil, err
		}
		entries, err = parent.Snapshot().KeepExamples(entries)
		return entries, err
	})
	if err != nil {
		return nil, err
	}
	if imported.Published = *published; !request.DryRun {
		return &imported, nil
	}
	for _, entry := range entries {
		data, err := entry.Document.YAML()
		if err != nil {
			return nil, err
		}
		imported.CatalogFiles = append(imported.CatalogFiles, catalog.File{Name: entry.Key + ".yaml", Data: data})
	}
	return &imported, nil
}
