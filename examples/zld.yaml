# A zero-liquid-discharge train for the reject of an inland desalter:
#
#   equalization > antiscalant > filter > preheater > heater > evaporator > crystallizer > landfill
#                                            ^               (compressor)       |
#                                            +---- distillate ----+             +--> chiller > product
#
# The variables hold the mass and heat balance, so a change to the feed resizes every unit.
name: Zero-liquid-discharge train
basis: zero_order
currency: USD_2023
project: Brine management for an inland desalter
purpose: Screen evaporation and crystallization against other ways to dispose of the reject
aace_class: 5
assumptions:
  - The salt behaves as sodium chloride, and the feed needs no softening.
  - The feed arrives at 25 degC and the evaporator boils at atmospheric pressure.
  - The site supplies steam at 3 bar gauge, and cooling water for the crystallizer's condenser.
  - Prices and design figures are illustrative.
exclusions:
  - Boiler, cooling water system and power supply
  - Centrifuge, haulage and tipping fees for the salt cake
  - Contingency and owner's costs

variables:
  # Design figures
  feed: 48 m^3/h
  feed_salinity: 6 %
  brine_salinity: 24 %               # leaving the evaporator, just short of saturation
  cake_moisture: 10 %
  feed_temperature: 298.15 K
  brine_temperature: 379.65 K        # 100 degC and 6.5 K of boiling point rise
  condensing_temperature: 384.85 K   # saturation at the compressor's discharge; change it with the ratio
  compression_ratio: 1.5
  compressor_efficiency: 80 %
  preheater_approach: 10 K           # distillate leaves this much warmer than the feed arrives
  preheater_coefficient: 2 kW/m^2/K
  evaporator_coefficient: 2.5 kW/m^2/K
  heat_loss: 1 %                     # shell and vent, as a share of the evaporator's duty
  slurry_temperature_rise: 2 K       # for each pass through the crystallizer's heater
  pumping_intensity: 1.5 kWh/m^3     # feed, recirculation and distillate pumps

  # Properties
  feed_density: 1040 kg/m^3
  water_density: 997 kg/m^3
  magma_density: 1350 kg/m^3
  feed_heat_capacity: 3.9 kJ/kg/K
  brine_heat_capacity: 3.35 kJ/kg/K
  magma_heat_capacity: 2.8 kJ/kg/K
  water_heat_capacity: 4.19 kJ/kg/K
  vapor_heat_capacity: 1.9 kJ/kg/K
  heat_capacity_ratio: 1.32
  latent_heat: 2250 kJ/kg

  # Mass balance: 49.9 t/h of feed gives 46.6 t/h of distillate and 3.3 t/h of salt cake
  feed_mass: = feed * feed_density
  salt: = feed_mass * feed_salinity
  brine: = salt / brine_salinity
  cake: = salt / (1 - cake_moisture)
  evaporator_vapor: = feed_mass - brine
  crystallizer_vapor: = brine - cake
  distillate: = evaporator_vapor + crystallizer_vapor

  # Heat balance
  evaporator_duty: = evaporator_vapor * latent_heat
  isentropic_rise: = brine_temperature * (compression_ratio ^ (1 - 1 / heat_capacity_ratio) - 1)
  preheater_duty: = evaporator_vapor * water_heat_capacity * (condensing_temperature - feed_temperature - preheater_approach)
  preheater_hot_end: = condensing_temperature - feed_temperature - preheater_duty / (feed_mass * feed_heat_capacity)
  preheater_lmtd: = (preheater_hot_end - preheater_approach) / ln(preheater_hot_end / preheater_approach)
  heat_in_brine: = brine * brine_heat_capacity * (brine_temperature - feed_temperature)
  heat_in_distillate: = evaporator_vapor * water_heat_capacity * preheater_approach

prices:
  electricity: 0.08 USD_2023/kWh
  steam: 0.04 USD_2023/m^3           # as vapour: about 18 USD a tonne

product_flow: = distillate / water_density

units:
  - name: equalization
    method: zo.storage_tank
    inputs: {flow_in: = feed}

  - name: antiscalant
    method: zo.chemical_addition
    variant: anti-scalant
    inputs: {flow_in: = feed}

  - name: filter
    method: zo.cartridge_filtration
    inputs: {flow_in: = feed}

  - name: preheater
    method: heat_exchanger
    inputs:
      area: = preheater_duty / (preheater_coefficient * preheater_lmtd)
    parameters: {material_factor_cost: 5}   # titanium, for hot brine

  # Makes up the heat that leaves the evaporator loop and that the compressor does not supply.
  - name: heater
    method: heater_chiller
    variant: electric_heater
    inputs:
      heat_duty: = heat_in_brine + heat_in_distillate + heat_loss * evaporator_duty - compressor.work

  - name: evaporator
    method: evaporator
    inputs:
      area: = evaporator_duty / (evaporator_coefficient * (condensing_temperature - brine_temperature))
    parameters: {material_factor_cost: 3}   # duplex shell, titanium tubes

  - name: compressor
    method: compressor
    inputs:
      vapor_flow: = evaporator_vapor
      pressure_ratio: = compression_ratio
      efficiency: = compressor_efficiency
      work: = evaporator_vapor * vapor_heat_capacity * isentropic_rise / compressor_efficiency

  - name: crystallizer
    method: crystallizer
    inputs:
      crystal_flow: = salt
      heat_duty: = crystallizer_vapor * latent_heat
      circulation_flow: = crystallizer.heat_duty / (magma_density * magma_heat_capacity * slurry_temperature_rise)
      slurry_density: = magma_density
    parameters: {pump_head_height: 5 m}

  # Brings all the distillate back to the feed's temperature.
  - name: chiller
    method: heater_chiller
    variant: chiller
    inputs:
      heat_duty: = -distillate * water_heat_capacity * preheater_approach

  # The method is sized on mass, and takes it as a flow of water of the same weight.
  - name: landfill
    method: zo.landfill
    variant: landfill_zld
    inputs: {flow_in: = cake / water_density}

flows:
  electricity: = pumping_intensity * feed

# Illustrative ranges, for engine simulate. 0.85x is 0.85 times the value that the estimate uses.
uncertainty:
  feed: {distribution: triangular, low: 0.85x, high: 1.1x}
  evaporator_coefficient: {distribution: uniform, low: 2 kW/m^2/K, high: 3 kW/m^2/K}
  prices.electricity: {distribution: lognormal, p90: 1.3x}
  TIC: {distribution: pert, low: 0.85x, high: 1.5x}
