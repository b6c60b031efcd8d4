method: crystallizer
title: Forced-circulation salt crystallizer, with its pump and steam
source: WaterTAP crystallizer.py (commit 4a26103)
builtin: crystallizer/v1
cost_factor: TIC
inputs:
  crystal_flow: {unit: kg/s, min: 0, description: Solid salt produced}
  heat_duty: {unit: kW, min: 0, description: Heat supplied by steam}
  circulation_flow: {unit: m^3/s, min: 0, description: Slurry pumped through the heater}
  slurry_density: {unit: kg/m^3, above: 0, description: Density of that slurry}
parameters:
  pump_head_height: {value: 1 m, min: 0, description: Head of the circulation pump}
  efficiency_pump: {value: 0.7, above: 0, max: 1, description: Efficiency of the circulation pump}
  steam_pressure: {value: 3 bar, above: -1 atm, below: 219 bar, description: Gauge pressure of the saturated steam}
  steam_cost: {value: 0.004 USD_2018/m^3, source: Panagopoulos (2020), description: Price of steam by volume}
  NaCl_recovery_value: {value: 0 USD_2018/kg, description: "Cost of the salt: negative is revenue"}
let:
  steam_temperature: {from: [steam_pressure], unit: K, description: "Saturation temperature, by El-Dessouky's fit"}
  steam_latent_heat: {from: [steam_temperature], unit: kJ/kg, description: "Latent heat, by Sharqawy's fit"}
  steam_specific_volume: {from: [steam_temperature], unit: m^3/kg, description: "Specific volume, by Affandi's fit"}
flows:
  electricity:
    from: [circulation_flow, slurry_density, pump_head_height, efficiency_pump]
    description: circulation_flow × slurry_density × g × pump_head_height / efficiency_pump
  steam:
    from: [heat_duty, steam_specific_volume, steam_latent_heat]
    unit: m^3/s
    price: steam_cost
    description: heat_duty × steam_specific_volume / steam_latent_heat
  NaCl: {from: [crystal_flow], unit: kg/s, price: NaCl_recovery_value, description: crystal_flow}
default_variant: mass_basis
variants:
  mass_basis:
    title: Crystallizer, sized by its salt output
    source: Woods (2007) and Diab and Gerogiorgis (2017), as in WaterTAP (commit 4a26103)
    parameters:
      fob_unit_cost: {value: 675000 USD_2007, min: 0, description: Free-on-board cost at the reference capacity}
      ref_capacity: {value: 1 kg/s, above: 0, description: Reference salt output}
      ref_exponent: {value: 0.53, description: Scaling exponent}
      iec_percent: {value: 1.43, min: 0, description: Installed over free-on-board cost}
    let:
      equipment_cost:
        from: [fob_unit_cost, crystal_flow, ref_capacity, ref_exponent]
        unit: USD
        description: fob_unit_cost × (crystal_flow / ref_capacity) ^ ref_exponent
    direct_capital_cost: {from: [iec_percent, equipment_cost], description: iec_percent × equipment_cost}
    caveats:
      - WaterTAP applies TIC on top of iec_percent, which may count installation twice; cost_factor none counts it once.
  volume_basis:
    title: Crystallizer, sized by its volume
    source: Yusuf et al. (2019), as in WaterTAP (commit 4a26103)
    inputs:
      volume: {unit: m^3, min: 0, description: Volume of the vessel}
    parameters:
      volume_cost: {value: 16320 USD_2007, min: 0, description: Cost at 1 ft^3}
      vol_basis_exponent: {value: 0.47, description: Scaling exponent}
    direct_capital_cost: {from: [volume_cost, volume, vol_basis_exponent], description: volume_cost × (volume in ft^3) ^ vol_basis_exponent}
examples:
  - inputs: {crystal_flow: 0.5 kg/s, heat_duty: 4000 kW, circulation_flow: 0.35 m^3/s, slurry_density: 1400 kg/m^3}
    expect: {direct_capital_cost: 668488.46 USD_2007, flows.electricity: 6864.655 W, flows.NaCl: 0.5 kg/s}
  - variant: volume_basis
    inputs: {volume: 1000 ft^3, crystal_flow: 0.5 kg/s, heat_duty: 4000 kW, circulation_flow: 0.35 m^3/s, slurry_density: 1400 kg/m^3}
    expect: {direct_capital_cost: 419488.59 USD_2007}
