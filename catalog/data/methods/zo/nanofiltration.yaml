method: zo.nanofiltration
title: Nanofiltration
source: WaterTAP 4a26103, nanofiltration.yaml and nanofiltration_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 75e6 USD_2014
  capital_b_parameter: 1
  reference_state: 4731.764235 m^3/h
  energy_electric_flow_vol_inlet: 0.231344952 kWh/m^3
variants:
  rHGO_dye_rejection:
    title: Graphene oxide membrane for dye, priced by area
    inputs:
      flow_treated: {unit: m^3/h, min: 0, description: Permeate flow}
    parameters:
      water_permeability_coefficient: {value: 100 L/m^2/h/bar, above: 0}
      applied_pressure: {value: 2 bar, above: 0}
      membrane_cost: {value: 50 USD_2018/m^2, min: 0}
      membrane_replacement_rate: {value: 0.2 1/year, min: 0, description: Share of the membrane replaced each year}
    outputs:
      membrane_area: {formula: flow_treated / (water_permeability_coefficient * applied_pressure), unit: m^2}
    direct_capital_cost: membrane_cost * membrane_area
    fixed_operating_cost: membrane_replacement_rate * direct_capital_cost
    flows:
      electricity: null
    caveats:
      - Only the membrane is costed. Add the feed pump as a unit of its own, such as zo.pump_electricity.
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 15850325 USD_2014, flows.electricity: 231.34495 kW}
  - variant: rHGO_dye_rejection
    inputs: {flow_treated: 100 m^3/h}
    expect: {direct_capital_cost: 25000 USD_2018, fixed_operating_cost: 5000 USD_2018/year}
