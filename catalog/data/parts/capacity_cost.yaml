part: capacity_cost
title: Capital cost in proportion to flow
uses: [feed]
parameters:
  unit_capex: {min: 0, description: Capital cost per unit of capacity}
direct_capital_cost: unit_capex * flow_in
