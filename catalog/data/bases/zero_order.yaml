basis: zero_order
title: WaterTAP's zero-order basis
description: The default case study, for screening with the zo methods.
source: WaterTAP default_case_study.yaml (commit 4a26103)
index: CEPCI
uses: [roll_up, itemized_factors]
parameters:
  utilization_factor: 1
  wacc: 0.05
  TIC: 1.65
  TPEC: 3.4
  land_cost_percent_FCI: 0.0015
  working_capital_percent_FCI: 0.05
  salaries_percent_FCI: 0.001 / year
  maintenance_costs_percent_FCI: 0.008 / year
  laboratory_fees_percent_FCI: 0.003 / year
  insurance_and_taxes_percent_FCI: 0.002 / year
prices:
  electricity: 0.0595 USD_2019/kWh
