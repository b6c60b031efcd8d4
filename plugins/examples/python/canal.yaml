method: example.canal
title: Concrete-lined trapezoidal canal, at its normal depth
source: Illustrative prices; put your own here
plugin: canal
cost_factor: none
inputs:
  flow: {unit: m^3/s, above: 0, description: Design flow}
  length: {unit: km, min: 0}
  bed_width: {unit: m, above: 0}
  bed_slope: {unit: dimensionless, above: 0, max: 0.1, description: Fall over length}
parameters:
  side_slope: {value: 1.5, min: 0, description: Run over rise of the banks}
  manning_n: {value: 0.015, above: 0, description: "Roughness of the lining, for metres and seconds"}
  freeboard: {value: 0.3 m, min: 0}
  max_depth: {value: 5 m, above: 0}
  excavation_cost: {value: 12 USD_2022/m^3, min: 0}
  lining_cost: {value: 55 USD_2022/m^2, min: 0}
outputs:
  depth:
    from: [flow, bed_width, bed_slope, side_slope, manning_n, max_depth]
    unit: m
    description: The depth at which Manning's equation gives the flow
let:
  cut_area: {from: [depth, freeboard, bed_width, side_slope], unit: m^2, description: Section up to the top of the banks}
  lined_width: {from: [depth, freeboard, bed_width, side_slope], unit: m, description: The bed and both banks}
direct_capital_cost: length * (excavation_cost * cut_area + lining_cost * lined_width)
caveats:
  - The canal's prices are illustrative.
examples:
  - inputs: {flow: 3.4091014 m^3/s, length: 1 km, bed_width: 2 m, bed_slope: 0.0004}
    expect: {depth: 1 m, direct_capital_cost: 429416.9 USD_2022}
