package crystallizer

import "math"

const (
	atmosphere          = 101325.0 // Pa
	freezing            = 273.15   // K
	criticalTemperature = 647.096  // K
)

// steamState is in K, J/kg and m^3/kg.
type steamState struct{ temperature, latentHeat, specificVolume float64 }

// saturatedSteam takes a gauge pressure in Pa. The fits are El-Dessouky's for temperature, Sharqawy's for latent heat
// and Affandi's for volume.
func saturatedSteam(gauge float64) steamState {
	megapascals := (gauge + atmosphere) / 1e6
	kelvin := 42.6776 - 3892.7/(math.Log(megapascals)-9.48654)
	t, r := kelvin-freezing, kelvin/criticalTemperature
	r2 := r * r
	return steamState{
		temperature:    kelvin,
		latentHeat:     2.501e6 + t*(-2369+t*(0.2678+t*(-8.103e-3-t*2.079e-5))),
		specificVolume: math.Exp(-7.75883 + 3.23753*math.Pow(math.Log(1/r), 0.4) + 2.05755/r2 - 0.06052/(r2*r2) + 0.00529/(r2*r2*r)),
	}
}
