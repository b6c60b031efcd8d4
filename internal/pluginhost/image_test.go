//go:build unix

package pluginhost

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const (
	installed = "#!/bin/sh\necho installed\n"
	swapped   = "#!/bin/sh\necho swapped\n"
)

func hostWith(t *testing.T, program string) (*Host, Binary) {
	t.Helper()
	h := New(Options{Dir: t.TempDir()})
	binary, err := h.store(strings.NewReader(program))
	if err != nil {
		t.Fatal(err)
	}
	return h, binary
}

func expectInstalled(t *testing.T, loaded *image) {
	t.Helper()
	command := exec.Command(loaded.path)
	command.ExtraFiles = []*os.File{loaded.file}
	if output, err := command.Output(); err != nil || string(output) != "installed\n" {
		t.Errorf("the image printed %q: %v", output, err)
	}
}

func TestChangeAfterTheCheckDoesNotReachWhatRuns(t *testing.T) {
	h, binary := hostWith(t, installed)
	loaded, err := h.load(binary.SHA256)
	if err := errors.Join(err, os.WriteFile(binary.Path, []byte(swapped), 0o600)); err != nil {
		t.Fatal(err)
	}
	defer loaded.discard()
	if loaded.file != nil {
		if _, err := loaded.file.WriteAt([]byte(swapped), 0); err == nil {
			t.Error("the sealed image took a write")
		}
	}
	expectInstalled(t, loaded)
}

func TestPrivateImageIsCheckedAndClearedAway(t *testing.T) {
	h, binary := hostWith(t, installed)
	scratch := t.TempDir()
	t.Setenv("TMPDIR", scratch)
	check := func(copied io.Reader) error { return h.expect(binary.SHA256, copied) }
	if _, err := privateImage(strings.NewReader(swapped), check); err == nil || asFault(err).state != Altered {
		t.Errorf("another program passed the check: %v", err)
	}
	loaded, err := privateImage(strings.NewReader(installed), check)
	if err != nil {
		t.Fatal(err)
	}
	expectInstalled(t, loaded)
	loaded.discard()
	if left, err := os.ReadDir(scratch); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v %v", left, err)
	}
}

func TestOnlyADigestNamesAFile(t *testing.T) {
	h, binary := hostWith(t, installed)
	for _, digest := range []string{
		"", ".", binary.Path, "./" + binary.SHA256, "../" + filepath.Base(h.options.Dir) + "/" + binary.SHA256,
		binary.SHA256 + "\n", strings.ToUpper(binary.SHA256), binary.SHA256[:12],
	} {
		if _, err := h.load(digest); err == nil || !strings.Contains(err.Error(), "is not a SHA-256") {
			t.Errorf("%q: %v", digest, err)
		}
	}
	t.Chdir(h.options.Dir)
	if _, err := New(Options{}).load(binary.SHA256); err == nil {
		t.Error("with no plugin folder, the working folder was used")
	}
}
