package watertap

import (
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

const zeroOrder = "zero_order"

// caseStudy is the import of a case study as a basis.
type caseStudy struct {
	*file
	// basis is the catalog entry, as far as it has been changed.
	basis *document.Node
	// before is the basis as it stands, or the one that a new basis extends.
	before *engine.Basis
}

func (f *file) readCaseStudy() []catalog.Entry {
	name := f.stem()
	f.Key = catalog.Key(catalog.Bases, name)
	if !f.checkStem() {
		return nil
	}
	c, standing := &caseStudy{file: f, basis: f.earlierImport(f.Key)}, name
	if f.New = c.basis == nil; f.New {
		c.basis = mapping("basis", name, "title", "WaterTAP case study "+name, "source", f.source(nil), "extends", zeroOrder)
		standing = zeroOrder
	}
	var err error
	c.before, err = f.snapshot.Basis(standing)
	if f.Problems.Add(err); len(f.Problems) > 0 {
		return nil
	}
	c.readParameters()
	c.readPrices()
	entries := c.readCurrencies()
	c.readRest()
	if len(c.Changes) == 0 && !c.New {
		return nil
	}
	return append(entries, catalog.Entry{Key: f.Key, Document: c.basis})
}

// earlierImport is the entry that an import of this file made, if any. One that was made otherwise is not overwritten.
func (f *file) earlierImport(key string) *document.Node {
	if !f.snapshot.Has(key) {
		return nil
	}
	entry, err := f.snapshot.Entry(key)
	if f.Problems.Add(err); err == nil && !strings.HasPrefix(entry.Document.Get("source").String(), sourceLead) {
		f.Refuse(nil, "", problem.New(problem.Conflict, "the catalog's %s did not come from a WaterTAP file", key).WithHint("rename the file"))
	}
	return entry.Document
}

func (c *caseStudy) readParameters() {
	const section = "global_parameters"
	for _, field := range c.Fields(c.root.Get(section), section) {
		if !slices.Contains(globalParameters, field.Key.Text) {
			c.leave(section+"."+field.Key.Text, "since WaterTAP does not read it")
		}
	}
	for _, name := range globalParameters {
		entry := c.root.Get(section, name)
		i := slices.IndexFunc(c.before.Parameters, func(p engine.Parameter) bool { return p.Name == name })
		switch {
		case i < 0 && entry != nil:
			c.leave(section+"."+name, noCostReadsIt)
		case i < 0:
		case entry == nil:
			c.note("The file lacks %s, so it is %s, as in the basis %s.", name, c.before.Parameters[i].Value, c.before.Name)
		default:
			if value, ok := c.figure(entry, name); ok && c.fits(entry, c.before.Parameters[i], value) {
				c.state("parameters", name, value, &c.before.Parameters[i].Value)
				c.leaveBeside(section+"."+name, entry)
			}
		}
	}
}

func (c *caseStudy) readPrices() {
	const section = "defined_flows"
	unpriced := maps.Clone(c.before.Prices)
	for _, flow := range c.names(c.root.Get(section), section) {
		name := flow.Key.Text
		value, ok := c.figure(flow.Value, name)
		if delete(unpriced, name); !ok {
			continue
		}
		if value.Unit.Dimension.MoneyPower() != 1 {
			c.Refuse(flow.Value.Get("units"), name, problem.New(problem.Dimension, "%s is not a price", value).WithHint("write units such as USD_2020/kg"))
		}
		var old *quantity.Quantity
		if price, priced := c.before.Prices[name]; priced {
			old = &price.Value
		}
		c.state("prices", name, value, old)
		c.leaveBeside(section+"."+name, flow.Value)
	}
	for _, name := range slices.Sorted(maps.Keys(unpriced)) {
		c.note("The file does not price %s, so it is %s, as in the basis %s.", name, unpriced[name].Value, c.before.Name)
	}
}

// state puts a value in the basis. One that is inherited is stated too, so that the basis follows the file alone.
func (c *caseStudy) state(section, name string, value figure, old *quantity.Quantity) {
	change := Change{Name: strings.TrimPrefix(section+"."+name, "parameters."), New: value.String()}
	if old != nil && !c.New {
		if change.Old = old.String(); same(*old, value.Quantity) && c.basis.Get(section, name) != nil {
			return
		}
	}
	c.basis, c.Changes = put(c.basis, value, section, name), append(c.Changes, change)
}

// leaveBeside lists what an entry holds besides its figure, such as a price's purity.
func (c *caseStudy) leaveBeside(path string, entry *document.Node) {
	for _, field := range entry.Fields {
		if !slices.Contains([]string{"value", "units", "reference"}, field.Key.Text) {
			c.leave(path+"."+field.Key.Text, noCostReadsIt)
		}
	}
}

func (c *caseStudy) readRest() {
	for _, field := range c.root.Fields {
		switch name := field.Key.Text; name {
		case "global_parameters", "defined_flows", "currency_definitions":
		case "base_currency":
			c.leave(name, "since each estimate chooses its own (write currency: "+problem.Shorten(c.Text(field.Value, name))+")")
		case "base_period":
			c.leave(name, "since recurring costs are always per year")
		default:
			c.leave(name, "since WaterTAP does not read it")
		}
	}
}
