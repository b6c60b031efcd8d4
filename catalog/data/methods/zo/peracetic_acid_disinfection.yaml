method: zo.peracetic_acid_disinfection
title: Peracetic acid disinfection
source: WaterTAP 4a26103, peracetic_acid_disinfection.yaml and peracetic_acid_disinfection_zo.py
cost_factor: TIC
uses: [intensity_electricity]
inputs:
  peracetic_acid_in: {unit: mg/L, min: 0, description: Dose of peracetic acid}
parameters:
  sizing_cost: {value: 20 USD_2020/(m^3/day), min: 0, description: Capital cost per unit of capacity}
  disinfection_solution_density: {value: 1.135 kg/L, above: 0}
  disinfection_solution_wt_frac_PAA: {value: 0.15, above: 0, max: 1, description: Mass fraction of acid in the solution}
  energy_electric_flow_vol_inlet: 0.1 kWh/m^3
direct_capital_cost: sizing_cost * flow_in
flows:
  disinfection_solution:
    formula: peracetic_acid_in * flow_in / (disinfection_solution_density * disinfection_solution_wt_frac_PAA)
    unit: L/h
caveats:
  - when: sizing_cost == quantity(20, "USD_2020/(m^3/day)")
    text: WaterTAP had no data for the capital cost, and its figure is a placeholder. State your own sizing_cost.
  - when: energy_electric_flow_vol_inlet == quantity(0.1, "kWh/m^3")
    text: WaterTAP had no data for the electricity use, and its figure is a placeholder. State your own energy_electric_flow_vol_inlet.
examples:
  - inputs: {flow_in: 1000 m^3/day, peracetic_acid_in: 5 mg/L}
    expect:
      direct_capital_cost: 20000 USD_2020
      flows.electricity: 4.1666667 kW
      flows.disinfection_solution: 1.2236907 L/h
