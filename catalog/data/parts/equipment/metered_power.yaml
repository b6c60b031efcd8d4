part: equipment.metered_power
title: Electricity billed on a stated power draw
inputs:
  power: {unit: kW, min: 0, description: Electric power drawn while running}
flows:
  electricity: power
