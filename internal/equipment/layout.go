package equipment

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine"
)

// Sheet is an estimate laid out as a list.
type Sheet struct {
	// Settings are the rows above the header: a key and its value.
	Settings [][]string
	Header   []string
	Units    [][]string
}

// Lay lays an estimate out so that Read gives it back.
func Lay(e *engine.Estimate) *Sheet {
	s := &Sheet{}
	add := func(key string, values ...string) {
		for _, value := range values {
			if value != "" {
				s.Settings = append(s.Settings, []string{key, value})
			}
		}
	}
	addAll := func(section string, values map[string]string) {
		for _, name := range slices.Sorted(maps.Keys(values)) {
			add(section+"."+name, values[name])
		}
	}
	add("name", e.Name)
	add("project", e.Project)
	add("purpose", e.Purpose)
	if e.AACEClass != 0 {
		add("aace_class", strconv.Itoa(e.AACEClass))
	}
	add("assumptions", e.Assumptions...)
	add("exclusions", e.Exclusions...)
	add("basis", e.Basis)
	add("currency", e.Currency)
	add(engine.ProductFlow, e.ProductFlow)
	addAll("variables", e.Variables)
	addAll("parameters", e.Parameters)
	addAll("prices", e.Prices)
	addAll("flows", e.Flows)
	for _, figure := range slices.Sorted(maps.Keys(e.Uncertainty)) {
		addAll("uncertainty."+figure, e.Uncertainty[figure])
	}
	s.layUnits(e.Units)
	return s
}

func (s *Sheet) layUnits(units []engine.Unit) {
	s.Units = make([][]string, len(units))
	column := func(heading string, cell func(engine.Unit) string) {
		cells := make([]string, len(units))
		for i, unit := range units {
			cells[i] = cell(unit)
		}
		if strings.Join(cells, "") == "" {
			return
		}
		if !slices.Contains(unitFields, heading) {
			heading += liftUnit(cells)
		}
		s.Header = append(s.Header, heading)
		for i := range units {
			s.Units[i] = append(s.Units[i], cells[i])
		}
	}
	section := func(prefix string, values func(engine.Unit) map[string]string) {
		var names []string
		for _, unit := range units {
			for _, name := range slices.Sorted(maps.Keys(values(unit))) {
				if !slices.Contains(names, name) {
					names = append(names, name)
				}
			}
		}
		for _, name := range names {
			heading := prefix + name
			if slices.Contains(slices.Concat(unitFields, notes, nameAliases), strings.ToLower(heading)) {
				heading = "inputs." + name
			}
			column(heading, func(unit engine.Unit) string { return values(unit)[name] })
		}
	}
	column("name", func(u engine.Unit) string { return u.Name })
	column("method", func(u engine.Unit) string { return u.Method })
	column("variant", func(u engine.Unit) string { return u.Variant })
	column("cost_factor", func(u engine.Unit) string { return u.CostFactor })
	column(engine.ParallelUnits, func(u engine.Unit) string { return u.ParallelUnits })
	section("", func(u engine.Unit) map[string]string { return u.Inputs })
	section("parameters.", func(u engine.Unit) map[string]string { return u.Parameters })
	section("prices.", func(u engine.Unit) map[string]string { return u.Prices })
}

// liftUnit moves a unit that all of a column's cells share to the end of its heading.
func liftUnit(cells []string) string {
	shared := ""
	for _, cell := range cells {
		number, unit, _ := strings.Cut(cell, " ")
		if _, err := strconv.ParseFloat(number, 64); cell != "" && (err != nil || unit == "" || shared != "" && unit != shared) {
			return ""
		} else if cell != "" {
			shared = unit
		}
	}
	for i, cell := range cells {
		cells[i] = strings.TrimSuffix(cell, " "+shared)
	}
	return " [" + shared + "]"
}
