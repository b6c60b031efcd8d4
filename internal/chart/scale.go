package chart

import (
	"math"
	"strconv"

	"github.com/costwright/costwright/internal/report"
)

// scale maps values to percentages of the width.
type scale struct{ low, high float64 }

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

// spanning is the smallest scale that holds the values.
func spanning(values ...float64) scale {
	s := scale{math.Inf(1), math.Inf(-1)}
	for _, value := range values {
		if finite(value) {
			s = scale{min(s.low, value), max(s.high, value)}
		}
	}
	switch {
	case s.low > s.high || s == scale{}:
		return scale{0, 1}
	case s.high-s.low <= 1e-12*math.Abs(s.low):
		return scale{s.low - math.Abs(s.low)/10, s.high + math.Abs(s.low)/10}
	}
	return s
}

func (s scale) padded() scale {
	room := (s.high - s.low) / 40
	return scale{s.low - room, s.high + room}
}

func (s scale) at(value float64) float64 {
	if !finite(value) {
		return 0
	}
	return 100 * (value - s.low) / (s.high - s.low)
}

// ticks gives round values, few enough for their labels to fit on a phone.
func (s scale) ticks() (values []float64, texts []string) {
	rough := (s.high - s.low) / 5
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	step := 10 * power
	for _, multiple := range []float64{5, 2, 1} {
		if multiple*power >= rough {
			step = multiple * power
		}
	}
	size := max(-s.low, s.high)
	divisor, suffix := 1.0, ""
	switch {
	case size >= 1e6:
		divisor, suffix = 1e6, "M"
	case size >= 1e5:
		divisor, suffix = 1e3, "k"
	}
	for n := math.Ceil(s.low / step); n*step <= s.high && len(values) < 6; n++ {
		value := n * step
		text := report.Fixed(value/divisor, report.Decimals(step/divisor, 1)) + suffix
		switch {
		case value == 0:
			text = "0"
		case size >= 1e12 || size < 1e-5:
			text = strconv.FormatFloat(value, 'g', 6, 64)
		}
		values, texts = append(values, value), append(texts, text)
	}
	return values, texts
}
