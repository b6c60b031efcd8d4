part: retention_cost
title: Capital cost in proportion to the volume held
uses: [feed]
parameters:
  HRT: {min: 0, description: Hydraulic retention time}
  sizing_cost: {min: 0, description: Capital cost per volume held}
let:
  volume: {formula: flow_in * HRT, unit: m^3}
direct_capital_cost: sizing_cost * volume
