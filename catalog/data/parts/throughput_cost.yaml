part: throughput_cost
title: A fixed operating cost in proportion to flow
uses: [feed]
parameters:
  unit_opex: {min: 0, description: "Operating cost per volume of feed, charged on the full year whatever the utilization"}
fixed_operating_cost: unit_opex * flow_in
