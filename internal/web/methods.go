package web

import (
	"slices"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/reference"
	"github.com/costwright/costwright/internal/service"
)

func (v *visit) methodsPage() error {
	found, err := v.Service.SearchMethods(v.ctx, service.SearchMethodsRequest{Query: v.value("q")})
	if err != nil {
		return err
	}
	return v.show("methods", struct {
		*reference.Found
		Search field
	}{found, v.field(nil, field{Name: "q", Label: "Search", Type: "search", Placeholder: "Such as pump, membrane or ozone"})})
}

type methodPage struct {
	*reference.Method
	// Shown is the chosen variant.
	Shown reference.Variant
}

func (v *visit) methodPage() error {
	method, err := v.Service.DescribeMethod(v.ctx, service.DescribeMethodRequest{Name: v.r.PathValue("name")})
	if err != nil {
		return missing(err)
	}
	chosen := v.value("variant")
	i := slices.IndexFunc(method.Variants, func(variant reference.Variant) bool { return chosen == "" || variant.Name == chosen })
	if i < 0 {
		return missing(problem.Unknown("variant", chosen, method.VariantNames))
	}
	return v.show("method", methodPage{Method: method, Shown: method.Variants[i]})
}
