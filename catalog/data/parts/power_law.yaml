part: power_law
title: Capital cost as a power law in flow
description: To size on something else, state your own relative_size.
source: WaterTAP 4a26103, zero_order_base.py
uses: [feed, parallel_units]
parameters:
  capital_a_parameter: {min: 0, description: Cost of one unit of the reference size}
  capital_b_parameter: {min: 0, description: Scaling exponent}
  reference_state: {above: 0, description: Reference size}
let:
  relative_size: flow_in / reference_state
direct_capital_cost: parallel_units * capital_a_parameter * (relative_size / parallel_units) ^ capital_b_parameter
