part: uv_reactor
title: An ultraviolet reactor and its lamps
source: WaterTAP 4a26103, uv_zo.py
uses: [intensity_electricity]
parameters:
  reactor_cost: {min: 0, description: Reactor cost per unit of capacity}
  lamp_cost: {min: 0, description: Lamp cost per unit of power}
let:
  lamp_power: {formula: energy_electric_flow_vol_inlet * flow_in, unit: kW}
  uv_system_cost: reactor_cost * flow_in + lamp_cost * lamp_power
