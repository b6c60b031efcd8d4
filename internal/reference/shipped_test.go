package reference_test

import (
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/internal/reference"
	"github.com/costwright/costwright/registry"
)

func TestEveryShippedMethodIsDocumented(t *testing.T) {
	for _, name := range catalog.Shipped().Names(catalog.Methods) {
		m, err := reference.Describe(catalog.Shipped(), name)
		if err != nil {
			t.Fatal(err)
		}
		if m.Title == "" || m.Source == "" || len(m.Examples) == 0 {
			t.Errorf("%s lacks a title, a source or a worked example", name)
		}
		for _, variant := range m.Variants {
			for _, input := range variant.Inputs {
				// Simulators give these a sign: a chiller's duty, and the work that a device recovers.
				signed := input.Name == "heat_duty" && variant.Name == "chiller" || input.Name == "work" && name == "energy_recovery_device"
				if input.Description == "" || input.Limits.Text == "" && !signed {
					t.Errorf("%s (%s): %s lacks a description or limits", name, variant.Name, input.Name)
				}
			}
			for _, parameter := range variant.Parameters {
				if parameter.Source == "" {
					t.Errorf("%s (%s): %s lacks a source", name, variant.Name, parameter.Name)
				}
			}
		}
	}
}

func TestTheShippedCatalogPassesItsOwnCheck(t *testing.T) {
	var entries []catalog.Entry
	for key := range catalog.Shipped().Manifest() {
		entry, err := catalog.Shipped().Entry(key)
		if err != nil {
			t.Fatal(err)
		}
		entries = append(entries, entry)
	}
	if err := registry.New(catalog.NewSnapshot(nil, nil), nil).CheckChanges(t.Context(), entries); err != nil {
		t.Error(err)
	}
}
