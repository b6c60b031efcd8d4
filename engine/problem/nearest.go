package problem

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

const (
	// longestName bounds the cost of the edit distance on text that is no name at all.
	longestName = 120
	// mostListed is how many valid names a hint spells out.
	mostListed = 12
)

// Unknown refuses a name that is not among the valid ones, and offers the nearest.
// The kind reads as a noun: "input", "method".
func Unknown(kind, name string, valid []string) *Problem {
	p := New(UnknownName, "unknown %s %q", kind, Shorten(name))
	nearest, near := Nearest(name, valid)
	switch {
	case len(valid) == 0:
		return p.WithHint("there is no %s to choose from here; remove it", kind)
	case near:
		return p.WithHint("did you mean %q?", nearest)
	case len(valid) <= mostListed:
		return p.WithHint("write one of: %s", strings.Join(slices.Sorted(slices.Values(valid)), ", "))
	}
	return p.WithHint("the nearest is %q", nearest)
}

// Nearest returns the valid name most like name, and whether it is near enough to be a likely slip.
func Nearest(name string, valid []string) (nearest string, near bool) {
	name = strings.ToLower(Shorten(name))
	best := 0
	for _, candidate := range valid {
		lower := strings.ToLower(Shorten(candidate))
		distance := levenshtein.ComputeDistance(name, lower)
		if len(name) > 3 && strings.Contains(lower, name) {
			distance = min(distance, 2)
		}
		if nearest == "" || distance < best || distance == best && candidate < nearest {
			nearest, best = candidate, distance
		}
	}
	return nearest, nearest != "" && best <= max(1, (len(name)+1)/3)
}

// Shorten cuts a user's text to a length that fits in a message.
func Shorten(text string) string {
	if len(text) <= longestName {
		return text
	}
	return strings.ToValidUTF8(text[:longestName], "") + "…"
}
