package catalog

import (
	"cmp"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

var priceKeys = []string{"value", "source", "description"}

// readPrices makes an entry of each price. Each carries its own source, so it does not matter which file it came in.
func readPrices(root *document.Node) ([]Entry, error) {
	var r document.Reader
	r.Fields(root, "", "$schema", "source", "prices")
	var entries []Entry
	for _, field := range r.Fields(root.Get("prices"), "prices") {
		r.Refuse(field.Key, "prices", checkFlowName(field.Key.Text))
		stated := field.Value
		if stated.Kind == document.Mapping {
			r.Fields(stated, field.Key.Text, priceKeys...)
		} else {
			stated = (*document.Node)(nil).With(stated, "value")
		}
		price := &document.Node{Kind: document.Mapping}
		for _, key := range priceKeys {
			price = price.With(cmp.Or(stated.Get(key), root.Get(key)), key)
		}
		prices := &document.Node{Kind: document.Mapping, Fields: []document.Field{{Key: field.Key, Value: price}}}
		entries = append(entries, Entry{Key(Prices, field.Key.Text), (*document.Node)(nil).With(prices, "prices")})
	}
	return entries, r.Problems.Err()
}

// Price reads a price from the catalog's list. It is nil if there is none.
func (s *Snapshot) Price(flow string) (*engine.Parameter, error) {
	if !s.Has(Key(Prices, flow)) {
		return nil, nil //nolint:nilnil // most flows have no listed price, and that is no error
	}
	entry, err := s.Entry(Key(Prices, flow))
	if err != nil {
		return nil, err
	}
	sheet := newSheet(s, []string{"prices"})
	sheet.lay(layer{node: entry.Document})
	it := sheet.byName[entry.Key]
	if it == nil {
		return nil, problem.New(problem.Missing, "the entry %s holds no such price", entry.Key)
	}
	price := sheet.price(it)
	price.Key = entry.Key
	return &price, sheet.Problems.Err()
}

func (s *sheet) price(it *item) engine.Parameter {
	price, ok := s.parameter(it)
	unit := price.Value.Unit
	switch {
	case !ok:
	case unit.Dimension.MoneyPower() != 1:
		s.Refuse(it.fields["value"], it.name, problem.New(problem.Dimension, "%s is not a price", price.Value).
			WithHint("write money of a year for an amount, such as 0.5 USD_2023/kg"))
	case it.name == engine.PricePrefix+engine.Electricity && unit.Dimension != quantity.PriceUnit(quantity.Customary(quantity.Power)).Dimension:
		s.Refuse(it.fields["value"], it.name, problem.New(problem.Dimension, "electricity cannot be priced in %s", unit).
			WithHint("write it per energy, such as 0.1 USD_2023/kWh"))
	case price.Source == "":
		s.Refuse(it.key, it.name, problem.New(problem.Missing, "source is missing").WithHint("say where the price comes from"))
	}
	return price
}
