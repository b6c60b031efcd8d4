method: zo.ozonation
title: Ozonation
source: WaterTAP 4a26103, ozonation.yaml and ozone_zo.py
cost_factor: none
uses: [ozone_generation]
parameters:
  contact_time: 1 min
  concentration_time: 1 (mg*min)/L
  mass_transfer_efficiency: 0.8
  specific_energy_coeff: 5 kWh/lb
  ozone_capital_a_parameter: -3806310 USD_2014
  ozone_capital_b_parameter: -953016 USD_2014
  ozone_capital_c_parameter: 884691 USD_2014
  ozone_capital_d_parameter: 235793 USD_2014
direct_capital_cost: ozone_system_cost
requires:
  - that: ozone_system_cost >= 0
    text: The fitted capital cost is negative at a flow this small (below about 60 to 70 m^3/h). Use a vendor's price with the method quote.
examples:
  - inputs: {flow_in: 1000 m^3/h, toc_in: 3 mg/L}
    expect: {direct_capital_cost: 5683840.6 USD_2014, flows.electricity: 55.115566 kW}
