package quantity

import "math"

// Rounding is the relative difference that converting units can leave between equal quantities.
const Rounding = 1e-12

// Equal reports whether two numbers differ by no more than rounding.
func Equal(a, b float64) bool {
	return math.Abs(a-b) <= Rounding*min(math.Abs(a), math.Abs(b))
}

// Whole returns the whole number that x equals but for rounding, if there is one.
func Whole(x float64) (float64, bool) {
	nearest := math.Round(x)
	return nearest, Equal(x, nearest)
}
