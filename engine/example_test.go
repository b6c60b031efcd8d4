package engine_test

import (
	"context"
	"fmt"
	"log"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/registry"
)

// A program costs an estimate against the shipped catalog. There is no database, and so no log.
func ExampleCost() {
	estimate := &engine.Estimate{
		Currency: "USD_2018",
		Units:    []engine.Unit{{Name: "heater", Method: "heater_chiller", Inputs: map[string]string{"heat_duty": "495 kW"}}},
	}
	result, err := engine.Cost(context.Background(), estimate, registry.New(catalog.Shipped(), nil))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f %s\n", result.Totals["total_capital_cost"], result.Currency)
	// Output: 66000 USD_2018
}
