method: zo.ozone_aop
title: Advanced oxidation with ozone and hydrogen peroxide
source: WaterTAP 4a26103, ozone_aop.yaml and ozone_aop_zo.py
cost_factor: none
uses: [ozone_generation, peroxide_feed]
parameters:
  contact_time: 1 min
  concentration_time: 1 (mg*min)/L
  mass_transfer_efficiency: 0.8
  specific_energy_coeff: 5 kWh/lb
  ozone_capital_a_parameter: -3806310 USD_2014
  ozone_capital_b_parameter: -953016 USD_2014
  ozone_capital_c_parameter: 884691 USD_2014
  ozone_capital_d_parameter: 235793 USD_2014
  oxidant_ozone_ratio: {value: 0.5, min: 0, description: Mass of peroxide per mass of dissolved ozone}
  oxidant_dose: null
  aop_capital_a_parameter: 1.228e6 USD_2014
  aop_capital_b_parameter: 0.2277
let:
  peroxide_dose: oxidant_ozone_ratio * ozone_demand
direct_capital_cost: ozone_system_cost + peroxide_system_cost
caveats:
  - when: ozone_system_cost < 0
    text: At a flow this small the fitted cost of the ozone system is negative, so the capital cost is understated.
variants:
  hydrogen_peroxide:
    title: The same as the default
examples:
  - inputs: {flow_in: 1000 m^3/h, toc_in: 3 mg/L}
    expect:
      direct_capital_cost: 9233561.5 USD_2014
      flows.electricity: 55.115566 kW
      flows.hydrogen_peroxide: 2 kg/h
