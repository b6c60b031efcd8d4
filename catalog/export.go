package catalog

import (
	"maps"
	"slices"

	"github.com/costwright/costwright/engine/document"
)

// Export writes the snapshot as files, named with slashes: one for each entry, and one for all prices.
// ReadFiles reads them back to the same digest.
func (s *Snapshot) Export() ([]File, error) {
	var files []File
	var prices []document.Field
	add := func(name string, root *document.Node) error {
		data, err := root.YAML()
		files = append(files, File{name + ".yaml", data})
		return err
	}
	for _, key := range slices.Sorted(maps.Keys(s.manifest)) {
		entry, err := s.Entry(key)
		if err != nil {
			return nil, err
		}
		if kind, name := SplitKey(key); kind == Prices {
			prices = append(prices, entry.Document.Get(Prices).Entries()...)
		} else if err := add(kind+"/"+name, entry.Document); err != nil {
			return nil, err
		}
	}
	if len(prices) == 0 {
		return files, nil
	}
	err := add(Prices, (*document.Node)(nil).With(&document.Node{Kind: document.Mapping, Fields: prices}, Prices))
	return files, err
}
