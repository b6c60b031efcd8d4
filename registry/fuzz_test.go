package registry_test

import (
	"os"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/registry"
)

// Whatever passes its check must be usable, and whatever does not must be refused in words.
func FuzzCatalogFile(f *testing.F) {
	for _, name := range []string{
		"examples/methods/vendor_curve.yaml", "catalog/data/methods/zo/landfill.yaml", "catalog/data/methods/builtin/heater_chiller.yaml",
		"catalog/data/methods/quote.yaml", "catalog/data/bases/zero_order.yaml",
	} {
		data, err := os.ReadFile(enginetest.Path(name))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	f.Add([]byte("{part: p, uses: [feed], let: {a: flow_in}, caveats: [{when: a > 0, text: t}]}"))
	f.Add([]byte("{index: i, source: s, values: {2020: {value: 1, provisional: true}}}"))
	f.Add([]byte("{source: s, prices: {salt: {value: 1 USD_2020/kg}}}"))
	// A small catalog, since a change to a part, basis or price has every other entry checked.
	var unneeded []catalog.Entry
	for _, name := range catalog.Shipped().Names(catalog.Methods) {
		unneeded = append(unneeded, catalog.Entry{Key: catalog.Key(catalog.Methods, name)})
	}
	base := registry.New(catalog.Shipped().With(unneeded...), nil)
	f.Fuzz(func(t *testing.T, data []byte) {
		entries, err := catalog.ReadFile("file.yaml", data)
		if err == nil {
			err = base.CheckChanges(t.Context(), entries)
		}
		if problem.Has(err, problem.Unavailable, problem.Mismatch) {
			t.Fatalf("not a refusal: %v", err)
		}
		if err != nil {
			return
		}
		changed := base.Snapshot().With(entries...)
		for _, name := range changed.Names(catalog.Methods) {
			method, err := changed.Method(name)
			if err != nil {
				t.Fatal(err)
			}
			for _, variant := range method.Variants {
				if _, err := registry.New(changed, nil).Method(name, variant); err != nil {
					t.Fatalf("it passed its check, but cannot be used: %v", err)
				}
			}
		}
	})
}
