part: pipeline
title: A pipeline, priced by length and diameter
parameters:
  pipe_cost_basis: {min: 0, description: Cost per length of pipe and per unit of its diameter}
  pipe_distance: {min: 0, description: Length of pipe}
  pipe_diameter: {min: 0}
let:
  pipe_cost: pipe_cost_basis * pipe_distance * pipe_diameter
