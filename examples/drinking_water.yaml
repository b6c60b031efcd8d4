# A conventional surface-water plant, costed from its flow alone with zero-order methods.
name: Surface-water treatment plant
basis: zero_order
currency: USD_2023
project: New drinking-water plant on a river
purpose: Set a first budget before any design
aace_class: 5
assumptions:
  - The plant runs at its design flow all year.
  - The alum unit pays for the coagulant, so the caveat on flocculation leaves only the polymer unbilled.
  - Doses and prices are illustrative.
exclusions:
  - River intake structure and distribution mains
  - Staff beyond the basis's allowance of 0.19 % of capital a year, which would not pay one operator
  - Contingency and owner's costs

variables:
  raw_water: 10 MGD
  settled: = 0.99 * raw_water    # 1 % leaves with the sludge
  filtered: = 0.97 * settled     # 3 % washes the filters

prices:
  electricity: 0.09 USD_2023/kWh

product_flow: = filtered

units:
  - name: screens
    method: zo.screen
    inputs: {flow_in: = raw_water}

  - name: alum
    method: zo.chemical_addition
    variant: alum
    inputs: {flow_in: = raw_water}
    parameters: {chemical_dosage: 25 mg/L}

  - name: flocculation
    method: zo.coag_and_floc
    inputs: {flow_in: = raw_water}

  - name: settling
    method: zo.sedimentation
    parallel_units: 2
    inputs: {flow_in: = raw_water}

  - name: filters
    method: zo.dual_media_filtration
    inputs: {flow_in: = settled}

  - name: chlorination
    method: zo.chlorination
    inputs: {flow_in: = filtered}

  - name: clearwell
    method: zo.storage_tank
    variant: treated_storage
    inputs: {flow_in: = filtered}
    parameters: {storage_time: 6 h}

  - name: high_service_pumps
    method: zo.municipal_drinking
    inputs: {flow_in: = filtered}

  - name: residuals
    method: zo.backwash_solids_handling
    inputs: {flow_in: = raw_water - filtered}

# Illustrative ranges, for engine simulate. 0.85x is 0.85 times the value that the estimate uses.
uncertainty:
  raw_water: {distribution: triangular, low: 0.85x, high: 1.1x}
  prices.electricity: {distribution: lognormal, p90: 1.3x}
  TPEC: {distribution: pert, low: 0.85x, high: 1.5x}
