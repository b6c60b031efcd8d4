package service

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/equipment"
	"github.com/costwright/costwright/internal/table"
)

// readEstimate reads an estimate in any of the forms that users keep one in. The content tells which; the file's name
// only chooses whose error to give when it is none of them. The catalog may be nil.
func readEstimate(ctx context.Context, file string, data []byte, c *Catalog) (estimate *engine.Estimate, err error) {
	isTable := table.IsWorkbook(data) || slices.Contains([]string{".csv", ".tsv", ".xlsx"}, strings.ToLower(path.Ext(file)))
	if !table.IsWorkbook(data) {
		if estimate, err = engine.ReadEstimate(file, data); estimate != nil && len(estimate.Units)+len(estimate.Flows) > 0 {
			return estimate, err
		}
	}
	list, listErr := equipment.Open(ctx, file, data)
	switch {
	case !isTable && (listErr != nil || !list.Found):
		return estimate, err
	case listErr != nil:
		return nil, listErr
	case c == nil:
		return list.Read(nil)
	}
	return list.Read(c)
}
