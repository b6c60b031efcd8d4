package reference

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
)

// Found is the outcome of a search.
type Found struct {
	// Methods holds the best matches first.
	Methods []Summary `json:"methods"`
	// Suggestion is a query or a method's name like the one that found nothing.
	Suggestion string `json:"suggestion,omitempty"`
}

// Search lists the methods in which each of the query's words occurs. An empty query lists them all.
func Search(snapshot *catalog.Snapshot, query string) (*Found, error) {
	query = problem.Shorten(strings.TrimSpace(query))
	wanted, names := words(query), snapshot.Names(catalog.Methods)
	found, scores := &Found{Methods: []Summary{}}, map[string]int{}
	var vocabulary []string
	for _, name := range names {
		m, err := snapshot.Method(name)
		if err != nil {
			return nil, err
		}
		entry, err := snapshot.Entry(catalog.Key(catalog.Methods, name))
		if err != nil {
			return nil, err
		}
		fields := searchable(m, entry)
		vocabulary = append(vocabulary, slices.Concat(fields...)...)
		if scores[name] = score(fields, wanted); scores[name] > 0 || query == "" {
			found.Methods = append(found.Methods, summarize(m))
		}
	}
	slices.SortStableFunc(found.Methods, func(a, b Summary) int { return cmp.Compare(scores[b.Name], scores[a.Name]) })
	if len(found.Methods) == 0 {
		found.Suggestion = suggest(query, names, vocabulary)
	}
	return found, nil
}

// searchable gives a method's words, from those that say least about it to those that say most.
func searchable(m *catalog.Method, entry catalog.Entry) [][]string {
	var variants []string
	for _, variant := range entry.Document.Get("variants").Entries() {
		variants = append(variants, words(variant.Key.Text+" "+variant.Value.Get("title").String())...)
	}
	// Engineers write RO, UF and DAF.
	var initials strings.Builder
	for _, word := range words(m.Name[strings.LastIndex(m.Name, ".")+1:]) {
		initials.WriteString(word[:1])
	}
	return [][]string{words(m.Description), variants, words(m.Title), append(words(m.Name), initials.String())}
}

// score is 0 unless every word is found.
func score(fields [][]string, wanted []string) int {
	total := 0
	for _, want := range wanted {
		best := 0
		for rank, field := range fields {
			if slices.ContainsFunc(field, func(word string) bool { return matches(word, want) }) {
				best = rank + 1
			}
		}
		if best == 0 {
			return 0
		}
		total += best
	}
	return total
}

// matches takes a plural for its singular, and ozone for ozonation. A short word must stand alone, or "ro" would find iron.
func matches(word, want string) bool {
	const short = 3
	if len(want) > short {
		return strings.Contains(word, want) || word == strings.TrimSuffix(want, "s") ||
			strings.HasPrefix(word, strings.TrimSuffix(want, "e")+"at")
	}
	return word == want
}

func suggest(query string, names, vocabulary []string) string {
	if name, near := problem.Nearest(query, names); near {
		return name
	}
	slices.Sort(vocabulary)
	vocabulary = slices.Compact(vocabulary)
	corrected := words(query)
	for i, word := range corrected {
		if score([][]string{vocabulary}, []string{word}) > 0 {
			continue
		}
		nearest, near := problem.Nearest(word, vocabulary)
		if !near {
			return ""
		}
		corrected[i] = nearest
	}
	if slices.Equal(corrected, words(query)) {
		return ""
	}
	return strings.Join(corrected, " ")
}

func words(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}
