method: zo.water_pumping_station
title: Water pumping station
description: The by_lift variants work the power out from flow and head. The others draw a stated power.
source: WaterTAP 4a26103, water_pumping_station.yaml and water_pumping_station_zo.py
cost_factor: TPEC
uses: [power_law, lift_electricity]
parameters:
  capital_a_parameter: 19370.35757 USD_2007
  capital_b_parameter: 0.91486
  reference_state: 1 MGD
  electricity: {value: 93.21 kW, min: 0, description: "Power drawn, whatever the flow"}
flows:
  electricity: electricity
variants:
  default:
    caveats:
      - The power is the parameter electricity and does not follow the flow. State it, or use a by_lift variant.
  raw:
    title: Raw water
    parameters:
      capital_a_parameter: 19370.35757 USD_2018
    caveats:
      - The power is the parameter electricity and does not follow the flow. State it, or use a by_lift variant.
      - when: capital_a_parameter == quantity(19370.35757, "USD_2018")
        text: This is the default variant's coefficient in 2018 dollars instead of 2007, probably a slip in WaterTAP's data.
  treated:
    title: Treated water
    parameters:
      capital_a_parameter: 40073.42661 USD_2007
      capital_b_parameter: 0.8667
      electricity: 186.4 kW
    caveats:
      - The power is the parameter electricity and does not follow the flow. State it, or use a by_lift variant.
  by_lift:
    title: Power from flow and head
    flows: {electricity: lift_power}
  raw_by_lift:
    title: Raw water, power from flow and head
    extends: by_lift
    parameters:
      capital_a_parameter: 19370.35757 USD_2018
    caveats:
      - when: capital_a_parameter == quantity(19370.35757, "USD_2018")
        text: This is the default variant's coefficient in 2018 dollars instead of 2007, probably a slip in WaterTAP's data.
  treated_by_lift:
    title: Treated water, power from flow and head
    extends: by_lift
    parameters:
      capital_a_parameter: 40073.42661 USD_2007
      capital_b_parameter: 0.8667
examples:
  - inputs: {flow_in: 10 MGD}
    expect: {direct_capital_cost: 159220.01 USD_2007, flows.electricity: 93.21 kW}
  - variant: treated_by_lift
    inputs: {flow_in: 10 MGD}
    expect: {direct_capital_cost: 294819.69 USD_2007, flows.electricity: 161.4438 kW}
