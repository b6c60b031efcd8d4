package pluginhost

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
)

// image is a copy of a binary, taken out of the plugin folder's reach before it is checked. The copy is what runs.
type image struct {
	path string
	// file, if set, must be the process's first extra file, which path then names.
	file *os.File
	// discard is called once the process has gone.
	discard func()
}

// load gives the image of the binary with a digest.
func (h *Host) load(digest string) (*image, error) {
	source, err := h.open(digest)
	if err != nil {
		return nil, err
	}
	defer source.Close()
	content, check := io.LimitReader(source, largestBinary+1), func(copied io.Reader) error { return h.expect(digest, copied) }
	sealed, err := sealedImage(content, check)
	if errors.Is(err, errors.ErrUnsupported) {
		return privateImage(content, check)
	}
	return sealed, err
}

// privateImage is a read-only file in a new folder that only this user can enter.
func privateImage(content io.Reader, check func(io.Reader) error) (*image, error) {
	folder, err := os.MkdirTemp("", "costwright-plugin-")
	if err != nil {
		return nil, err
	}
	path := filepath.Join(folder, "plugin")
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	copied := &image{path: path, discard: func() { os.RemoveAll(folder) }}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o500)
	if err == nil {
		err = errors.Join(check(io.TeeReader(content, file)), file.Close())
	}
	if err != nil {
		copied.discard()
		return nil, err
	}
	return copied, nil
}
