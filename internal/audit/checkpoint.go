package audit

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"golang.org/x/mod/sumdb/note"
	"golang.org/x/mod/sumdb/tlog"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/costwright/costwright/engine/problem"
)

// checkpointTitle is the first line of a checkpoint, and states its format.
const checkpointTitle = "costwright audit checkpoint v1"

// Checkpoint is a signed statement that the log had Size records, whose tree had this Root.
// Whoever keeps one outside the database can later tell if any of those records was changed or removed.
type Checkpoint struct {
	Size int64     `json:"size"`
	Root tlog.Hash `json:"root"`
	Time time.Time `json:"time"`
	// Key is the public key that signed it, as Key.Public gives it.
	Key string `json:"key"`
	// Signed is the checkpoint as a file holds it: a signed note, in the format of Go's checksum database.
	Signed string `json:"signed"`
}

// Checkpoint signs the log's present head. It does not check the records beneath it; Verify does.
func (l *Log) Checkpoint(ctx context.Context, key *Key) (*Checkpoint, error) {
	head, err := l.db.LogHead(ctx)
	if err != nil {
		return nil, err
	}
	t, err := treeAt(head)
	if err != nil {
		return nil, err
	}
	c := &Checkpoint{Size: t.size, Root: t.root(), Time: time.Now().UTC().Truncate(time.Second), Key: key.Public()}
	signed, err := note.Sign(&note.Note{Text: c.text()}, key.signer)
	c.Signed = string(signed)
	return c, err
}

func (c *Checkpoint) text() string {
	return fmt.Sprintf("%s\n%d\n%s\n%s\n%s\n", checkpointTitle, c.Size, c.Root, c.Time.Format(time.RFC3339), c.Key)
}

// OpenCheckpoint reads a checkpoint and checks its signature. If trusted is not empty, that public key must be the
// signer. Otherwise the signature shows only that the holder of Checkpoint.Key, whoever that is, wrote it.
func OpenCheckpoint(data []byte, trusted string) (*Checkpoint, error) {
	lines := textLines(data)
	c, err := parseCheckpoint(lines)
	if err != nil {
		return nil, err
	}
	// The signature line starts with an em dash, the one character that a change of code page can spoil.
	if _, signature, ok := strings.Cut(lines[len(lines)-1], " "); ok {
		lines[len(lines)-1] = "— " + signature
	}
	c.Signed = strings.Join(lines, "\n") + "\n"
	verifier, err := note.NewVerifier(c.Key)
	if err == nil {
		_, err = note.Open([]byte(c.Signed), note.VerifierList(verifier))
	}
	if err != nil {
		return nil, problem.New(problem.Mismatch, "the checkpoint's signature does not hold").
			WithHint("it was edited or cut short after it was signed; get another copy")
	}
	if trusted = strings.TrimSpace(trusted); trusted == "" || trusted == c.Key {
		return c, nil
	}
	if _, err := note.NewVerifier(trusted); err != nil {
		// Not quoted, in case it is the private key.
		return nil, problem.New(problem.Invalid, "the trusted key is not a public key").WithHint("it is one line, NAME+HASH+KEY, as in a checkpoint's fifth line")
	}
	return nil, problem.New(problem.Mismatch, "the checkpoint was signed by %s, and not by the trusted key %s", c.Key, trusted)
}

func parseCheckpoint(lines []string) (*Checkpoint, error) {
	if lines[0] != checkpointTitle {
		return nil, problem.New(problem.Syntax, "this is not a checkpoint that this engine can read").
			WithHint("one starts with %q; `engine audit checkpoint` writes it, as UTF-8 text", checkpointTitle)
	}
	damaged := problem.New(problem.Mismatch, "the checkpoint is damaged").WithHint("get another copy")
	if len(lines) < 5 {
		return nil, damaged
	}
	size, badSize := strconv.ParseInt(lines[1], 10, 64)
	root, badRoot := tlog.ParseHash(lines[2])
	when, badTime := time.Parse(time.RFC3339, lines[3])
	if errors.Join(badSize, badRoot, badTime) != nil || size < 0 {
		return nil, damaged
	}
	return &Checkpoint{Size: size, Root: root, Time: when, Key: lines[4]}, nil
}

// textLines splits a small file into lines, undoing what editors, mail and PowerShell's > do to it.
func textLines(data []byte) []string {
	if decoded, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data); err == nil {
		data = decoded
	}
	lines := strings.Split(strings.TrimSpace(string(data)), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return lines
}
