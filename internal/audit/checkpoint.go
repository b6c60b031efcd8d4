package audit

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/mod/sumdb/note"
	"golang.org/x/mod/sumdb/tlog"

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
	c, err := parseCheckpoint(data)
	if err != nil {
		return nil, err
	}
	verifier, err := note.NewVerifier(c.Key)
	if err == nil {
		_, err = note.Open([]byte(c.Signed), note.VerifierList(verifier))
	}
	if err != nil {
		return nil, problem.New(problem.Mismatch, "the checkpoint's signature does not hold").
			WithHint("it was edited or cut short after it was signed; get another copy")
	}
	if trusted == "" || strings.TrimSpace(trusted) == c.Key {
		return c, nil
	}
	if _, err := note.NewVerifier(strings.TrimSpace(trusted)); err != nil {
		// Not quoted, in case it is the private key.
		return nil, problem.New(problem.Invalid, "the trusted key is not a public key").WithHint("it is one line, NAME+HASH+KEY, as in a checkpoint's fifth line")
	}
	return nil, problem.New(problem.Mismatch, "the checkpoint was signed by %s, and not by the trusted key %s", c.Key, strings.TrimSpace(trusted))
}

// parseCheckpoint finds the checkpoint in a file, which may be a whole mail or what --format json wrote.
func parseCheckpoint(data []byte) (*Checkpoint, error) {
	var asJSON struct{ Signed string }
	if json.Unmarshal(asUTF8(data), &asJSON) == nil {
		data = []byte(asJSON.Signed)
	}
	lines := textLines(data)
	start := slices.Index(lines, checkpointTitle)
	if start < 0 {
		return nil, problem.New(problem.Syntax, "this is not a checkpoint that this engine can read").
			WithHint("one starts with %q; `engine audit checkpoint` writes it", checkpointTitle)
	}
	if lines = lines[start+1:]; slices.Contains(lines, checkpointTitle) {
		return nil, problem.New(problem.Invalid, "the file holds more than one checkpoint").WithHint("keep each in a file of its own")
	}
	damaged := problem.New(problem.Mismatch, "the checkpoint is damaged").WithHint("get another copy; send it as an attachment")
	// Mail may wrap the signature's line, and a change of code page may spoil the dash that starts it.
	words := strings.Fields(strings.Join(lines, " "))
	if len(words) < 7 {
		return nil, damaged
	}
	size, badSize := strconv.ParseInt(words[0], 10, 64)
	root, badRoot := tlog.ParseHash(words[1])
	when, badTime := time.Parse(time.RFC3339, words[2])
	if errors.Join(badSize, badRoot, badTime) != nil || size < 0 {
		return nil, damaged
	}
	c := &Checkpoint{Size: size, Root: root, Time: when, Key: words[3]}
	c.Signed = fmt.Sprintf("%s\n— %s %s\n", c.text(), words[5], words[6])
	return c, nil
}
