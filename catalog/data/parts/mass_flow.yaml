part: mass_flow
title: The feed as a mass flow
source: WaterTAP 4a26103, zero_order_properties.py
uses: [feed]
parameters:
  feed_density: {value: 1000 kg/m^3, above: 0, description: "Density of the feed, solids included"}
let:
  mass_flow: {formula: feed_density * flow_in, unit: kg/h}
