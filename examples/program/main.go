// Program costs an estimate file through Costwright's public packages. It has no database, and so keeps no log.
//
//	go run ./examples/program examples/seawater_ro.yaml
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/registry"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: program ESTIMATE")
	}
	data, err := os.ReadFile(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	estimate, err := engine.ReadEstimate(os.Args[1], data)
	if err != nil {
		log.Fatal(err)
	}
	result, err := engine.Cost(context.Background(), estimate, registry.New(catalog.Shipped(), nil))
	if err != nil {
		log.Fatal(err)
	}
	for _, unit := range result.Units {
		fmt.Printf("%s: capital %.0f %s\n", unit.Name, unit.CapitalCost, result.Currency)
	}
	if lcow, ok := result.Totals[engine.LCOW]; ok {
		fmt.Printf("LCOW %.4g %s\n", lcow, result.TotalUnits[engine.LCOW])
	}
	for _, warning := range result.Warnings {
		fmt.Println(warning.Message)
	}
}
