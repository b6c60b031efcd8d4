# A compressed-air audit: what three load/unload compressors cost to run, and how much of that is spent idling.
# The hours are the logged ones, so the basis's utilization factor is not applied to them.
name: Compressed-air audit
currency: USD_2023
project: Plant air system
purpose: Price the time that the compressors run unloaded
assumptions:
  - One logged week stands for the year.
  - Readings and the tariff are illustrative.
exclusions:
  - Demand charges, dryers and maintenance

variables:
  three_shifts: 8000 h/year
  two_shifts: 4000 h/year

prices:
  electricity: 0.09 USD_2023/kWh

units:
  - name: base_load
    method: load_unload_compressor
    inputs:
      motor_power: 200 bhp
      operating_hours: = three_shifts
      run_time_loaded: 90 %
      unloaded_power_fraction: 25 %
      efficiency_loaded: 95 %
      efficiency_unloaded: 90 %

  - name: trim
    method: load_unload_compressor
    inputs:
      motor_power: 100 bhp
      operating_hours: = three_shifts
      run_time_loaded: 35 %
      unloaded_power_fraction: 30 %
      efficiency_loaded: 94 %
      efficiency_unloaded: 88 %

  - name: workshop
    method: load_unload_compressor
    inputs:
      motor_power: 30 bhp
      operating_hours: = two_shifts
      run_time_loaded: 50 %
      unloaded_power_fraction: 30 %
      efficiency_loaded: 92 %
      efficiency_unloaded: 85 %
