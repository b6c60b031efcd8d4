package quantity

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine/problem"
)

// Index is a cost index, such as CEPCI. A cost moves from year A to year B by Values[B] / Values[A].
type Index struct {
	Name   string
	Values map[int]IndexValue
}

// IndexValue is one year of an index.
type IndexValue struct {
	Value       float64
	Source      string
	Provisional bool
}

// At returns the value for a year. It refuses a year that the index lacks; nothing is extrapolated.
func (x *Index) At(year int) (IndexValue, error) {
	value, ok := x.Values[year]
	if !ok {
		return IndexValue{}, problem.New(problem.DollarYear, "%s has no value for %d; it has %s", x.Name, year, x.years()).
			WithHint("use one of those years, or add it: engine catalog set indices.%s.%d VALUE --source TEXT -m WHY", x.Name, year)
	}
	return value, nil
}

// years lists the years as runs: "1990 to 2023, 2025".
func (x *Index) years() string {
	years := slices.Sorted(maps.Keys(x.Values))
	var runs []string
	for start := 0; start < len(years); {
		end := start
		for end+1 < len(years) && years[end+1] == years[end]+1 {
			end++
		}
		run := strconv.Itoa(years[start])
		if end > start {
			run += " to " + strconv.Itoa(years[end])
		}
		runs, start = append(runs, run), end+1
	}
	return strings.Join(runs, ", ")
}
