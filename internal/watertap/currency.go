package watertap

import (
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

const currencySection = "currency_definitions"

// worth is so much of another currency. With no currency it is a pure number, or marks a base currency.
type worth struct {
	factor   float64
	currency string
}

// definition is one line of currency_definitions, such as USD_2025 = 500 / 830.0 * USD_CE500.
type definition struct {
	name string
	worth
	at *document.Node
}

// readCurrencies gives the basis an index of its own: CEPCI, with the years that the file defines laid over it.
func (c *caseStudy) readCurrencies() []catalog.Entry {
	definitions := c.readDefinitions()
	name := c.stem()
	if len(definitions) == 0 {
		if c.basis.Get("index").String() == name {
			c.basis, c.Changes = c.basis.With(nil, "index"), append(c.Changes, Change{Name: "index", Old: name, New: catalog.CEPCI})
		}
		return nil
	}
	key := catalog.Key(catalog.Indices, name)
	earlier := c.earlierImport(key)
	cepci, err := c.snapshot.Index(catalog.CEPCI)
	if c.Problems.Add(err); err != nil {
		return nil
	}
	years := maps.Clone(cepci.Values)
	for _, d := range definitions {
		year, isYear := yearOf(d.name)
		if !isYear {
			c.leave(currencySection+"."+d.name, "except to define years, since money is in dollars of a year")
		} else if level, ok := c.level(d, definitions, cepci); ok {
			years[year] = quantity.IndexValue{Value: level, Source: c.source(nil)}
		}
	}
	index := mapping("index", name, "title", "CEPCI, with the years of the case study "+name, "source", c.source(nil))
	for _, year := range slices.Sorted(maps.Keys(years)) {
		value, text := years[year], strconv.Itoa(year)
		stated := mapping("value", strconv.FormatFloat(value.Value, 'g', 15, 64), "source", value.Source)
		if value.Provisional {
			stated = stated.With(document.Text("true"), "provisional")
		}
		index = index.With(stated, "values", text)
		if old, now := earlier.Get("values", text, "value").String(), stated.Get("value").Text; old != now && (earlier != nil || value != cepci.Values[year]) {
			c.Changes = append(c.Changes, Change{Name: key + "." + text, Old: old, New: now})
		}
	}
	for _, field := range earlier.Get("values").Entries() {
		if index.Get("values", field.Key.Text) == nil {
			c.Changes = append(c.Changes, Change{Name: key + "." + field.Key.Text, Old: field.Value.Get("value").String(), New: "(removed)"})
		}
	}
	if c.before.Index != name {
		c.basis, c.Changes = c.basis.With(document.Text(name), "index"), append(c.Changes, Change{Name: "index", Old: c.before.Index, New: name})
	}
	return []catalog.Entry{{Key: key, Document: index}}
}

func (c *caseStudy) readDefinitions() []definition {
	const most, longest = 500, 300
	lines := c.List(c.root.Get(currencySection), currencySection)
	if len(lines) > most {
		c.Refuse(lines[most], currencySection, problem.New(problem.Limit, "this is past the limit of %d currency definitions", most))
		return nil
	}
	var definitions []definition
	for _, line := range lines {
		text, _, _ := strings.Cut(c.Text(line, currencySection), "#")
		name, expression, _ := strings.Cut(text, "=")
		d := definition{name: strings.TrimSpace(name), worth: worth{factor: 1}, at: line}
		understood := strings.TrimSpace(expression) == "[currency]"
		if parsed, err := parser.ParseExpr(expression); !understood && err == nil && len(text) <= longest {
			d.worth, understood = evaluate(parsed)
			understood = understood && d.currency != "" && d.factor > 0 && !math.IsInf(d.factor, 0)
		}
		switch {
		case !understood:
			c.Refuse(line, currencySection, problem.New(problem.Invalid, "cannot follow the definition of %s", problem.Shorten(d.name)).
				WithHint("write a positive multiple of one other currency, as in USD_2025 = 500 / 830.0 * USD_CE500"))
		case slices.ContainsFunc(definitions, func(other definition) bool { return other.name == d.name }):
			c.Refuse(line, currencySection, problem.New(problem.Duplicate, "%s is defined twice", problem.Shorten(d.name)).WithHint("keep one of them"))
		default:
			definitions = append(definitions, d)
		}
	}
	return definitions
}

// evaluate reads products and quotients of numbers, with at most one currency above the line.
func evaluate(expression ast.Expr) (worth, bool) {
	switch e := expression.(type) {
	case *ast.Ident:
		return worth{1, e.Name}, true
	case *ast.BasicLit:
		number, err := strconv.ParseFloat(e.Value, 64)
		return worth{factor: number}, err == nil
	case *ast.ParenExpr:
		return evaluate(e.X)
	case *ast.BinaryExpr:
		x, xOK := evaluate(e.X)
		y, yOK := evaluate(e.Y)
		if e.Op == token.QUO {
			return worth{x.factor / y.factor, x.currency}, xOK && yOK && y.currency == ""
		}
		return worth{x.factor * y.factor, x.currency + y.currency}, xOK && yOK && e.Op == token.MUL && (x.currency == "" || y.currency == "")
	}
	return worth{}, false
}

// inBase follows a currency's definitions to one that is a base currency, or that the file does not define.
func inBase(name string, definitions []definition) (worth, bool) {
	w := worth{1, name}
	for range len(definitions) + 1 {
		i := slices.IndexFunc(definitions, func(d definition) bool { return d.name == w.currency })
		if i < 0 || definitions[i].currency == "" {
			return w, true
		}
		w = worth{w.factor * definitions[i].factor, definitions[i].currency}
	}
	return w, false
}

// level is a year's index value. A dollar that is worth more has a lower one.
func (c *caseStudy) level(d definition, definitions []definition, cepci *quantity.Index) (float64, bool) {
	w, ok := inBase(d.name, definitions)
	if !ok {
		c.Refuse(d.at, currencySection, problem.New(problem.Circular, "the definition of %s goes round in a circle", d.name).
			WithHint("tie one of the years to USD_CE500"))
		return 0, false
	}
	// The base currency sets the scale if CEPCI knows it, and otherwise the first that is defined from it and known.
	anchors := []string{w.currency}
	for _, other := range definitions {
		anchors = append(anchors, other.name)
	}
	for _, anchor := range anchors {
		if known := knownLevel(anchor, cepci); known > 0 {
			if a, ok := inBase(anchor, definitions); ok && a.currency == w.currency {
				return known * a.factor / w.factor, true
			}
		}
	}
	c.Refuse(d.at, currencySection, problem.New(problem.DollarYear, "%s is tied to no year that CEPCI has", d.name).
		WithHint("define it from USD_CE500 or from a year such as USD_2020"))
	return 0, false
}

var (
	dollarOfYear  = regexp.MustCompile(`^USD_([12]\d{3})$`)
	dollarAtLevel = regexp.MustCompile(`^USD_CE(\d{1,4})$`)
)

func yearOf(currency string) (int, bool) { return numberIn(dollarOfYear, currency) }

// knownLevel is 0 for a currency that CEPCI says nothing of.
func knownLevel(currency string, cepci *quantity.Index) float64 {
	if level, ok := numberIn(dollarAtLevel, currency); ok {
		return float64(level)
	}
	year, _ := yearOf(currency)
	return cepci.Values[year].Value
}

func numberIn(pattern *regexp.Regexp, text string) (int, bool) {
	match := pattern.FindStringSubmatch(text)
	if match == nil {
		return 0, false
	}
	number, err := strconv.Atoi(match[1])
	return number, err == nil
}
