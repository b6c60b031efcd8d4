package study

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortingIsTheSameOnAnyNumberOfCores(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, distinct := range []int{1, 2, 1 << 30} {
		values := make([]float64, 50_000)
		for i := range values {
			values[i] = float64(random.IntN(distinct)) - 0.5
		}
		want := slices.Sorted(slices.Values(values))
		for _, cores := range []int{1, 2, 3, 64} {
			got := slices.Clone(values)
			if sortOnCores(got, cores); !slices.Equal(got, want) {
				t.Errorf("%d distinct values are out of order on %d cores", distinct, cores)
			}
		}
	}
}
