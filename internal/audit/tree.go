package audit

import (
	"crypto/sha256"
	"math/bits"
	"slices"

	"golang.org/x/mod/sumdb/tlog"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/store"
)

// tree is the right edge of the Merkle tree: enough to append to it and to give its root, in O(log n) memory.
type tree struct {
	size   int64
	latest int64
	// peaks are the roots of the complete subtrees, largest first: one for each bit that is set in size.
	peaks []tlog.Hash
}

func treeAt(head store.LogHead) (*tree, error) {
	if head.Size < 0 || len(head.Peaks) != bits.OnesCount64(uint64(head.Size))*tlog.HashSize {
		return nil, Altered("the audit log's head does not fit its size of %d records", head.Size)
	}
	t := &tree{size: head.Size, latest: head.Latest}
	for peak := range slices.Chunk(head.Peaks, tlog.HashSize) {
		t.peaks = append(t.peaks, tlog.Hash(peak))
	}
	return t, nil
}

func (t *tree) head() store.LogHead {
	head := store.LogHead{Size: t.size, Latest: t.latest, Peaks: make([]byte, 0, len(t.peaks)*tlog.HashSize)}
	for _, peak := range t.peaks {
		head.Peaks = append(head.Peaks, peak[:]...)
	}
	return head
}

// add appends a record, and returns its row with the hashes that tlog.StoredHashes would give.
func (t *tree) add(r *Record) store.LogRow {
	row := r.row(t.latest)
	hash := tlog.RecordHash(r.Bytes)
	row.Hashes = append(row.Hashes, hash[:]...)
	for n := t.size; n&1 == 1; n >>= 1 {
		last := len(t.peaks) - 1
		hash, t.peaks = tlog.NodeHash(t.peaks[last], hash), t.peaks[:last]
		row.Hashes = append(row.Hashes, hash[:]...)
	}
	t.peaks = append(t.peaks, hash)
	t.size++
	t.latest = max(t.latest, row.Time)
	return row
}

func (t *tree) root() tlog.Hash {
	if t.size == 0 {
		return sha256.Sum256(nil)
	}
	root := t.peaks[len(t.peaks)-1]
	for _, peak := range slices.Backward(t.peaks[:len(t.peaks)-1]) {
		root = tlog.NodeHash(peak, root)
	}
	return root
}

// Altered reports a database that is not as it was written.
func Altered(format string, args ...any) *problem.Problem {
	return problem.New(problem.Mismatch, format, args...).
		WithHint("the database was changed from outside Costwright; keep a copy as evidence, and compare it with a backup")
}
