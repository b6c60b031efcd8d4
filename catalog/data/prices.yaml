source: WaterTAP default_case_study.yaml (commit 4a26103)
prices:
  electricity: {value: 0.07 USD_2018/kWh, source: WaterTAP watertap_costing_package.py (commit 4a26103)}
  heat: 0.0000061 USD_2020/kJ
  acetic_acid: 1.1 USD_2020/kg
  activated_carbon: 3.63759 USD_2020/kg
  alum: 0.69 USD_2020/kg
  ammonia: 0.79 USD_2020/kg
  anthracite: 1.124346 USD_2020/kg
  anti-scalant: 3.49 USD_2020/kg
  cationic_polymer: 0.79 USD_2017/kg
  caustic_soda: 0.11 USD_2020/kg
  chlorine: 0.34 USD_2020/kg
  ferric_chloride: 0.88 USD_2020/kg
  hydrochloric_acid: 0.17 USD_2020/kg
  hydrogen_peroxide: 1.53 USD_2020/kg
  ion_exchange_resin: 7.072 USD_2019/kg
  lime: 0.15 USD_2020/kg
  phosphoric_acid: 0.97 USD_2020/kg
  sand: 0.510219804 USD_2020/kg
  sodium_bisulfite: 0.36 USD_2020/kg
  sodium_chloride: 0.08 USD_2020/kg
  sulfuric_acid: 0.12 USD_2020/kg
