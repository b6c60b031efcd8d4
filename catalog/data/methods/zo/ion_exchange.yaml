method: zo.ion_exchange
title: Ion exchange
source: WaterTAP 4a26103, ion_exchange.yaml and ion_exchange_zo.py
cost_factor: none
uses: [lift_electricity]
variants:
  default:
    title: Resin beds, with the figures for anion exchange
    inputs:
      flow_in: {above: 0}
      tds_in: {unit: mg/L, min: 0, description: Dissolved solids in the feed}
    parameters:
      capital_a_parameter: {value: 8.61434, description: Constant of the fit of ln(cost in USD_2017)}
      capital_b_parameter: {value: 0.8217, description: Coefficient of ln(flow in m^3/h)}
      capital_c_parameter: {value: 5.44709e-6, description: Coefficient of TDS in mg/L}
      capital_d_parameter: {value: 6.17757e-5, description: Coefficient of their product}
      NaCl_dose: {value: 0.0061 kg/m^3, min: 0, description: Regeneration salt per volume of feed}
      resin_replacement: {value: 0.00136231 kg/m^3, min: 0, description: Resin replaced per volume of feed}
      lift_height: 69.91052 ft
      eta_pump: 0.8
    let:
      tds_mg_per_l: number(tds_in, "mg/L")
      flow_exponent: capital_b_parameter + capital_d_parameter * tds_mg_per_l
      ln_cost: capital_a_parameter + capital_c_parameter * tds_mg_per_l + flow_exponent * ln(number(flow_in, "m^3/h"))
    direct_capital_cost: quantity(exp(ln_cost), "USD_2017")
    flows:
      sodium_chloride: {formula: NaCl_dose * flow_in, unit: kg/h}
      ion_exchange_resin: {formula: resin_replacement * flow_in, unit: kg/h}
    caveats:
      - when: flow_exponent > 1
        text: At this TDS the fitted cost grows faster than the flow, and it rises exponentially with TDS. Check it against a quote.
  anion_exchange:
    title: Anion resin
    extends: default
  cation_exchange:
    title: Cation resin
    extends: default
    parameters:
      capital_a_parameter: 9.97141
      capital_b_parameter: 0.681951
      capital_c_parameter: -6.42222e-5
      capital_d_parameter: 4.09643e-5
      NaCl_dose: 0.0039 kg/m^3
      resin_replacement: 0.00182378 kg/m^3
  clinoptilolite:
    title: Clinoptilolite beds for ammonium
    cost_factor: TIC
    uses: [capacity_cost, throughput_cost]
    parameters:
      unit_capex: 3.38 USD_2020/(L/day)
      unit_opex: 5.41 USD_2020/m^3
examples:
  - inputs: {flow_in: 500 m^3/h, tds_in: 1000 mg/L}
    expect:
      direct_capital_cost: 1342766.1 USD_2017
      flows.electricity: 40.251729 kW
      flows.sodium_chloride: 3.05 kg/h
      flows.ion_exchange_resin: 0.681155 kg/h
  - variant: clinoptilolite
    inputs: {flow_in: 100 m^3/day}
    expect:
      direct_capital_cost: 338000 USD_2020
      fixed_operating_cost: 197600.25 USD_2020/year
      flows.electricity: 0.4264894 kW
