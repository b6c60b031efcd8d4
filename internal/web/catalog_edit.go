package web

import (
	"cmp"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

func (v *visit) valuePage() error { return v.showValue(&changeForm{}) }

// showValue serves the page of a value or, where the path has no key, the form that adds one.
func (v *visit) showValue(form *changeForm) error {
	key := v.r.PathValue("key")
	open := v.historyAt
	if key == "" {
		open = v.catalogAt
	}
	page, err := open(key)
	if err != nil {
		return err
	}
	fields := []field{
		{Name: "value", Label: "New value", Required: true, Hint: "With its unit. Money carries its year, as in 0.09 USD_2023/kWh."},
		{Name: "source", Label: "Source", Required: true, Hint: "Where the new figure comes from"},
	}
	if key == "" {
		fields = append([]field{{Name: "key", Label: "Key", Required: true, Hint: "Such as prices.biocide or indices.CEPCI.2025"}}, fields...)
	} else if len(page.Values) != 1 || page.Values[0].Key != key {
		return v.notFound()
	} else {
		fields[0].Value = page.Values[0].Value
	}
	if strings.HasPrefix(cmp.Or(key, v.value("key")), catalog.Indices+".") {
		status := field{Name: "provisional", Label: "Status", Options: []option{{"", "Final"}, {"yes", "Provisional: results that use it warn"}}}
		fields[len(fields)-2].Hint = "The index for that year, as a bare number"
		if key != "" && page.Values[0].Provisional {
			status.Value = "yes"
		}
		fields = append(fields, status)
	}
	if problem.Has(form.fault, problem.Conflict) {
		// The page now shows the other person's figure, so a second try knowingly replaces it.
		form.Parent = 0
	}
	form.layOut(v, page.CatalogView, fields...)
	page.Change = form
	return v.render(statusOf(form.fault), "value", page)
}

func (v *visit) postValue() error {
	setting := catalog.Setting{
		Key: cmp.Or(v.r.PathValue("key"), v.value("key")), Value: v.value("value"), Source: v.value("source"), Provisional: v.value("provisional") != "",
	}
	form := v.change(func(reason string, terms service.Terms) (*service.Published, error) {
		if setting.Source == "" {
			return nil, problem.New(problem.Missing, "say where the figure comes from").In("", "source")
		}
		published, err := v.Service.Set(v.ctx, service.SetRequest{Setting: setting, Reason: reason, Terms: terms})
		problems := problem.From(err)
		for _, p := range problems {
			if p.Field == setting.Key {
				p.Field = "value"
			}
		}
		return published, problems.Err()
	}, "key", "value", "source", "provisional")
	if form == nil {
		return nil
	}
	return v.showValue(form)
}

// starterMethod is where a new file begins.
const starterMethod = `method: acme.cooling_tower
title: Induced-draught cooling tower
source: Say where the figures come from
cost_factor: TIC
inputs:
  flow_in: {unit: m^3/h, min: 0, valid: [50, 5000]}
parameters:
  base_cost: 2.1e6 USD_2020
  base_flow: 1000 m^3/h
  exponent: 0.7
  energy_intensity: 0.04 kWh/m^3
direct_capital_cost: base_cost * (flow_in / base_flow) ^ exponent
flows:
  electricity: energy_intensity * flow_in
`

func (v *visit) editPage() error { return v.showEditor(&changeForm{}) }

// showEditor edits an entry's file or, where the path has no key, a new one.
func (v *visit) showEditor(form *changeForm) error {
	page, err := v.catalogAt(v.r.PathValue("key"))
	if err != nil {
		return err
	}
	if page.Key != "" && page.File == "" {
		return v.notFound()
	}
	text := cmp.Or(page.File, starterMethod)
	form.layOut(v, page.CatalogView, field{Name: "text", Label: "File", Value: text, Code: true, Lines: min(strings.Count(text, "\n")+3, 32)})
	page.Change = form
	return v.render(statusOf(form.fault), "editor", page)
}

func (v *visit) postFile() error {
	files := []catalog.File{{Name: "the file", Data: []byte(v.text("text"))}}
	form := v.change(func(reason string, terms service.Terms) (*service.Published, error) {
		return v.Service.Publish(v.ctx, service.PublishRequest{Files: files, Reason: reason, Terms: terms})
	}, "text")
	if form == nil {
		return nil
	}
	return v.showEditor(form)
}
