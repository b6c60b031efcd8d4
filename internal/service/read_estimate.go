package service

import "github.com/costwright/costwright/engine"

// readEstimate reads an estimate in any of the forms that users keep one in.
func readEstimate(file string, data []byte) (*engine.Estimate, error) {
	return engine.ReadEstimate(file, data)
}
