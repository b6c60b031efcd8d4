method: mixer
title: Mixer, plain or dosing hypochlorite or lime
source: WaterTAP 4a26103, costing/unit_models/mixer.py
cost_factor: TIC
variants:
  default:
    title: Plain mixer
    uses: [equipment.cost_per_flow]
    inputs:
      flow_in: {description: All the streams together}
    parameters:
      unit_cost: 361 USD_2018/(L/s)
  NaOCl:
    title: Sodium hypochlorite dosing
    uses: [equipment.cost_per_flow]
    inputs:
      flow_in: {description: Water to be dosed}
      reagent_flow: {unit: kg/day, min: 0, description: "Hypochlorite dosed, as pure NaOCl"}
    parameters:
      unit_cost: 5.08 USD_2018/(m^3/day)
      naocl_unit_cost: {value: 0.23 USD_2018/kg, description: Price of the solution as delivered}
      naocl_purity: {value: 0.15, above: 0, max: 1, description: Mass fraction of NaOCl in the solution}
    flows:
      NaOCl: {formula: reagent_flow, price: naocl_unit_cost / naocl_purity}
  CaOH2:
    title: Hydrated lime dosing
    inputs:
      reagent_flow: {unit: kg/day, min: 0, description: "Lime dosed, as pure Ca(OH)2"}
    parameters:
      unit_cost: {value: 873.911368 USD_2018/(kg/day), min: 0, description: Equipment cost for each unit of lime dosed}
      caoh2_unit_cost: {value: 0.12 USD_2018/kg, description: Price of the lime as delivered}
      caoh2_purity: {value: 1, above: 0, max: 1, description: Mass fraction of Ca(OH)2 in the lime}
    direct_capital_cost: unit_cost * reagent_flow
    flows:
      CaOH2: {formula: reagent_flow, price: caoh2_unit_cost / caoh2_purity}
examples:
  - inputs: {flow_in: 360 m^3/h}
    expect: {direct_capital_cost: 36100 USD_2018}
  - variant: NaOCl
    inputs: {flow_in: 10000 m^3/day, reagent_flow: 20 kg/day}
    expect: {direct_capital_cost: 50800 USD_2018, flows.NaOCl: 20 kg/day}
  - variant: CaOH2
    inputs: {reagent_flow: 500 kg/day}
    expect: {direct_capital_cost: 436955.684 USD_2018, flows.CaOH2: 500 kg/day}
