method: zo.pump
title: Pump station, sized on flow alone
source: WaterTAP 4a26103, pump.yaml and pump_zo.py
cost_factor: none
uses: [power_law, intensity_electricity]
parameters:
  capital_a_parameter: 7381985.478 USD_2020
  capital_b_parameter: 0.8657
  reference_state: 15772.5491 m^3/h
  energy_electric_flow_vol_inlet: 0.051 kWh/m^3
variants:
  abmet:
    title: Feed to an ABMet bioreactor
    parameters:
      capital_a_parameter: 4488923.561 USD_2018
      capital_b_parameter: 0.8671
      energy_electric_flow_vol_inlet: 0.025599666 kWh/m^3
  gac_feed:
    title: Feed to carbon contactors, with no electricity
    parameters:
      capital_a_parameter: 4488923.561 USD_2018
      capital_b_parameter: 0.8671
      energy_electric_flow_vol_inlet: 0 kWh/m^3
  raw_water:
    title: Raw water
    parameters:
      capital_a_parameter: 4488923.561 USD_2018
      capital_b_parameter: 0.8671
      energy_electric_flow_vol_inlet: 0.102398663 kWh/m^3
  recharge_well:
    title: Aquifer recharge well
    parameters:
      capital_a_parameter: 34043950.77 USD_2015
      capital_b_parameter: 0.7
      reference_state: 3154.50982 m^3/h
      energy_electric_flow_vol_inlet: 0.076798998 kWh/m^3
  ultrafiltration_feed:
    title: Feed to ultrafiltration
    parameters:
      capital_a_parameter: 4488923.561 USD_2018
      capital_b_parameter: 0.7
      energy_electric_flow_vol_inlet: 0.025599666 kWh/m^3
examples:
  - inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 677874.85 USD_2020, flows.electricity: 51 kW}
  - variant: recharge_well
    inputs: {flow_in: 1000 m^3/h}
    expect: {direct_capital_cost: 15233077 USD_2015, flows.electricity: 76.798998 kW}
