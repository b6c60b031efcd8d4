// Package examples holds the example estimates, so that the engine can write them where there is no checkout.
package examples

import "embed"

// Files holds, as NAME.yaml, each example that runs on the shipped catalog alone.
//
//go:embed compressed_air.yaml drinking_water.yaml seawater_ro.yaml zld.yaml
var Files embed.FS
