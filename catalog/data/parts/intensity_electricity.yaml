part: intensity_electricity
title: Electricity in proportion to flow
source: WaterTAP 4a26103, zero_order_electricity.py
uses: [feed]
parameters:
  energy_electric_flow_vol_inlet: {min: 0, description: Electricity per volume of feed}
flows:
  electricity: {formula: energy_electric_flow_vol_inlet * flow_in, unit: kW}
