package main

import "math"

const gravity = 9.80665 // m/s^2

// nominalSizes are the usual DN sizes, in millimetres. Each is taken as the bore.
var nominalSizes = []float64{50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400, 450, 500, 600, 700, 800, 900, 1000, 1200, 1400, 1600, 1800, 2000}

// waterMain is the duty and the prices, in base units.
type waterMain struct {
	flow, length, lift                            float64
	roughness, density, viscosity                 float64
	efficiency, fastest                           float64
	pipeCost, referenceDiameter, exponent         float64
	pumpCost, capitalCharge, energyPrice, running float64
}

// design is the main at one diameter.
type design struct {
	diameter, velocity, reynolds, friction, frictionHead float64
	power, capital                                       float64
	// annual is the capital charge and the energy, in dollars a second.
	annual float64
}

// cheapest is false if no size is large enough.
func (m waterMain) cheapest() (best design, ok bool) {
	for _, size := range nominalSizes {
		if d := m.at(size / 1000); d.velocity <= m.fastest && (!ok || d.annual < best.annual) {
			best, ok = d, true
		}
	}
	return best, ok
}

func (m waterMain) at(diameter float64) design {
	d := design{diameter: diameter, velocity: m.flow / (math.Pi / 4 * diameter * diameter)}
	d.reynolds = m.density * d.velocity * diameter / m.viscosity
	d.friction = frictionFactor(d.reynolds, m.roughness/diameter)
	d.frictionHead = d.friction * m.length / diameter * d.velocity * d.velocity / (2 * gravity)
	// A main that falls by more than its friction needs no pump.
	d.power = m.density * gravity * m.flow * max(0, m.lift+d.frictionHead) / m.efficiency
	d.capital = m.pipeCost*m.length*math.Pow(diameter/m.referenceDiameter, m.exponent) + m.pumpCost*d.power
	d.annual = m.capitalCharge*d.capital + m.energyPrice*d.power*m.running
	return d
}

// frictionFactor is Darcy's. Above laminar flow it solves Colebrook's equation,
//
//	1/√f = -2 log10(ε/3.7D + 2.51/(Re √f)),
//
// for x = 1/√f by Newton's method. The residual rises and is concave, so from below the root the steps never overshoot.
func frictionFactor(reynolds, relativeRoughness float64) float64 {
	const laminar, mostSteps = 2300, 50
	if reynolds < laminar {
		return 64 / reynolds
	}
	a, b, x := relativeRoughness/3.7, 2.51/reynolds, 1.0
	for range mostSteps {
		step := (x + 2*math.Log10(a+b*x)) / (1 + 2*b/(math.Ln10*(a+b*x)))
		if x -= step; math.Abs(step) < 1e-14*x {
			break
		}
	}
	return 1 / (x * x)
}
