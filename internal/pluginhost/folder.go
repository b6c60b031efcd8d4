package pluginhost

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"github.com/costwright/costwright/engine/problem"
)

const (
	largestBinary = 1 << 30
	noFolder      = "name the plugin folder with --plugin-dir or ENGINE_PLUGIN_DIR"
)

var digestText = regexp.MustCompile(`^[0-9a-f]{64}$`)

// open opens the binary that should have a digest. No other code turns a digest into a file to run.
func (h *Host) open(digest string) (*os.File, error) {
	missing := func(cure, format string, args ...any) error {
		return &fault{text: "is missing: " + fmt.Sprintf(format, args...), cure: cure, state: Missing}
	}
	if h.options.Dir == "" {
		return nil, missing(noFolder, "there is no plugin folder")
	}
	if !digestText.MatchString(digest) {
		return nil, missing(reinstall, "%q is not a SHA-256", clip(digest))
	}
	file, err := openRegular(filepath.Join(h.options.Dir, digest))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, missing("copy that file from the plugin folder where it was installed, or "+noFolder, "%s has no file %s", h.options.Dir, digest)
	case err != nil:
		return nil, missing("check the file, and your rights to it", "%v", err)
	}
	return file, nil
}

// openRegular looks first, since opening a named pipe would wait for ever.
func openRegular(path string) (*os.File, error) {
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, &fs.PathError{Op: "open", Path: path, Err: errors.New("it is not an ordinary file")}
	case info.Size() > largestBinary:
		return nil, &fs.PathError{Op: "open", Path: path, Err: errors.New("it is past the limit of 1 GB")}
	}
	return os.Open(path)
}

func digestOf(content io.Reader) (string, error) {
	hash := sha256.New()
	_, err := io.Copy(hash, io.LimitReader(content, largestBinary+1))
	return hex.EncodeToString(hash.Sum(nil)), err
}

// expect refuses content that does not have the digest.
func (h *Host) expect(digest string, content io.Reader) error {
	found, err := digestOf(content)
	if err != nil || found == digest {
		return err
	}
	return &fault{
		text: fmt.Sprintf("was altered after it was installed, so it was not run: %s now has the SHA-256 %s", filepath.Join(h.options.Dir, digest), found),
		cure: "find out who changed it, then restore that file or " + reinstall, state: Altered,
	}
}

func (h *Host) verify(digest string) error {
	file, err := h.open(digest)
	if err != nil {
		return err
	}
	defer file.Close()
	return h.expect(digest, file)
}

// Binary is a file in the plugin folder.
type Binary struct {
	SHA256, Path string
	// New is set if the folder had no file of that name before.
	New bool
}

// Add copies a program into the folder. It replaces an altered copy.
func (h *Host) Add(path string) (Binary, error) {
	if h.options.Dir == "" {
		return Binary{}, problem.New(problem.Missing, "there is no plugin folder").WithHint(noFolder)
	}
	source, err := openRegular(path)
	if err != nil {
		code := problem.Invalid
		if errors.Is(err, fs.ErrNotExist) {
			code = problem.NotFound
		}
		return Binary{}, problem.New(code, "cannot install %s: %v", path, errors.Unwrap(err)).WithHint("name the plugin's built program")
	}
	defer source.Close()
	binary, err := h.store(source)
	if err != nil {
		return Binary{}, problem.New(problem.Unavailable, "cannot copy %s into the plugin folder: %v", path, err).WithHint(noFolder)
	}
	return binary, nil
}

// store makes the file appear whole or not at all. A server may run as another user, so all may read it.
func (h *Host) store(source io.Reader) (Binary, error) {
	if err := os.MkdirAll(h.options.Dir, 0o755); err != nil {
		return Binary{}, err
	}
	draft, err := os.CreateTemp(h.options.Dir, ".installing-")
	if err != nil {
		return Binary{}, err
	}
	defer os.Remove(draft.Name())
	digest, err := digestOf(io.TeeReader(source, draft))
	if err := errors.Join(err, draft.Chmod(0o644), draft.Sync(), draft.Close()); err != nil {
		return Binary{}, err
	}
	binary := Binary{SHA256: digest, Path: filepath.Join(h.options.Dir, digest)}
	_, err = os.Lstat(binary.Path)
	binary.New = errors.Is(err, fs.ErrNotExist)
	return binary, os.Rename(draft.Name(), binary.Path)
}
