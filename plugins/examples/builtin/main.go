// Command builtin serves the engine's four built-in methods as a plugin, under their own names. To run them out of
// process, install it with --replace.
package main

import (
	"context"
	"log"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/plugins"
	"github.com/costwright/costwright/plugins/builtin"
)

const name = "builtin"

func main() {
	plugin := plugins.Plugin{Name: name, Version: "1"}
	for _, methodName := range catalog.Shipped().Names(catalog.Methods) {
		entry, err := catalog.Shipped().Entry(catalog.Key(catalog.Methods, methodName))
		if err != nil {
			log.Fatal(err)
		}
		code := entry.Document.Get("builtin").String()
		if code == "" {
			continue
		}
		columns, err := codeColumns(methodName)
		if err != nil {
			log.Fatal(err)
		}
		file := entry.Document.With(nil, "builtin").With(document.Text(name), "plugin")
		plugin.Methods = append(plugin.Methods, plugins.Method{
			Name: methodName, File: string(file.JSON()), Calculate: adapt(builtin.Calculations()[code], columns),
		})
	}
	plugins.Serve(plugin)
}

// codeColumns lists what a method's code reads and fills in each variant.
func codeColumns(methodName string) (map[string][]string, error) {
	method, err := catalog.Shipped().Method(methodName)
	if err != nil {
		return nil, err
	}
	columns := map[string][]string{}
	for _, variant := range method.Variants {
		declaration, err := method.Declare(variant)
		if err != nil {
			return nil, err
		}
		for _, step := range declaration.Steps {
			if step.Formula == nil {
				columns[variant] = append(append(columns[variant], step.Name), step.Uses...)
			}
		}
	}
	return columns, nil
}

// adapt hands the SDK's columns to code that was written for the engine's.
func adapt(calculate func(*engine.Batch), columns map[string][]string) func(context.Context, *plugins.Batch) error {
	return func(_ context.Context, batch *plugins.Batch) error {
		inner := &engine.Batch{Variant: batch.Variant, Rows: batch.Rows, Names: columns[batch.Variant]}
		for _, column := range inner.Names {
			inner.Columns = append(inner.Columns, batch.Column(column))
		}
		calculate(inner)
		for row, reason := range inner.Refusals {
			batch.Refuse(row, reason)
		}
		return inner.Err()
	}
}
