package audit

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
)

const (
	// BundleFormat is the version of the bundles that this build writes.
	BundleFormat = 1
	// MaxBundleBytes is the size of the largest bundle.
	MaxBundleBytes = 256 << 20
)

// Bundle is one record with all that is needed to check and recompute it away from the database.
// The record and the entries were hashed without white space, so a bundle may be laid out in any way.
type Bundle struct {
	Format int `json:"costwright_bundle"`
	// ID is the record's, or that of a row within it.
	ID     string          `json:"id"`
	Record json.RawMessage `json:"record"`
	Proof  Proof           `json:"proof"`
	// Checkpoint is the signed text.
	Checkpoint string `json:"checkpoint"`
	// Manifest is that of the record's whole revision. Entries holds, by key, those that the record used.
	Manifest catalog.Manifest           `json:"manifest"`
	Entries  map[string]json.RawMessage `json:"entries"`
}

// Evidence is the content of a bundle whose every part has been tied to the checkpoint's signature.
type Evidence struct {
	Record     *Record
	Checkpoint *Checkpoint
	// Catalog is the record's revision. Asking it for an entry that the bundle lacks is a problem.Mismatch.
	Catalog *catalog.Snapshot
}

// Check follows the chain from the signature to the tree, the record, the manifest and each entry.
// For trusted, see OpenCheckpoint.
func (b *Bundle) Check(trusted string) (*Evidence, error) {
	checkpoint, err := OpenCheckpoint([]byte(b.Checkpoint), trusted)
	if problem.Has(err, problem.Syntax) {
		return nil, changedBundle("the bundle's checkpoint is damaged")
	}
	if err != nil {
		return nil, err
	}
	record, err := checkpoint.Check(compact(b.Record), b.Proof)
	if problem.Has(err, problem.Mismatch) {
		record, err = checkpoint.Check(respell(compact(b.Record)), b.Proof)
	}
	if err != nil {
		return nil, err
	}
	if err := b.checkManifest(record); err != nil {
		return nil, err
	}
	bodies := map[string][]byte{}
	for _, key := range slices.Sorted(maps.Keys(b.Entries)) {
		body := compact(b.Entries[key])
		if EntryDigest(body) != b.Manifest[key] {
			body = respell(body)
		}
		if EntryDigest(body) != b.Manifest[key] {
			return nil, changedBundle("the bundle's entry %s is not the one in catalog revision %d", problem.Shorten(key), record.Catalog.Revision)
		}
		bodies[b.Manifest[key]] = body
	}
	load := func(digest string) ([]byte, error) {
		if body, ok := bodies[digest]; ok {
			return body, nil
		}
		return nil, changedBundle("the bundle lacks the catalog entry %s, which the record needs", b.keyOf(digest))
	}
	return &Evidence{Record: record, Checkpoint: checkpoint, Catalog: catalog.NewSnapshot(b.Manifest, load)}, nil
}

var (
	digestForm = regexp.MustCompile(`^[0-9a-f]{64}$`)
	keyForm    = regexp.MustCompile(`^[^\n]+$`)
)

func (b *Bundle) checkManifest(record *Record) error {
	for key, digest := range b.Manifest {
		// The digest is taken of lines, so a line break could hide one entry inside another.
		if !digestForm.MatchString(digest) || !keyForm.MatchString(key) {
			return changedBundle("the bundle's manifest is damaged at %q", problem.Shorten(key))
		}
	}
	if record.Catalog == (Catalog{}) && len(b.Manifest) == 0 || b.Manifest.Digest() == record.Catalog.Digest {
		return nil
	}
	return changedBundle("the bundle's manifest is not that of catalog revision %d, which the record names", record.Catalog.Revision)
}

func (b *Bundle) keyOf(digest string) string {
	for key, listed := range b.Manifest {
		if listed == digest {
			return key
		}
	}
	return digest
}

// EntryDigest is the digest under which a catalog entry with this body is stored.
func EntryDigest(body []byte) string { return fmt.Sprintf("%x", sha256.Sum256(body)) }

// compact takes the white space out of JSON. Anything else becomes empty, and so fails its hash.
func compact(data []byte) []byte {
	var out bytes.Buffer
	if json.Compact(&out, data) != nil {
		return nil
	}
	return out.Bytes()
}

// spelled matches what JSON lets a writer spell in several ways: strings, and numbers that are not plainly whole.
var spelled = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|-?\d+[.eE][-+.\deE]*`)

// respell writes those as the engine does, which recovers the hashed bytes after jq or a script has saved them again.
func respell(data []byte) []byte {
	return spelled.ReplaceAllFunc(data, func(token []byte) []byte {
		var value any
		if json.Unmarshal(token, &value) != nil {
			return token
		}
		spelling, _ := json.Marshal(value) // a string or a finite number always marshals
		return spelling
	})
}

func changedBundle(format string, args ...any) error {
	return problem.New(problem.Mismatch, format, args...).WithHint("it was changed after it was exported; get another copy")
}
