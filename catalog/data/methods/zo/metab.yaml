method: zo.metab
title: Encapsulated anaerobic bioreactor (METAB) with gas recovery
source: WaterTAP 4a26103, metab.yaml and metab_zo.py
cost_factor: TIC
uses: [feed]
inputs:
  gas_recovered: {unit: kg/h, min: 0, description: Hydrogen or methane drawn off}
parameters:
  hydraulic_retention_time: {min: 0}
  energy_electric_mixer_vol: {value: 0.049875 kW/m^3, min: 0, description: Mixer power per reactor volume}
  energy_electric_vacuum_flow_vol_byproduct: {min: 0, description: Vacuum pump power per unit of gas flow}
  energy_thermal_flow_vol_inlet: {min: 0, description: Heat per volume of feed}
  reactor_cost: {value: 789 USD_2020/m^3, min: 0}
  mixer_cost: {value: 2740 USD_2020/kW, min: 0}
  bead_bulk_density: {value: 23.9 kg/m^3, min: 0, description: Mass of beads per reactor volume}
  bead_cost: {value: 1440 USD_2020/kg, min: 0}
  bead_replacement_factor: {value: 3.376 1/year, min: 0, description: Fills of beads replaced each year}
  membrane_sidestream_fraction: {value: 0.1, min: 0, max: 1, description: Share of the feed sent through the degassing membrane}
  membrane_specific_size: {value: 6.67 m^2/(m^3/h), min: 0, description: Membrane area per unit of that flow}
  membrane_cost: {value: 498 USD_2020/m^2, min: 0}
  vacuum_cost: {min: 0, description: Vacuum pump cost per unit of gas flow}
let:
  mixer_power: {formula: energy_electric_mixer_vol * reactor_volume, unit: kW}
  vacuum_power: {formula: energy_electric_vacuum_flow_vol_byproduct * gas_recovered, unit: kW}
  membrane_area: {formula: membrane_specific_size * membrane_sidestream_fraction * flow_in, unit: m^2}
  bead_fill_cost: bead_cost * bead_bulk_density * reactor_volume
outputs:
  reactor_volume: {formula: flow_in * hydraulic_retention_time, unit: m^3}
direct_capital_cost: >-
  reactor_cost * reactor_volume + mixer_cost * mixer_power + bead_fill_cost
  + membrane_cost * membrane_area + vacuum_cost * gas_recovered
fixed_operating_cost: bead_replacement_factor * bead_fill_cost
flows:
  electricity: {formula: mixer_power + vacuum_power, unit: kW}
  heat: {formula: energy_thermal_flow_vol_inlet * flow_in, unit: kW}
variant_required: true
variants:
  hydrogen:
    title: First stage, making hydrogen
    parameters:
      hydraulic_retention_time: 12 h
      energy_electric_vacuum_flow_vol_byproduct: 9190 kW/(kg/h)
      energy_thermal_flow_vol_inlet: 78750 kJ/m^3
      vacuum_cost: 59300 USD_2020/(kg/h)
    flows:
      hydrogen_product: {formula: gas_recovered, unit: kg/h}
  methane:
    title: Second stage, making methane
    parameters:
      hydraulic_retention_time: 150 h
      energy_electric_vacuum_flow_vol_byproduct: 15.3 kW/(kg/h)
      energy_thermal_flow_vol_inlet: 0 kJ/m^3
      vacuum_cost: 1360 USD_2020/(kg/h)
    flows:
      methane_product: {formula: gas_recovered, unit: kg/h}
examples:
  - variant: hydrogen
    inputs: {flow_in: 1 m^3/h, gas_recovered: 0.01 kg/h}
    expect:
      direct_capital_cost: 425025.06 USD_2020
      fixed_operating_cost: 1394261 USD_2020/year
      flows.electricity: 92.4985 kW
      flows.heat: 21.875 kW
      flows.hydrogen_product: 0.01 kg/h
  - variant: methane
    inputs: {flow_in: 1 m^3/h, gas_recovered: 0.5 kg/h}
    expect:
      direct_capital_cost: 5302260.8 USD_2020
      fixed_operating_cost: 17428262 USD_2020/year
      flows.electricity: 15.13125 kW
      flows.heat: 0 kW
      flows.methane_product: 0.5 kg/h
