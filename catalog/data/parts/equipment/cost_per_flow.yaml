part: equipment.cost_per_flow
title: Capital cost in proportion to the flow
inputs:
  flow_in: {unit: m^3/h, min: 0, description: Inlet flow}
parameters:
  unit_cost: {min: 0, description: Equipment cost for each unit of inlet flow}
direct_capital_cost: unit_cost * flow_in
