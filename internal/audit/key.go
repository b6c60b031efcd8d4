package audit

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"golang.org/x/mod/sumdb/note"

	"github.com/costwright/costwright/engine/problem"
)

// Key signs checkpoints. It lives in a file of two lines, the private key and then the public one, and never in
// the database: whoever can rewrite the log must not be able to sign for it.
type Key struct {
	signer note.Signer
	public string
}

// Public returns the key that checks this one's signatures. It is one line of text, and no secret.
func (k *Key) Public() string { return k.public }

// EnsureKey reads the key at path, first making a new Ed25519 key there if there is no file.
func EnsureKey(path string) (key *Key, created bool, err error) {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		err = writeKey(path)
		if created = err == nil; !created && !errors.Is(err, fs.ErrExist) {
			return nil, false, problem.New(problem.Unavailable, "cannot create the signing key %s: %v", path, err).
				WithHint("choose a folder that you may write to")
		}
	}
	key, err = ReadKey(path)
	return key, created, err
}

// writeKey links a finished file into place, so that of two racing processes both end up with the same whole key.
func writeKey(path string) error {
	private, public, err := note.GenerateKey(rand.Reader, "costwright")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".key-*") // with mode 0600
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.WriteString(private + "\n" + public + "\n")
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Link(file.Name(), path)
}

// ReadKey reads a signing key, and refuses one that other users can read.
func ReadKey(path string) (*Key, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, problem.New(problem.NotFound, "there is no signing key at %s", path)
	}
	if err != nil {
		return nil, problem.New(problem.Unavailable, "cannot read the signing key: %v", err)
	}
	key, ok := parseKey(textLines(data))
	if !ok {
		return nil, problem.New(problem.Invalid, "%s is not a signing key", path).
			WithHint("name the file that `engine audit checkpoint` made, or a new path to make another")
	}
	if info, err := os.Stat(path); err == nil && info.Mode().Perm()&0o077 != 0 && runtime.GOOS != "windows" {
		return nil, problem.New(problem.Invalid, "other users can read the signing key %s", path).WithHint("run chmod 600 on it")
	}
	return key, nil
}

func parseKey(lines []string) (*Key, bool) {
	if len(lines) != 2 {
		return nil, false
	}
	signer, badPrivate := note.NewSigner(lines[0])
	verifier, badPublic := note.NewVerifier(lines[1])
	return &Key{signer, lines[1]}, badPrivate == nil && badPublic == nil && signer.KeyHash() == verifier.KeyHash()
}
