// Package builtin lists the methods that are written in Go.
//
// A method's declaration and numbers are in its catalog entry, which names its code with a version. Logged estimates
// must replay for ever, so a released calculation is never changed: new arithmetic is a new version beside the old.
package builtin

import (
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/plugins/compressor"
	"github.com/costwright/costwright/plugins/crystallizer"
	"github.com/costwright/costwright/plugins/heaterchiller"
	"github.com/costwright/costwright/plugins/loadunload"
)

// Calculations maps each name that an entry's "builtin" may hold to its code.
func Calculations() map[string]func(*engine.Batch) {
	return map[string]func(*engine.Batch){
		"compressor/v1":             compressor.V1,
		"crystallizer/v1":           crystallizer.V1,
		"heater_chiller/v1":         heaterchiller.V1,
		"load_unload_compressor/v1": loadunload.V1,
	}
}
