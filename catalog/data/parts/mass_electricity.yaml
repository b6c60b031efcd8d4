part: mass_electricity
title: Electricity in proportion to mass flow
uses: [mass_flow]
parameters:
  energy_electric_flow_mass: {min: 0, description: Electricity per mass of feed}
flows:
  electricity: {formula: energy_electric_flow_mass * mass_flow, unit: kW}
