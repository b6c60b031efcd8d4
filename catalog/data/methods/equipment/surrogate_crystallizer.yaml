method: surrogate_crystallizer
title: Steam-heated crystallizer, from its solids output and heat duty alone
source: WaterTAP 4a26103, costing/unit_models/surrogate_crystallizer.py
cost_factor: none
inputs:
  crystal_flow: {unit: kg/s, min: 0, description: All the solids produced}
  heat_duty: {unit: kW, min: 0, description: Heat supplied by condensing steam}
parameters:
  fob_unit_cost: {value: 675000 USD_2007, min: 0, description: Free-on-board cost at the reference capacity, source: &woods "Woods (2007), Rules of Thumb in Engineering Practice, as cited by WaterTAP"}
  ref_capacity: {value: 1 kg/s, above: 0, description: Solids output of the reference crystallizer, source: *woods}
  ref_exponent: {value: 0.53, min: 0, description: Scaling exponent, source: *woods}
  iec_percent: {value: 1.43, min: 0, description: Installed cost over free-on-board cost, source: "Diab and Gerogiorgis (2017), as cited by WaterTAP"}
  steam_cost: {value: 0.004 USD_2018/m^3, description: "Price of steam, by its volume as vapour", source: "Panagopoulos (2020), as cited by WaterTAP"}
  steam_pressure: {value: 3 bar, description: Gauge pressure of the saturated steam}
  atmospheric_pressure: {value: 101.325 kPa, above: 0, description: Added to the gauge pressure}
  critical_temperature: {value: 647.096 K, above: 0, description: Critical temperature of water}
  saturation_coeff_0: {value: 42.6776 K, description: El-Dessouky's fit of saturation temperature to pressure in MPa}
  saturation_coeff_1: -3892.7 K
  saturation_coeff_2: -9.48654
  latent_heat_coeff_0: {value: 2.501e6 J/kg, description: Sharqawy's fit of latent heat to temperature in degC}
  latent_heat_coeff_1: -2369 J/kg
  latent_heat_coeff_2: 0.2678 J/kg
  latent_heat_coeff_3: -8.103e-3 J/kg
  latent_heat_coeff_4: -2.079e-5 J/kg
  specific_volume_coeff_0: {value: -7.75883, description: Affandi's fit of the logarithm of specific volume to reduced temperature}
  specific_volume_coeff_1: 3.23753
  specific_volume_coeff_2: 2.05755
  specific_volume_coeff_3: -0.06052
  specific_volume_coeff_4: 0.00529
  efficiency_pump: {value: 0.7, above: 0, max: 1, ignored: WaterTAP declares it but bills no pumping for this unit.}
  pump_head_height: {value: 1 m, min: 0, ignored: WaterTAP declares it but bills no pumping for this unit.}
let:
  absolute_pressure: {formula: steam_pressure + atmospheric_pressure, unit: kPa, above: 0}
  steam_temperature:
    formula: saturation_coeff_0 + saturation_coeff_1 / (ln(number(absolute_pressure, "MPa")) + saturation_coeff_2)
    unit: K
  celsius: number(steam_temperature, "degC")
  latent_heat:
    formula: >-
      latent_heat_coeff_0 + latent_heat_coeff_1 * celsius + latent_heat_coeff_2 * celsius ^ 2
      + latent_heat_coeff_3 * celsius ^ 3 + latent_heat_coeff_4 * celsius ^ 4
    unit: kJ/kg
    above: 0
  reduced_temperature: {formula: steam_temperature / critical_temperature, above: 0, below: 1}
  specific_volume:
    formula: >-
      quantity(exp(specific_volume_coeff_0 + specific_volume_coeff_1 * ln(1 / reduced_temperature) ^ 0.4
      + specific_volume_coeff_2 / reduced_temperature ^ 2 + specific_volume_coeff_3 / reduced_temperature ^ 4
      + specific_volume_coeff_4 / reduced_temperature ^ 5), "m^3/kg")
    unit: m^3/kg
direct_capital_cost: iec_percent * fob_unit_cost * (crystal_flow / ref_capacity) ^ ref_exponent
flows:
  steam: {formula: heat_duty / latent_heat * specific_volume, unit: m^3/h, price: steam_cost}
caveats:
  - >-
    As in WaterTAP, iec_percent alone covers installation and no pumping is billed. The method crystallizer applies TIC on
    top of the same formula, so the two give different capital costs for one duty.
examples:
  - inputs: {crystal_flow: 0.5 kg/s, heat_duty: 4000 kW}
    expect: {direct_capital_cost: 668488.457 USD_2007, flows.steam: 3103.5337 m^3/h}
