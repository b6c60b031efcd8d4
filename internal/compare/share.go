package compare

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"
)

const (
	// mostInEveryOrder is how many parts are tried in every order. More are tried forwards and backwards.
	mostInEveryOrder = 6
	// mostParts keeps the work linear in the size of the plant. Past it, causes of one kind are one part.
	mostParts = 200
)

// split credits each part with the change that it makes, averaged over orders.
func (m *mixer) split(ctx context.Context) ([]Part, error) {
	if err := m.findMakeUps(ctx); err != nil {
		return nil, err
	}
	parts, partOf := m.parts()
	if len(parts) == 0 {
		return nil, nil
	}
	orders := ordersOf(len(parts))
	var mixtures []mixture
	for _, order := range orders {
		position := make([]int, len(order))
		for i, part := range order {
			position[part] = i
		}
		for applied := 1; applied < len(order); applied++ {
			mixtures = append(mixtures, func(cause int) bool { return position[partOf[cause]] < applied })
		}
	}
	totals, err := m.totals(ctx, mixtures)
	if err != nil {
		return nil, err
	}
	// Both ends are costed as mixtures too, so that a difference which was missed shows when the parts are added up.
	ends, err := m.totals(ctx, []mixture{func(int) bool { return false }, func(int) bool { return true }})
	if err != nil {
		return nil, err
	}
	for i, order := range orders {
		between := totals[i*(len(order)-1) : (i+1)*(len(order)-1)]
		credit(parts, order, ends[0], slices.Concat(between, ends[1:]), 1/float64(len(orders)))
	}
	return parts, nil
}

// credit walks one order. Where a mixture cannot be costed, the parts applied since the last that could share equally.
func credit(parts []Part, order []int, start float64, totals []float64, weight float64) {
	first := 0
	for i, total := range totals {
		if math.IsNaN(total) {
			continue
		}
		for _, part := range order[first : i+1] {
			parts[part].Effect += weight * (total - start) / float64(i+1-first)
		}
		first, start = i+1, total
	}
}

func ordersOf(count int) [][]int {
	if count <= mostInEveryOrder {
		return combin.Permutations(count, count)
	}
	forwards, backwards := make([]int, count), make([]int, count)
	for i := range count {
		forwards[i], backwards[i] = i, count-1-i
	}
	return [][]int{forwards, backwards}
}

// parts puts the causes in order of name, and gives each one's position.
func (m *mixer) parts() (parts []Part, partOf []int) {
	causes := make([]int, len(m.causes))
	counts := map[string]int{}
	for i, cause := range m.causes {
		causes[i] = i
		counts[cause.Kind]++
	}
	slices.SortStableFunc(causes, func(i, j int) int { return cmp.Compare(m.causes[i].Name, m.causes[j].Name) })
	partOf = make([]int, len(m.causes))
	merged := map[string]int{}
	for _, i := range causes {
		cause := m.causes[i]
		if len(m.causes) <= mostParts || counts[cause.Kind] <= mostParts/10 {
			partOf[i], parts = len(parts), append(parts, cause)
			continue
		}
		if _, ok := merged[cause.Kind]; !ok {
			merged[cause.Kind], parts = len(parts), append(parts, Part{Kind: cause.Kind, Name: fmt.Sprintf("%d changes", counts[cause.Kind])})
		}
		partOf[i] = merged[cause.Kind]
	}
	return parts, partOf
}
