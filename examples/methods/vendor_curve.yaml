# A method built on a vendor's price list. Check it, publish it and start an estimate with it:
#
#   engine catalog check examples/methods/vendor_curve.yaml
#   engine catalog publish examples/methods/vendor_curve.yaml -m "Add the disc filter"
#   engine new example.disc_filter
method: example.disc_filter
title: Packaged disc filter, from a vendor's price list
source: Illustrative figures; put your vendor's here
cost_factor: TIC
inputs:
  flow_in: {unit: m^3/h, above: 0, description: Peak flow to be filtered}
parameters:
  largest_skid: {value: 800 m^3/h, above: 0, description: Flow above which another skid is added}
  spare_skids: {value: 1, min: 0, whole: true, description: Skids on standby}
  media_replacement: {value: 0.04 / year, min: 0, description: Share of the skid price spent on cloth each year}
  energy_intensity: {value: 0.008 kWh/m^3, min: 0, description: Drive and backwash pump}
tables:
  # Between two sizes the price follows a power law. Outside the list the estimate is refused.
  skid_price:
    x: m^3/h
    y: USD_2022
    interpolation: log
    points: [[50, 41000], [200, 98000], [400, 158000], [800, 260000]]
let:
  flow_per_skid: {formula: flow_in / duty_skids, unit: m^3/h}
  price_per_skid: lookup(skid_price, flow_per_skid)
outputs:
  duty_skids: {formula: ceil(flow_in / largest_skid), unit: dimensionless, description: Skids in service}
direct_capital_cost: (duty_skids + spare_skids) * price_per_skid
fixed_operating_cost: media_replacement * duty_skids * price_per_skid
flows:
  electricity: energy_intensity * flow_in
examples:
  # On a listed size: one skid in service and one spare.
  - inputs: {flow_in: 400 m^3/h}
    expect: {direct_capital_cost: 316000 USD_2022, fixed_operating_cost: 6320 USD_2022/year, flows.electricity: 3.2 kW}
  # Halfway between two sizes on a log scale, the price is their geometric mean.
  - inputs: {flow_in: 100 m^3/h}
    expect: {price_per_skid: 63387.7 USD_2022}
