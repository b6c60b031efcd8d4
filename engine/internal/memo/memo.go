// Package memo remembers what short texts were read as, since the same units and formulas recur in every estimate.
package memo

import (
	"strings"

	lru "github.com/hashicorp/golang-lru/v2"
)

// Users choose the texts, so both their number and their length are bounded.
const (
	mostTexts   = 1024
	longestText = 200
)

// Of returns read with a memory of its latest successes, safe for concurrent use. What read gives must depend on
// the text alone, and must never be changed. Errors are not kept, because callers add their place to them.
func Of[V any](read func(text string) (V, error)) func(text string) (V, error) {
	known, _ := lru.New[string, V](mostTexts) // only a size below 1 fails
	return func(text string) (V, error) {
		if len(text) > longestText {
			return read(text)
		}
		if value, ok := known.Get(text); ok {
			return value, nil
		}
		text = strings.Clone(text) // a piece of a file would keep the whole file in memory
		value, err := read(text)
		if err == nil {
			known.Add(text, value)
		}
		return value, err
	}
}
