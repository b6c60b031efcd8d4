package audit

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/costwright/costwright/engine/problem"
)

const bundleMark = "costwright_bundle"

// ReadBundle reads a bundle's file, and proves nothing about it; Check does. It refuses repeated and unknown keys,
// which would show a person something other than what is checked.
func ReadBundle(data []byte) (*Bundle, error) {
	if len(data) > MaxBundleBytes {
		return nil, problem.New(problem.Limit, "the file is past a bundle's limit of %d MB", MaxBundleBytes>>20).
			WithHint("check that it is the file that `engine audit export` wrote")
	}
	data = asUTF8(data)
	if !bytes.Contains(data, []byte(`"`+bundleMark+`"`)) {
		return nil, problem.New(problem.Syntax, "this is not an audit bundle").WithHint("`engine audit export ID -o FILE` writes one")
	}
	if !utf8.Valid(data) {
		return nil, problem.New(problem.Encoding, "the bundle was saved in another encoding than UTF-8, which changes what was signed").
			WithHint("get the file as it was exported; send it as an attachment")
	}
	if err := json.Unmarshal(data, new(json.RawMessage)); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			line := 1 + bytes.Count(data[:min(syntax.Offset, int64(len(data)))], []byte("\n"))
			return nil, changedBundle("the bundle is damaged at line %d: %v", line, err)
		}
		return nil, changedBundle("the bundle is damaged: %v", err)
	}
	parts, err := members(data)
	if err != nil {
		return nil, err
	}
	b := &Bundle{}
	if json.Unmarshal(parts[bundleMark], &b.Format) != nil || b.Format < 1 {
		return nil, changedBundle("the bundle states no format")
	}
	if b.Format > BundleFormat {
		return nil, problem.New(problem.Unavailable, "the bundle has format %d, which is newer than this engine's %d", b.Format, BundleFormat).
			WithHint("upgrade Costwright")
	}
	return b, b.fill(parts)
}

func (b *Bundle) fill(parts map[string]json.RawMessage) error {
	fields := map[string]any{
		bundleMark: &b.Format, "id": &b.ID, "record": &b.Record, "proof": &b.Proof, "checkpoint": &b.Checkpoint,
		"manifest": &b.Manifest, "entries": &b.Entries,
	}
	for name := range parts {
		if fields[name] == nil {
			return changedBundle("the bundle holds %q, which is no part of one", problem.Shorten(name))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if json.Unmarshal(parts[name], fields[name]) != nil {
			return changedBundle("the bundle's %q is missing or damaged", name)
		}
	}
	if _, err := members(parts["manifest"]); err != nil {
		return err
	}
	_, err := members(parts["entries"])
	return err
}

// members splits valid JSON that should be an object.
func members(data []byte) (map[string]json.RawMessage, error) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	if first, _ := decoder.Token(); first != json.Delim('{') {
		return nil, changedBundle("the bundle has %s where an object belongs", problem.Shorten(string(bytes.TrimSpace(data))))
	}
	found := map[string]json.RawMessage{}
	for decoder.More() {
		token, badKey := decoder.Token()
		var value json.RawMessage
		if err := errors.Join(badKey, decoder.Decode(&value)); err != nil {
			return nil, changedBundle("the bundle is damaged: %v", err)
		}
		key, _ := token.(string)
		if found[key] != nil {
			return nil, changedBundle("the bundle holds %q twice", problem.Shorten(key))
		}
		found[key] = value
	}
	return found, nil
}
