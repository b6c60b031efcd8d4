package catalog

import (
	"bytes"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
)

// Manifest maps each key in a catalog to its entry's digest.
type Manifest map[string]string

// Digest identifies the whole catalog by its content alone: the SHA-256 of a "digest key" line for each key, in order.
func (m Manifest) Digest() string {
	var lines bytes.Buffer
	for _, key := range slices.Sorted(maps.Keys(m)) {
		lines.WriteString(m[key] + " " + key + "\n")
	}
	return digestOf(lines.Bytes())
}

// Loader fetches the body of an entry by its digest.
type Loader func(digest string) ([]byte, error)

// Snapshot is one state of a catalog. It loads an entry when it is first needed, and is safe for concurrent use.
type Snapshot struct {
	manifest Manifest
	load     Loader
	// entries caches documents by digest. Snapshots derived from one another share it.
	entries *sync.Map
	// local holds entries given as documents, whose places point into their files.
	local map[string]*document.Node
}

// NewSnapshot makes the snapshot that a manifest describes.
func NewSnapshot(manifest Manifest, load Loader) *Snapshot {
	return &Snapshot{manifest: manifest, load: load, entries: &sync.Map{}}
}

// With returns the snapshot with entries added, replaced or, where Document is nil, removed. It checks nothing.
func (s *Snapshot) With(changes ...Entry) *Snapshot {
	changed := &Snapshot{manifest: Manifest{}, load: s.load, entries: s.entries, local: map[string]*document.Node{}}
	maps.Copy(changed.manifest, s.manifest)
	maps.Copy(changed.local, s.local)
	for _, change := range changes {
		if change.Document == nil {
			delete(changed.manifest, change.Key)
			delete(changed.local, change.Key)
		} else {
			changed.manifest[change.Key], changed.local[change.Key] = change.Digest(), change.Document
		}
	}
	return changed
}

// Manifest lists the snapshot's entries. The caller must not change it.
func (s *Snapshot) Manifest() Manifest { return s.manifest }

// Has reports whether there is an entry with the key.
func (s *Snapshot) Has(key string) bool { return s.manifest[key] != "" }

// Names lists the entries of one kind, in order.
func (s *Snapshot) Names(kind string) []string {
	var names []string
	for key := range s.manifest {
		if name, ok := strings.CutPrefix(key, kind+"."); ok {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// Entry returns the entry with the key, after making sure that what was loaded has the digest it was asked by.
func (s *Snapshot) Entry(key string) (Entry, error) {
	digest, ok := s.manifest[key]
	if !ok {
		return Entry{}, s.unknown(key)
	}
	if local, ok := s.local[key]; ok {
		return Entry{key, local}, nil
	}
	cached, _ := s.entries.Load(digest)
	if root, ok := cached.(*document.Node); ok {
		return Entry{key, root}, nil
	}
	body, err := s.load(digest)
	if err != nil {
		return Entry{}, err
	}
	root, err := document.ParseStored(body)
	if err != nil || digestOf(body) != digest {
		return Entry{}, problem.New(problem.Mismatch, "the stored catalog entry %s does not match its digest %s", key, digest).
			WithHint("run `engine audit verify`, and restore the database from a backup")
	}
	s.entries.Store(digest, root)
	return Entry{key, root}, nil
}

func (s *Snapshot) unknown(key string) *problem.Problem {
	kindName, name := SplitKey(key)
	for _, k := range kinds() {
		if k.name == kindName {
			return problem.Unknown(strings.Replace(k.header, "prices", "price", 1), name, s.Names(kindName))
		}
	}
	return problem.Unknown("catalog key", key, slices.Collect(maps.Keys(s.manifest)))
}
