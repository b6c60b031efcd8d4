// Package quantity holds units, dimensions, money with a dollar year, and cost indices.
//
// The base units are the SI's (m, kg, s, K, A, mol) and one dollar of the year that an estimate is costed in.
package quantity

import (
	"fmt"
	"strings"
)

// Dimension holds the exponent of each base unit. The zero value is a pure number.
type Dimension [7]int8

const (
	money = iota
	mass
	length
	duration
	temperature
	current
	amount
)

// largestExponent keeps sums of exponents inside an int8.
const largestExponent = 60

var baseNames = [...]string{"USD", "kg", "m", "s", "K", "A", "mol"}

// Dimensions that the engine itself works with.
var (
	Money        = Dimension{money: 1}
	MoneyPerTime = Dimension{money: 1, duration: -1}
	PerTime      = Dimension{duration: -1}
	Power        = Dimension{mass: 1, length: 2, duration: -3}
	VolumeFlow   = Dimension{length: 3, duration: -1}
)

// Times is the dimension of a product of d and other^power. It is false if an exponent grows absurd or fractional.
func (d Dimension) Times(other Dimension, power float64) (Dimension, bool) {
	for i, exponent := range other {
		if exponent == 0 {
			continue
		}
		sum := float64(d[i]) + float64(exponent)*power
		whole, ok := Whole(sum)
		if !ok || whole > largestExponent || whole < -largestExponent {
			return Dimension{}, false
		}
		d[i] = int8(whole)
	}
	return d, true
}

// MoneyPower is the exponent of money: 1 in a cost or a price.
func (d Dimension) MoneyPower() int { return int(d[money]) }

// String spells the dimension in base units.
func (d Dimension) String() string {
	var above []string
	var below strings.Builder
	for i, exponent := range d {
		name := baseNames[i]
		if size := max(exponent, -exponent); size > 1 {
			name = fmt.Sprintf("%s^%d", name, size)
		}
		if exponent > 0 {
			above = append(above, name)
		} else if exponent < 0 {
			below.WriteString("/" + name)
		}
	}
	if len(above) == 0 && below.Len() > 0 {
		return "1" + below.String()
	}
	return strings.Join(above, "*") + below.String()
}
