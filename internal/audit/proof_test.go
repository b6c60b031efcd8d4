package audit_test

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/pgtest"
)

func newKey(t *testing.T) *audit.Key {
	t.Helper()
	key, _, err := audit.EnsureKey(filepath.Join(t.TempDir(), "key"))
	must(t, err)
	return key
}

// The proofs are checked by tlog, so this also holds our roots and stored hashes to RFC 6962.
func TestEveryRecordOfEverySmallTreeIsProved(t *testing.T) {
	key := newKey(t)
	pgtest.Both(t, func(t *testing.T, location string) {
		ctx, log := t.Context(), openLog(t, location)
		var records []*audit.Record
		var checkpoints []*audit.Checkpoint
		for n := range 19 {
			c, err := log.Checkpoint(ctx, key)
			must(t, err)
			checkpoints, records = append(checkpoints, c), append(records, sample(n))
			must(t, log.Append(ctx, records[n]))
		}
		for size, c := range checkpoints {
			_, err := log.Verify(ctx, audit.VerifyOptions{Checkpoint: c})
			must(t, err)
			_, err = log.Prove(ctx, records[size], c)
			wantProblem(t, err, problem.Invalid, "after the checkpoint")
			for _, r := range records[:size] {
				proof, err := log.Prove(ctx, r, c)
				must(t, err)
				if read, err := c.Check(r.Bytes, proof); err != nil || read.ID != r.ID {
					t.Fatalf("record %d of %d: %v", r.Index, size, err)
				}
				_, err = c.Check(bytes.Replace(r.Bytes, []byte(".50}"), []byte(".51}"), 1), proof)
				wantProblem(t, err, problem.Mismatch, "not one that the checkpoint signs")
				for i := range proof {
					flipped := slices.Clone(proof)
					flipped[i][0] ^= 1
					_, err = c.Check(r.Bytes, flipped)
					wantProblem(t, err, problem.Mismatch, "not one that the checkpoint signs")
				}
			}
		}
	})
}

func TestOpenCheckpoint(t *testing.T) {
	key, other, log := newKey(t), newKey(t), openLog(t, filepath.Join(t.TempDir(), "log.db"))
	fill(t, log, 3)
	c, err := log.Checkpoint(t.Context(), key)
	must(t, err)
	windows := strings.ReplaceAll(c.Signed, "\n", "\r\n")
	powerShell, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
	must(t, err)
	for _, saved := range []string{c.Signed, "\uFEFF" + windows, powerShell, strings.TrimSpace(c.Signed), strings.Replace(c.Signed, "—", "\x97", 1)} {
		for _, trusted := range []string{"", key.Public() + "\n"} {
			if read, err := audit.OpenCheckpoint([]byte(saved), trusted); err != nil || *read != *c {
				t.Errorf("%q read as %+v, %v", saved, read, err)
			}
		}
	}
	for _, bad := range []struct {
		text, trusted string
		code          problem.Code
		says          string
	}{
		{c.Signed, other.Public(), problem.Mismatch, "not by the trusted key"},
		{c.Signed, "key.txt", problem.Invalid, "not a public key"},
		{strings.Replace(c.Signed, "\n3\n", "\n2\n", 1), "", problem.Mismatch, "signature does not hold"},
		{strings.Replace(c.Signed, key.Public(), other.Public(), 1), other.Public(), problem.Mismatch, "signature does not hold"},
		{strings.Split(c.Signed, "\n\n")[0], "", problem.Mismatch, "damaged"},
		{c.Signed[:50], "", problem.Mismatch, "damaged"},
		{"", "", problem.Syntax, "not a checkpoint"},
	} {
		_, err := audit.OpenCheckpoint([]byte(bad.text), bad.trusted)
		wantProblem(t, err, bad.code, bad.says)
	}
}

func TestAKeyIsMadeOnceAndKeptPrivate(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "key")
	_, err := audit.ReadKey(path)
	wantProblem(t, err, problem.NotFound, "no signing key")
	var racers sync.WaitGroup
	publics, makers := make([]string, 8), make(chan bool, 8)
	for i := range publics {
		racers.Go(func() {
			key, created, err := audit.EnsureKey(path)
			if err != nil {
				t.Error(err)
				return
			}
			if publics[i] = key.Public(); created {
				makers <- true
			}
		})
	}
	racers.Wait()
	if files, _ := os.ReadDir(filepath.Dir(path)); len(slices.Compact(publics)) != 1 || len(makers) != 1 || len(files) != 1 {
		t.Errorf("%d made a key; the keys are %v, and the files %v", len(makers), publics, files)
	}
	if runtime.GOOS != "windows" {
		must(t, os.Chmod(path, 0o644))
		_, err = audit.ReadKey(path)
		wantProblem(t, err, problem.Invalid, "chmod 600")
	}
	must(t, os.WriteFile(path, []byte(publics[0]), 0o600))
	_, _, err = audit.EnsureKey(path)
	wantProblem(t, err, problem.Invalid, "not a signing key")
}
