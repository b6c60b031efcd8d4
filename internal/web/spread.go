package web

import (
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/study"
)

// spread is a row of the table of distributions, by column: figure, distribution, and those of spreadFields.
type spread map[string]string

// spreadFields says which field of a distribution each column states. One that it does not take is refused by the study.
func spreadFields(distribution string) map[string]string {
	fields := map[string]string{"distribution": "distribution", "low": "low", "centre": "mode", "high": "high", "sd": "sd"}
	switch strings.ToLower(distribution) {
	case "normal":
		fields["low"], fields["centre"], fields["high"] = "p10", "mean", "p90"
	case "lognormal":
		fields["low"], fields["centre"], fields["high"] = "p10", "median", "p90"
	}
	return fields
}

func readSpreads(form url.Values) (spreads []spread) {
	for _, row := range rowsOf(form, "spread.", "figure", "distribution", "low", "centre", "high", "sd") {
		spreads = append(spreads, row)
	}
	return spreads
}

func spreadsOf(uncertainty map[string]map[string]string) (spreads []spread) {
	for _, name := range slices.Sorted(maps.Keys(uncertainty)) {
		row := spread{"figure": name}
		for column, field := range spreadFields(uncertainty[name]["distribution"]) {
			row[column] = uncertainty[name][field]
		}
		spreads = append(spreads, row)
	}
	return spreads
}

func uncertaintyOf(spreads []spread) map[string]map[string]string {
	uncertainty := map[string]map[string]string{}
	for _, row := range spreads {
		fields := map[string]string{}
		for column, field := range spreadFields(row["distribution"]) {
			if row[column] != "" {
				fields[field] = row[column]
			}
		}
		uncertainty[row["figure"]] = fields
	}
	return uncertainty
}

// fitsSpreads reports whether the table has a column for every field that is stated.
func fitsSpreads(uncertainty map[string]map[string]string) bool {
	return maps.EqualFunc(uncertainty, uncertaintyOf(spreadsOf(uncertainty)), maps.Equal)
}

func checkSpreads(spreads []spread) error {
	names := make([]string, len(spreads))
	for i, row := range spreads {
		names[i] = row["figure"]
	}
	return checkNames("uncertainty", names)
}

// checkNames finds the rows that a mapping could not hold, and so would lose.
func checkNames(section string, names []string) error {
	var problems problem.List
	seen := map[string]bool{}
	for _, name := range names {
		spot := problem.Shorten(section + "." + name)
		if name == "" {
			problems.Add(problem.New(problem.Missing, "this row has no name").In("", spot))
		} else if seen[name] {
			problems.Add(problem.New(problem.Duplicate, "%s is stated twice", problem.Shorten(name)).In("", spot).WithHint("keep one of them"))
		}
		seen[name] = true
	}
	return problems.Err()
}

type spreadRows struct {
	Rows []spreadRow
	Open bool
}

type spreadRow struct {
	ID           string
	Cells        spread
	Distribution field
	Focus        bool
	Errors       []string
}

// layOutSpreads adds a blank row, which takes the focus if one was asked for.
func layOutSpreads(spreads []spread, list faults, asked bool) spreadRows {
	rows := spreadRows{Open: asked || len(spreads) > 0}
	kinds := optionsOf("Choose…", slices.Sorted(maps.Keys(study.DistributionFields))...)
	for i, cells := range append(spreads, spread{}) {
		row := spreadRow{ID: "spread-" + strconv.Itoa(i+1), Cells: cells, Distribution: field{Value: cells["distribution"], Options: kinds}}
		if i == len(spreads) {
			row.Focus = asked
		} else {
			row.Errors = list.claim("", "uncertainty."+cells["figure"], row.ID)
		}
		rows.Rows = append(rows.Rows, row)
	}
	return rows
}
