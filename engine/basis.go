package engine

import "github.com/costwright/costwright/engine/quantity"

// Basis is the financial side of an estimate: factors, prices, and the formulas that roll units up into totals.
type Basis struct {
	Name, Title, Description, Source string
	// Index names the cost index that moves money between years.
	Index  string
	Prices map[string]Parameter
	Calculation
}

// DefaultBasis and DefaultCurrency serve an estimate that names none.
const (
	DefaultBasis    = "standard"
	DefaultCurrency = "USD_2018"
)

// Parameters of a basis that the engine applies, besides TIC and TPEC.
const (
	UtilizationFactor = "utilization_factor"
	LocationFactor    = "location_factor"
)

// Totals that the engine reads back from a basis to break the costs down.
const (
	CapitalRecoveryFactor = "capital_recovery_factor"
	TotalAnnualizedCost   = "total_annualized_cost"
	AnnualWaterProduction = "annual_water_production"
	LCOW                  = "LCOW"
)

// Figures that the engine gives to a basis's formulas.
const (
	AggregateCapitalCost           = "aggregate_capital_cost"
	AggregateDirectCapitalCost     = "aggregate_direct_capital_cost"
	AggregateFixedOperatingCost    = "aggregate_fixed_operating_cost"
	AggregateVariableOperatingCost = "aggregate_variable_operating_cost"
	AggregateFlowCost              = "aggregate_flow_cost"
	ElectricPower                  = "electric_power"
	ProductFlow                    = "product_flow"
)

// Aggregate is a figure that the engine gives to a basis's formulas.
type Aggregate struct {
	Name      string
	Dimension quantity.Dimension
	// Sums is the role of the basis's own lines that this figure adds up, if it is such a sum.
	Sums Role
}

// Aggregates lists the figures that the engine gives to a basis's formulas.
func Aggregates() []Aggregate {
	return []Aggregate{
		{AggregateDirectCapitalCost, quantity.Money, Working},
		{AggregateCapitalCost, quantity.Money, Working},
		{AggregateFixedOperatingCost, quantity.MoneyPerTime, Working},
		{AggregateVariableOperatingCost, quantity.MoneyPerTime, Working},
		{AggregateFlowCost, quantity.MoneyPerTime, Working},
		{ElectricPower, quantity.Power, Working},
		{ProductFlow, quantity.VolumeFlow, Working},
		{"sum_of_capital_lines", quantity.Money, CapitalLine},
		{"sum_of_fixed_lines", quantity.MoneyPerTime, FixedLine},
		{"sum_of_variable_lines", quantity.MoneyPerTime, VariableLine},
	}
}
