method: quote
title: A vendor's price, taken as it stands
description: For a price that leaves out installation, give the unit a cost_factor.
source: The estimate that states the price
cost_factor: none
inputs:
  direct_cost: {unit: USD, min: 0, description: "The price, with its dollar year"}
direct_capital_cost: direct_cost
examples:
  - inputs: {direct_cost: 250000 USD_2022}
    expect: {direct_capital_cost: 250000 USD_2022}
