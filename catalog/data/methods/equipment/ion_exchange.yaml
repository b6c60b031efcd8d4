method: ion_exchange
title: Ion exchange columns, from a sized bed
description: >-
  A variant names the resin, then the regenerant or single use, then whether the waste is hazardous. Spare columns hold
  resin and, unless it is single use, consume regenerant and replacement resin like the others.
source: >-
  WaterTAP 4a26103, costing/unit_models/ion_exchange.py, after US EPA (2021), Work Breakdown Structure-Based Cost Models
cost_factor: TIC
uses: [equipment.metered_power]
inputs:
  bed_volume: {unit: m^3, min: 0, description: Resin in all the operating columns}
  columns: {unit: dimensionless, min: 1, whole: true, description: Operating columns}
  redundant_columns: {unit: dimensionless, min: 0, whole: true, description: Spare columns}
  column_volume: {unit: m^3, min: 0, description: "Volume of one vessel, freeboard included"}
  backwash_tank_volume: {unit: m^3, min: 0, description: Water for one backwash and one rinse}
  regen_tank_volume: {unit: m^3, min: 0, description: Volume of the regenerant tank}
  cycle_time: {unit: h, above: 0, description: "One whole cycle of service, backwash, regeneration and rinse"}
  breakthrough_time: {unit: day, above: 0, description: Service life of one fill of resin}
  resin_density: {unit: kg/m^3, above: 0, description: Bulk density of the resin}
  power: {description: "All the pumps, averaged over a cycle"}
parameters:
  cation_exchange_resin_cost: {value: 153 USD_2020/ft^3, min: 0, description: Strong-acid polystyrene gel resin}
  anion_exchange_resin_cost: {value: 205 USD_2020/ft^3, min: 0, description: "Strong-base polystyrene gel resin, type II"}
  vessel_A_coeff: {value: 1596.499333 USD_2020, min: 0, description: Cost that the fit gives for a vessel of 1 US gallon}
  vessel_b_coeff: {value: 0.459496809, min: 0, description: Scaling exponent of the vessel}
  backwash_tank_A_coeff: {value: 308.9371309 USD_2020, min: 0, description: Cost that the fit gives for a backwash tank of 1 US gallon}
  backwash_tank_b_coeff: {value: 0.501467571, min: 0, description: Scaling exponent of the backwash tank}
  regen_tank_A_coeff: {value: 57.02158923 USD_2020, min: 0, description: Cost that the fit gives for a regenerant tank of 1 US gallon}
  regen_tank_b_coeff: {value: 0.729325391, min: 0, description: Scaling exponent of the regenerant tank}
  annual_resin_replacement_factor: {value: 0.05 / year, min: 0, description: Share of the resin replaced each year}
  regen_dose: {value: 300 kg/m^3, min: 0, description: "Regenerant for each volume of resin, each cycle"}
  regen_recycle: {value: 1, above: 0, description: Cycles for which one batch of regenerant serves}
  regen_soln_dens: {value: 1000 kg/m^3, above: 0, description: Density of the spent regenerant}
  hazardous_min_cost: {value: 3240 USD_2020/year, min: 0, description: Shipping charge for hazardous waste}
  hazardous_resin_disposal: {value: 347.10 USD_2020/short_ton, min: 0, description: Disposal of spent resin}
  hazardous_regen_disposal: {value: 3.64 USD_2020/gal, min: 0, description: Disposal of spent regenerant}
  nacl_unit_cost: {value: 0.09 USD_2020/kg, description: Price of solid salt, source: "CatCost 1.0.4, as cited by WaterTAP"}
  nacl_purity: {value: 1, above: 0, max: 1, description: Mass fraction of NaCl as delivered}
  hcl_unit_cost: {value: 0.17 USD_2020/kg, description: Price of the acid as delivered, source: "CatCost 1.0.4, as cited by WaterTAP"}
  hcl_purity: {value: 0.37, above: 0, max: 1, description: Mass fraction of HCl as delivered}
  naoh_unit_cost: {value: 0.59 USD_2020/kg, description: Price of the caustic as delivered, source: "i-DST, as cited by WaterTAP"}
  naoh_purity: {value: 0.3, above: 0, max: 1, description: Mass fraction of NaOH as delivered}
  meoh_unit_cost: {value: 3.395 USD_2008/kg, description: Price of methanol as delivered, source: "ICIS, as cited by WaterTAP"}
  meoh_purity: {value: 1, above: 0, max: 1, description: Mass fraction of methanol as delivered}
let:
  resin_price: cation_exchange_resin_cost
  installed_columns: columns + redundant_columns
  installed_resin: {formula: bed_volume / columns * installed_columns, unit: m^3}
  resin_cost: resin_price * installed_resin
  vessel_cost: installed_columns * vessel_A_coeff * number(column_volume, "gal") ^ vessel_b_coeff
  backwash_tank_cost: backwash_tank_A_coeff * number(backwash_tank_volume, "gal") ^ backwash_tank_b_coeff
  regen_tank_cost: regen_tank_A_coeff * number(regen_tank_volume, "gal") ^ regen_tank_b_coeff
  resin_use: {formula: annual_resin_replacement_factor * installed_resin, unit: m^3/year}
  resin_replacement_cost: resin_price * resin_use
  regenerant_use: {formula: regen_dose * installed_resin / cycle_time / regen_recycle, unit: kg/day}
  resin_disposal_cost: hazardous_resin_disposal * resin_use * resin_density
  regenerant_disposal_cost: hazardous_regen_disposal * regenerant_use / regen_soln_dens
direct_capital_cost: vessel_cost + resin_cost + backwash_tank_cost + regen_tank_cost
fixed_operating_cost: resin_replacement_cost
default_variant: cation_NaCl
variants:
  cation_NaCl:
    title: Cation resin regenerated with salt
    flows:
      NaCl: {formula: regenerant_use, price: nacl_unit_cost / nacl_purity}
  cation_HCl:
    title: Cation resin regenerated with hydrochloric acid
    flows:
      HCl: {formula: regenerant_use, price: hcl_unit_cost / hcl_purity}
  cation_single_use:
    title: Cation resin replaced at breakthrough
    let:
      resin_use: bed_volume / breakthrough_time
    direct_capital_cost: vessel_cost + resin_cost + backwash_tank_cost
  cation_NaCl_hazardous:
    title: Cation resin regenerated with salt, with hazardous waste
    extends: cation_NaCl
    fixed_operating_cost: resin_replacement_cost + resin_disposal_cost + regenerant_disposal_cost + hazardous_min_cost
    caveats:
      - >-
        As in WaterTAP, regen_dose is bought as pure chemical but disposed of as if it were the whole solution, which
        understates the liquid waste. hazardous_min_cost is added to the disposal cost; it is not a floor.
  anion_NaCl:
    title: Anion resin regenerated with salt
    extends: cation_NaCl
    let: {resin_price: anion_exchange_resin_cost}
  anion_NaOH:
    title: Anion resin regenerated with caustic soda
    let: {resin_price: anion_exchange_resin_cost}
    flows:
      NaOH: {formula: regenerant_use, price: naoh_unit_cost / naoh_purity}
  anion_MeOH:
    title: Anion resin regenerated with methanol
    let: {resin_price: anion_exchange_resin_cost}
    flows:
      MeOH: {formula: regenerant_use, price: meoh_unit_cost / meoh_purity}
  anion_single_use:
    title: Anion resin replaced at breakthrough
    extends: cation_single_use
    let: {resin_price: anion_exchange_resin_cost}
  anion_NaCl_hazardous:
    title: Anion resin regenerated with salt, with hazardous waste
    extends: cation_NaCl_hazardous
    let: {resin_price: anion_exchange_resin_cost}
  anion_single_use_hazardous:
    title: Anion resin replaced at breakthrough, as hazardous waste
    extends: anion_single_use
    fixed_operating_cost: resin_replacement_cost + resin_disposal_cost + hazardous_min_cost
    caveats:
      - As in WaterTAP, hazardous_min_cost is added to the disposal cost; it is not a floor.
examples:
  - variant: cation_NaCl
    inputs: &regenerated
      bed_volume: 20 m^3
      columns: 2
      redundant_columns: 1
      column_volume: 18 m^3
      backwash_tank_volume: 100 m^3
      regen_tank_volume: 60 m^3
      cycle_time: 48 h
      power: 5 kW
    expect: {direct_capital_cost: 513402.548 USD_2020, fixed_operating_cost: 8104.71601 USD_2020/year, flows.NaCl: 4500 kg/day}
  - variant: cation_HCl
    inputs: *regenerated
    expect: {direct_capital_cost: 513402.548 USD_2020, flows.HCl: 4500 kg/day}
  - variant: cation_single_use
    inputs: &single_use
      bed_volume: 20 m^3
      columns: 2
      redundant_columns: 1
      column_volume: 18 m^3
      backwash_tank_volume: 100 m^3
      breakthrough_time: 200 day
      power: 5 kW
    expect: {direct_capital_cost: 447449.669 USD_2020, fixed_operating_cost: 197349.835 USD_2020/year}
  - variant: cation_NaCl_hazardous
    inputs: &hazardous
      bed_volume: 20 m^3
      columns: 2
      redundant_columns: 1
      column_volume: 18 m^3
      backwash_tank_volume: 100 m^3
      regen_tank_volume: 60 m^3
      cycle_time: 48 h
      resin_density: 700 kg/m^3
      power: 5 kW
    expect: {fixed_operating_cost: 1592233.69 USD_2020/year}
  - variant: anion_NaCl
    inputs: *regenerated
    expect: {direct_capital_cost: 568493.428 USD_2020, fixed_operating_cost: 10859.26 USD_2020/year, flows.NaCl: 4500 kg/day}
  - variant: anion_NaOH
    inputs: *regenerated
    expect: {direct_capital_cost: 568493.428 USD_2020, flows.NaOH: 4500 kg/day}
  - variant: anion_MeOH
    inputs: *regenerated
    expect: {direct_capital_cost: 568493.428 USD_2020, flows.MeOH: 4500 kg/day}
  - variant: anion_single_use
    inputs: *single_use
    expect: {direct_capital_cost: 502540.549 USD_2020, fixed_operating_cost: 264422.981 USD_2020/year}
  - variant: anion_NaCl_hazardous
    inputs: *hazardous
    expect: {fixed_operating_cost: 1594988.24 USD_2020/year}
  - variant: anion_single_use_hazardous
    inputs:
      bed_volume: 20 m^3
      columns: 2
      redundant_columns: 1
      column_volume: 18 m^3
      backwash_tank_volume: 100 m^3
      breakthrough_time: 200 day
      resin_density: 700 kg/m^3
      power: 5 kW
    expect: {fixed_operating_cost: 277445.42 USD_2020/year}
