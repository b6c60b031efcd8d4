method: zo.supercritical_salt_precipitation
title: Salt precipitation from supercritical water
source: WaterTAP 4a26103, supercritical_salt_precipitation.yaml and supercritical_salt_precipitation_zo.py
cost_factor: TIC
uses: [mass_electricity]
parameters:
  equipment_cost: {value: 3218170 USD_2011, min: 0, description: Purchased cost at base_flowrate}
  base_flowrate: {value: 69401 lb/h, above: 0}
  scaling_exponent: {value: 0.77, min: 0}
  installation_factor: {value: 2.1, above: 0}
  energy_electric_flow_mass: 8.53 kWh/t
direct_capital_cost: installation_factor * equipment_cost * (mass_flow / base_flowrate) ^ scaling_exponent
caveats:
  - TIC is applied on top of the installation factors, as in WaterTAP, which seems to count installation twice. To count it once, set cost_factor to none.
examples:
  - inputs: {flow_in: 10 m^3/h}
    expect: {direct_capital_cost: 2794757 USD_2011, flows.electricity: 85.3 kW}
