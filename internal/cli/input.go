package cli

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
)

// readFile reads a file, or standard input for "-". It stops one byte past the limit on a document, which is enough
// for the reader to refuse it.
func (a *app) readFile(path string) (catalog.File, error) {
	name, source := "<stdin>", a.stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return catalog.File{}, fileProblem("read", path, err)
		}
		defer file.Close()
		name, source = path, file
	}
	data, err := io.ReadAll(io.LimitReader(source, document.MaxBytes+1))
	if err != nil {
		return catalog.File{}, fileProblem("read", name, err)
	}
	return catalog.File{Name: name, Data: data}, nil
}

// readFiles reads files, and the YAML and JSON files below folders.
func (a *app) readFiles(paths []string) ([]catalog.File, error) {
	var files []catalog.File
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			file, err := a.readFile(path)
			if err != nil {
				return nil, err
			}
			files = append(files, file)
			continue
		}
		found, err := catalog.Files(os.DirFS(path), ".")
		if err != nil {
			return nil, fileProblem("read", path, err)
		}
		if len(found) == 0 {
			return nil, problem.New(problem.NotFound, "the folder %s holds no .yaml, .yml or .json file", path).WithHint("check the path")
		}
		for _, file := range found {
			files = append(files, catalog.File{Name: filepath.Join(path, filepath.FromSlash(file.Name)), Data: file.Data})
		}
	}
	return files, nil
}

// fileProblem says why a path that the user gave cannot be used.
func fileProblem(verb, path string, err error) error {
	code := problem.Invalid
	if errors.Is(err, fs.ErrNotExist) {
		code = problem.NotFound
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return problem.New(code, "cannot %s %s: %v", verb, path, err).WithHint("check the path, and your rights to it")
}
