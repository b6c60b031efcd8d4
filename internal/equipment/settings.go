package equipment

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/table"
)

var (
	plainSettings = []string{"name", "project", "purpose", "aace_class", "assumptions", "exclusions", "basis", "currency", engine.ProductFlow, "decimal"}
	sections      = []string{"variables", "parameters", "prices", "flows", "uncertainty"}
)

// settings reads the rows above the header: a key, its value, and perhaps a comment. A lone cell is a title.
func (l *List) settings() (settings, titles []entry) {
	for _, row := range l.Above {
		var filled []entry
		for i, cell := range row.Cells {
			if isComment(cell.Text) && cell.Kind == table.Text {
				break
			}
			if cell.Text != "" {
				filled = append(filled, entry{cell: cell, place: l.Place(row, i)})
			}
		}
		if len(filled) == 0 {
			continue
		}
		label, inline := filled[0].cell.Text, ""
		if i := strings.IndexAny(label, ":="); i >= 0 {
			label, inline = label[:i], label[i+1:]
		}
		if inline = strings.TrimSpace(inline); inline != "" {
			filled = slices.Insert(filled, 1, entry{cell: table.Cell{Text: inline}, place: filled[0].place})
		}
		k, known := settingKey(strings.TrimSpace(label))
		switch lone := len(filled) == 1 || len(filled) == 2 && inline != ""; {
		case !known && lone && (inline == "" || !isNearSetting(label)):
			titles = append(titles, filled[0])
		case !known:
			l.refuse(filled[0].place, "", unknownSetting(label))
		case len(filled) == 1:
			l.refuse(filled[0].place, label, problem.New(problem.Missing, "there is no value").WithHint("write one in the next cell, or remove the row"))
		case len(filled) > 2:
			l.refuse(filled[2].place, label, problem.New(problem.Invalid, "%q stands after the value", problem.Shorten(filled[2].cell.Text)).
				WithHint("put a number and its unit in one cell, and start a comment with #"))
		default:
			settings = append(settings, entry{k, filled[1].cell, filled[1].place})
		}
	}
	return settings, titles
}

// checkTitles refuses what reads like a setting in one cell, such as "wacc 7 %", which would else be skipped unseen.
func (l *List) checkTitles(titles []entry, valid []key) {
	starts := []string{"basis", "currency", engine.ProductFlow, "decimal"}
	for _, k := range valid {
		starts = append(starts, table.Fold(k.name))
	}
	for _, title := range titles {
		text := table.Fold(strings.NewReplacer(":", " ", "=", " ").Replace(title.cell.Text)) + "_"
		if !strings.HasPrefix(text, "basis_of_") && slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(text, start+"_") }) {
			l.refuse(title.place, "", problem.New(problem.Invalid, "%q could be a title or a setting", problem.Shorten(title.cell.Text)).
				WithHint("put a key such as basis or parameters.wacc in one cell and its value in the next, or start a title with #"))
		}
	}
}

func settingKey(label string) (_ key, known bool) {
	k := readKey(label, sections...)
	if folded := table.Fold(k.name); k.section == "" && slices.Contains(plainSettings, folded) {
		return key{section: folded, unit: k.unit}, true
	}
	return k, k.section != "" && k.name != ""
}

// isNearSetting tells "curency: USD_2023" and "price.steam: …" from a title such as "Option 2: no softening".
func isNearSetting(label string) bool {
	first, _, _ := strings.Cut(label, ".")
	_, near := problem.Nearest(first, slices.Concat(plainSettings, sections))
	return near
}

func unknownSetting(label string) error {
	unknown := problem.Unknown("setting", label, plainSettings)
	if _, near := problem.Nearest(label, plainSettings); !near {
		return unknown.WithHint("above the header, write basis, currency, product_flow, or a name such as parameters.wacc or prices.electricity; start a comment with #")
	}
	return unknown
}

func (l *List) chooseDecimal(settings []entry) {
	l.numbers, _ = l.Numbers("") // only a named mark can be wrong
	for _, e := range settings {
		if e.section != "decimal" {
			continue
		}
		numbers, err := l.Numbers(e.cell.Text)
		l.refuse(e.place, e.section, err)
		l.numbers = cmp.Or(numbers, l.numbers)
	}
}

func (l *List) apply(settings, titles []entry) {
	e := &l.estimate
	fields := map[string]*string{"name": &e.Name, "project": &e.Project, "purpose": &e.Purpose, "basis": &e.Basis, "currency": &e.Currency, engine.ProductFlow: &e.ProductFlow}
	maps := map[string]*map[string]string{"variables": &e.Variables, "parameters": &e.Parameters, "prices": &e.Prices, "flows": &e.Flows}
	valid := l.plantNames(settings)
	l.checkTitles(titles, valid)
	for _, setting := range settings {
		if setting.name != "" {
			setting.key = spelt(setting.key, valid)
		}
		switch text := l.text(0, setting); setting.section {
		case "decimal":
		case "assumptions":
			e.Assumptions = append(e.Assumptions, text)
		case "exclusions":
			e.Exclusions = append(e.Exclusions, text)
		case "aace_class":
			class, err := strconv.Atoi(strings.TrimSpace(strings.TrimPrefix(strings.ToLower(text), "class")))
			if e.AACEClass = class; err != nil || class < 1 || class > 5 {
				l.refuse(setting.place, setting.section, problem.New(problem.Invalid, "%q is not an AACE class", problem.Shorten(text)).
					WithHint("write a number from 5 (screening) to 1 (bid)"))
			}
		case "uncertainty":
			l.addUncertainty(setting, text)
		case "variables", "parameters", "prices", "flows":
			set(maps[setting.section], setting.name, text)
		default:
			*fields[setting.section] = text
		}
	}
}

// addUncertainty reads uncertainty.FIGURE.FIELD.
func (l *List) addUncertainty(setting entry, text string) {
	dot := strings.LastIndexByte(setting.name, '.')
	if dot < 0 {
		l.refuse(setting.place, setting.name, problem.New(problem.Invalid, "a distribution has a row for each of its fields").
			WithHint("write uncertainty.feed.distribution, uncertainty.feed.low and so on"))
		return
	}
	if l.estimate.Uncertainty == nil {
		l.estimate.Uncertainty = map[string]map[string]string{}
	}
	figure := setting.name[:dot]
	fields := l.estimate.Uncertainty[figure]
	set(&fields, table.Fold(setting.name[dot+1:]), text)
	l.estimate.Uncertainty[figure], l.places[engine.Spot{Section: "uncertainty", Name: figure}] = fields, setting.place
}

// plantNames lists the basis's parameters, and the flows that can be priced.
func (l *List) plantNames(settings []entry) []key {
	valid := []key{{section: "flows", name: engine.Electricity}, {section: "prices", name: engine.Electricity}}
	for _, method := range l.names.methods {
		for _, flow := range method.Flows {
			valid = append(valid, key{section: "prices", name: flow.Name})
		}
	}
	name := engine.DefaultBasis
	if i := slices.IndexFunc(settings, func(e entry) bool { return e.section == "basis" }); i >= 0 {
		name = settings[i].cell.Text
	}
	if l.names.catalog == nil {
		return valid
	}
	if basis, err := l.names.catalog.Basis(name); err == nil {
		for _, parameter := range basis.Parameters {
			valid = append(valid, key{section: "parameters", name: parameter.Name})
		}
	}
	return valid
}
