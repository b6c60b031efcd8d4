method: zo.filter_press
title: Filter press for sludge dewatering
source: WaterTAP 4a26103, filter_press.yaml and filter_press_zo.py
cost_factor: none
uses: [feed]
parameters:
  hours_per_day_operation: {value: 24 hours/day, above: 0, max: 24 hours/day}
  cycle_time: {value: 3 h, above: 0, description: Length of one pressing cycle}
  capital_a_parameter: {value: 146.29 USD_2007/(gal/h), min: 0, description: Capital cost per unit of capacity}
  capital_b_parameter: {value: 433972 USD_2007, min: 0, description: Base cost}
  electricity_a_parameter: {value: 16.285 kWh/(year*ft^3), min: 0, description: Yearly electricity of a 1 ft^3 press}
  electricity_b_parameter: {value: 1.2434, min: 0, description: Scaling exponent of electricity in press volume}
outputs:
  press_volume: {formula: flow_in * cycle_time / hours_per_day_operation, unit: ft^3, description: Feed taken in each cycle}
direct_capital_cost: capital_a_parameter * flow_in + capital_b_parameter
flows:
  electricity:
    formula: electricity_a_parameter * quantity(number(press_volume, "ft^3") ^ electricity_b_parameter, "ft^3")
    unit: kW
examples:
  - inputs: {flow_in: 10 m^3/h}
    expect: {direct_capital_cost: 820429.3 USD_2007, flows.electricity: 10.724233 kW}
