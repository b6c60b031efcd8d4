package catalog

import (
	"embed"
	"errors"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/costwright/costwright/engine/document"
)

//go:embed data
var data embed.FS

// Shipped is the catalog that comes with this release. It seeds an empty database.
func Shipped() *Snapshot { return shipped() }

var shipped = sync.OnceValue(func() *Snapshot {
	files, err := Files(data, "data")
	if err != nil {
		panic(err)
	}
	entries, err := ReadFiles(files)
	if err != nil {
		panic(err)
	}
	return NewSnapshot(nil, nil).With(entries...)
})

// Files reads every YAML and JSON file below a folder, but for hidden ones.
func Files(fsys fs.FS, folder string) ([]File, error) {
	var files []File
	err := fs.WalkDir(fsys, folder, func(name string, entry fs.DirEntry, err error) error {
		hidden := err == nil && name != folder && strings.HasPrefix(entry.Name(), ".")
		switch {
		case err != nil:
			return err
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden || entry.IsDir() || !slices.Contains([]string{".yaml", ".yml", ".json"}, strings.ToLower(path.Ext(name))):
			return nil
		}
		file, err := fsys.Open(name)
		if err != nil {
			return err
		}
		// One byte past the limit is enough for ReadFile to refuse the file.
		content, err := io.ReadAll(io.LimitReader(file, document.MaxBytes+1))
		files = append(files, File{name, content})
		return errors.Join(err, file.Close())
	})
	return files, err
}
