part: lift_electricity
title: Electricity to lift the flow
description: To pump something other than the feed, state your own pumped_flow.
source: WaterTAP 4a26103, zero_order_electricity.py
uses: [feed]
parameters:
  lift_height: {value: 100 ft, min: 0, description: Total pumping head}
  eta_pump: {value: 0.9, above: 0, max: 1, description: Pump efficiency}
  eta_motor: {value: 0.9, above: 0, max: 1, description: Motor efficiency}
  water_horsepower_constant:
    value: 3960 gpm*ft/hp
    above: 0
    description: Flow times head that one horsepower lifts, for water
let:
  pumped_flow: {formula: flow_in, unit: gpm}
  lift_power:
    formula: pumped_flow * lift_height / (water_horsepower_constant * eta_pump * eta_motor)
    unit: kW
flows:
  electricity: {formula: lift_power, unit: kW}
