method: load_unload_compressor
title: Running cost of an air compressor on load/unload control
description: It has no capital cost. Its hours state its uptime, so utilization is not applied again.
source: MEASUR Tools Suite, compressed-air operating cost calculator
builtin: load_unload_compressor/v1
cost_factor: none
inputs:
  motor_power: {unit: kW, min: 0, description: Shaft power when loaded}
  operating_hours: {unit: h/year, min: 0, max: 8784, description: "Hours running, loaded or not"}
  run_time_loaded: {unit: "%", min: 0, max: 100, description: Share of those hours spent loaded}
  unloaded_power_fraction: {unit: "%", min: 0, max: 100, description: Power unloaded over power loaded}
  efficiency_loaded: {unit: "%", above: 0, max: 100, description: Motor efficiency when loaded}
  efficiency_unloaded: {unit: "%", above: 0, max: 100, description: Motor efficiency when unloaded}
direct_capital_cost: 0
outputs:
  run_time_unloaded: {from: [run_time_loaded], unit: "%", description: 1 - run_time_loaded}
  cost_for_loaded:
    from: [motor_power, operating_hours, run_time_loaded, efficiency_loaded]
    unit: kWh/year
    priced_as: electricity
    description: motor_power × operating_hours × run_time_loaded / efficiency_loaded
  cost_for_unloaded:
    from: [motor_power, operating_hours, unloaded_power_fraction, run_time_unloaded, efficiency_unloaded]
    unit: kWh/year
    priced_as: electricity
    description: motor_power × operating_hours × unloaded_power_fraction × run_time_unloaded / efficiency_unloaded
  total_annual_cost: {from: [cost_for_loaded, cost_for_unloaded], unit: kWh/year, priced_as: electricity, description: loaded + unloaded}
flows:
  electricity: {from: [total_annual_cost], unit: kWh/year, includes_uptime: true, description: A year's energy}
examples:
  - inputs:
      motor_power: 90 kW
      operating_hours: 6000 h/year
      run_time_loaded: 75 %
      unloaded_power_fraction: 20 %
      efficiency_loaded: 90 %
      efficiency_unloaded: 90 %
    expect: {run_time_unloaded: 25 %, cost_for_loaded: 450000 kWh/year, flows.electricity: 480000 kWh/year}
