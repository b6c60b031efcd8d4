package catalog_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
)

func TestEveryKeyThatAnEstimateCitesHasAHistory(t *testing.T) {
	shipped, empty := catalog.Shipped(), catalog.NewSnapshot(nil, nil)
	for _, name := range shipped.Names(catalog.Methods) {
		method, err := shipped.Method(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, variant := range method.Variants {
			d, err := method.Declare(variant)
			if err != nil {
				t.Fatal(err)
			}
			for _, p := range slices.Concat(d.Parameters, d.IgnoredParameters) {
				if p.Key == "" {
					continue
				}
				entries, _, err := shipped.Bearing(p.Key)
				if err != nil || !slices.ContainsFunc(entries, func(entry string) bool { return strings.HasPrefix(p.Key, entry+".") }) {
					t.Errorf("%s rests on %v: %v", p.Key, entries, err)
				}
				if added, err := empty.DiffValue(p.Key, shipped); added == nil || added.Key != p.Key {
					t.Errorf("%s came in as %+v: %v", p.Key, added, err)
				}
			}
		}
	}
}
