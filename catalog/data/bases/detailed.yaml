basis: detailed
title: WaterTAP's detailed basis
description: The standard basis with its 3 % a year split in the proportions of the zero-order basis.
source: WaterTAP watertap_costing_package.py (commit 4a26103)
index: CEPCI
uses: [roll_up, itemized_factors]
parameters:
  utilization_factor: 0.9
  wacc: {value: 0.09307339771758532, description: "Weighted average cost of capital; this one recovers 10 % a year over 30 years"}
  TIC: 2
  TPEC: {value: 4.121212121212121, description: "Total purchased equipment cost factor: 3.4 × 2 / 1.65"}
  land_cost_percent_FCI: 0
  working_capital_percent_FCI: 0
  # The zero-order shares times 0.03 / 0.0149.
  salaries_percent_FCI: 0.002013422818791946 / year
  maintenance_costs_percent_FCI: 0.01610738255033557 / year
  laboratory_fees_percent_FCI: 0.006040268456375839 / year
  insurance_and_taxes_percent_FCI: 0.004026845637583892 / year
