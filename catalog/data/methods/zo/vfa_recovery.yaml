method: zo.vfa_recovery
title: Recovery of volatile fatty acids
source: WaterTAP 4a26103, vfa_recovery.yaml and vfa_recovery_zo.py
cost_factor: TIC
uses: [capacity_cost, lift_electricity]
inputs:
  vfa_in: {unit: mg/L, min: 0, description: Volatile fatty acids in the feed}
parameters:
  unit_capex: 25.53 USD_2020/(L/day)
  heat_required_per_vfa_mass: {value: 0.273231148 kJ/kg, min: 0, description: Heat per mass of acid fed}
flows:
  heat: {formula: heat_required_per_vfa_mass * vfa_in * flow_in, unit: kW}
caveats:
  - when: heat_required_per_vfa_mass < quantity(1, "kJ/kg")
    text: WaterTAP's heat demand of 0.27 kJ per kg of acid looks about 1000 times too small. State your own heat_required_per_vfa_mass.
examples:
  - inputs: {flow_in: 100 m^3/day, vfa_in: 10000 mg/L}
    expect:
      direct_capital_cost: 2.553e6 USD_2020
      flows.electricity: 0.4264894 kW
      flows.heat: 0.0031623975 kW
