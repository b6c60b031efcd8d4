package watertap

import (
	"regexp"
	"slices"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
)

// This file holds what WaterTAP's Python decides and its files do not say.

// Names in a unit file.
const (
	capitalCost    = "capital_cost"
	costFactor     = "cost_factor"
	costMethod     = "cost_method"
	sizingBasis    = "basis"
	coefficient    = "capital_a_parameter"
	exponent       = "capital_b_parameter"
	referenceState = "reference_state"
	intensity      = "energy_electric_flow_vol_inlet"
	powerLaw       = "cost_power_law_flow"
)

// sizes maps each basis of the general power law to the formula of relative_size.
var sizes = map[string]string{"flow_vol": "flow_in / reference_state", "flow_mass": "mass_flow / reference_state"}

// isConstant reports whether WaterTAP takes a value from its code, whatever the file says.
func isConstant(method, variant, name string) bool {
	switch name {
	case "lift_height", "eta_pump", "eta_motor":
		return method != "zo.pump_electricity" && method != "zo.water_pumping_station"
	case costFactor:
		return slices.Contains([]string{"zo.evaporation_pond", "zo.filter_press", "zo.ozone_aop"}, method)
	case "ec_reactor_cap_material_coeff":
		_, isOption := optionOf(method, variant)
		return isOption && strings.Contains(variant, "stainless_steel")
	}
	return slices.Contains([]string{
		engine.ParallelUnits, "feed_density", "water_horsepower_constant", "viscosity", "gravity", "faraday_constant",
		"mw_electrode_material", "valence_electrode_material", "density_electrode_material", "electrode_material_cost",
	}, name)
}

var electrocoagulationOption = regexp.MustCompile(`^(_?(iron|stainless_steel|calculated_overpotential))+$`)

// optionOf gives the subtype of a variant that stands for one of WaterTAP's build options.
func optionOf(method, variant string) (subtype string, isOption bool) {
	switch method {
	case "zo.electrocoagulation":
		return catalog.BaseVariant, electrocoagulationOption.MatchString(variant)
	case "zo.water_pumping_station":
		subtype, isOption = map[string]string{"by_lift": catalog.BaseVariant, "raw_by_lift": "raw", "treated_by_lift": "treated"}[variant]
	}
	return subtype, isOption
}

// costMethods maps each cost_method of the technologies that have a choice to a variant that uses it.
var costMethods = map[string]map[string]string{
	"zo.nanofiltration": {powerLaw: catalog.BaseVariant, "cost_membrane": "rHGO_dye_rejection"},
	"zo.clarifier":      {powerLaw: catalog.BaseVariant, "cost_HRCS_clarifier": "HRCS_clarifier"},
}

// namedFlows holds the technologies that name a flow after the subtype: a variant to copy, and the name's ending.
var namedFlows = map[string]struct{ variant, suffix string }{
	"zo.chemical_addition": {"alum", ""},
	"zo.metab":             {"hydrogen", "_product"},
}

// isSimulated reports whether an entry serves WaterTAP's mass balance.
func isSimulated(name string) bool {
	return name == "reactions" || name == "recovery_frac_mass_H2O" || strings.HasSuffix(name, "removal_frac_mass_comp")
}

// globalParameters is all that WaterTAP reads from a case study's global_parameters.
var globalParameters = []string{
	"plant_lifetime", "utilization_factor", "land_cost_percent_FCI", "working_capital_percent_FCI", "salaries_percent_FCI",
	"benefit_percent_of_salary", "maintenance_costs_percent_FCI", "laboratory_fees_percent_FCI", "insurance_and_taxes_percent_FCI",
	"wacc", engine.TPEC, engine.TIC,
}
