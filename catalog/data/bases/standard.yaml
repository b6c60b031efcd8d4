basis: standard
title: WaterTAP's standard basis
description: One factor covers maintenance, labor and chemicals.
source: WaterTAP watertap_costing_package.py (commit 4a26103)
index: CEPCI
uses: [roll_up]
parameters:
  utilization_factor: 0.9
  wacc: {value: 0.09307339771758532, description: "Weighted average cost of capital; this one recovers 10 % a year over 30 years"}
  TIC: 2
  TPEC: {value: 4.121212121212121, description: "Total purchased equipment cost factor: 3.4 × 2 / 1.65"}
  total_investment_factor: {value: 1, min: 0, description: Total investment over the units' capital cost}
  maintenance_labor_chemical_factor: {value: 0.03 / year, min: 0, max: 1 / year, description: Yearly share of the units' capital cost}
capital_lines:
  other_investment: (total_investment_factor - 1) * aggregate_capital_cost
fixed_lines:
  maintenance_labor_chemical_cost: maintenance_labor_chemical_factor * aggregate_capital_cost
