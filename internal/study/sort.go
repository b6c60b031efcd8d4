package study

import (
	"slices"
	"sync"
)

// sortOnCores sorts samples on so many cores. On one, sorting would be the part of a simulation that more cores do not shorten.
func sortOnCores(values []float64, cores int) {
	const probes = 1024
	if cores < 2 || len(values) < 8*probes {
		slices.Sort(values)
		return
	}
	// Samples come in random order, so the first few show where to cut.
	slices.Sort(values[:probes])
	pivot, below := values[probes*(cores/2)/cores], 0
	for i, value := range values {
		if value < pivot {
			values[i], values[below] = values[below], value
			below++
		}
	}
	var other sync.WaitGroup
	other.Go(func() { sortOnCores(values[:below], cores/2) })
	sortOnCores(values[below:], cores-cores/2)
	other.Wait()
}
