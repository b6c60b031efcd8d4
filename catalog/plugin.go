package catalog

import "github.com/costwright/costwright/engine/problem"

func checkPlugin(_ *Snapshot, name string) error {
	return problem.New(problem.Invalid, "the plugin %s cannot be published from a file", name)
}
