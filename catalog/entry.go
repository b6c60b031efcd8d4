// Package catalog holds the numbers and methods that estimates are costed against.
//
// A catalog is a set of entries, each named by a key such as methods.compressor and identified by the digest of its
// content. A Snapshot is one immutable state of it. The file format is described in docs/method-files.md.
package catalog

import (
	"crypto/sha256"
	"encoding/hex"
	"regexp"
	"strings"

	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
)

// The kinds of entry. A key is a kind, a dot and a name.
const (
	Methods = "methods"
	Parts   = "parts"
	Bases   = "bases"
	Prices  = "prices"
	Indices = "indices"
	Plugins = "plugins"
)

// kind is one sort of entry: the key that heads its file, and how to check it.
type kind struct {
	name, header string
	check        func(s *Snapshot, name string) error
}

// kinds is in the order in which a file's header is looked for.
func kinds() []kind {
	return []kind{
		{Methods, "method", checkMethod},
		{Parts, "part", checkPart},
		{Bases, "basis", checkBasis},
		{Indices, "index", checkIndex},
		{Prices, "prices", checkPrice},
		{Plugins, "plugin", checkPlugin},
	}
}

// Entry is one method, part, basis, price or index. Its document is a whole catalog file, and is never changed.
type Entry struct {
	Key string
	// Document is nil in a change that removes the entry.
	Document *document.Node
}

// Key joins a kind and a name.
func Key(kind, name string) string { return kind + "." + name }

// SplitKey gives a key's kind and name.
func SplitKey(key string) (kind, name string) {
	kind, name, _ = strings.Cut(key, ".")
	return kind, name
}

// Body is the bytes that are stored and hashed.
func (e Entry) Body() []byte { return e.Document.JSON() }

// Digest identifies the entry's content.
func (e Entry) Digest() string { return digestOf(e.Body()) }

func digestOf(body []byte) string {
	sum := sha256.Sum256(body)
	return hex.EncodeToString(sum[:])
}

var (
	entryName = regexp.MustCompile(`^[A-Za-z]\w*(\.\w+)*$`)
	flowName  = regexp.MustCompile(`^[A-Za-z][\w-]*$`)
)

const longestName = 100

// ReadFile reads the entries in a catalog file: one, or one for each price. It checks no more than their names.
func ReadFile(file string, data []byte) ([]Entry, error) {
	root, err := document.Parse(file, data)
	if err != nil {
		return nil, err
	}
	var headers []string
	for _, k := range kinds() {
		header := root.Get(k.header)
		headers = append(headers, k.header)
		switch {
		case header == nil:
		case k.name == Prices:
			return readPrices(root)
		case !entryName.MatchString(header.Text) || len(header.Text) > longestName:
			return nil, problem.New(problem.Invalid, "%q cannot name a %s", problem.Shorten(header.Text), k.header).At(header.Place()).
				WithHint("use up to %d letters, digits and _, with . between groups", longestName)
		default:
			return []Entry{{Key(k.name, header.Text), root.With(nil, "$schema")}}, nil
		}
	}
	return nil, problem.New(problem.Missing, "this is not a catalog file").At(root.Place()).
		WithHint("start it with one of the keys %s", strings.Join(headers, ", "))
}

// File is a catalog file's name and content.
type File struct {
	Name string `json:"name"`
	Data []byte `json:"data"`
}

// ReadFiles reads the entries in several files, and refuses two entries with one key.
func ReadFiles(files []File) ([]Entry, error) {
	var entries []Entry
	var problems problem.List
	origins := map[string]string{}
	for _, file := range files {
		read, err := ReadFile(file.Name, file.Data)
		problems.Add(err)
		for _, entry := range read {
			if first, repeated := origins[entry.Key]; repeated {
				problems.Add(problem.New(problem.Duplicate, "%s is also in %s", entry.Key, first).
					At(problem.Place{File: file.Name}).WithHint("keep one of them"))
				continue
			}
			origins[entry.Key] = file.Name
			entries = append(entries, entry)
		}
	}
	return entries, problems.Err()
}
