part: mass_power_law
title: Capital cost as a power law in mass flow
source: WaterTAP 4a26103, zero_order_base.py
uses: [power_law, mass_flow]
let:
  relative_size: mass_flow / reference_state
