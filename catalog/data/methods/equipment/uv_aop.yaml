method: uv_aop
title: Ultraviolet reactor for disinfection or advanced oxidation, from its lamp power
source: WaterTAP 4a26103, costing/unit_models/uv_aop.py
cost_factor: TIC
uses: [equipment.metered_power]
inputs:
  flow_in: {unit: m^3/h, min: 0, description: Inlet flow}
  power: {description: "Electric power of the lamps, which also sizes them"}
parameters:
  reactor_cost: {value: 202.346 USD_2018/(m^3/h), min: 0, description: Reactor cost for each unit of flow}
  lamp_cost: {value: 235.5 USD_2018/kW, min: 0, description: "Lamps with their sleeves, ballasts and sensors"}
  factor_lamp_replacement: {value: 0.33278 / year, min: 0, description: Share of the lamp cost spent again each year}
let:
  cost_of_reactor: reactor_cost * flow_in
  cost_of_lamps: lamp_cost * power
direct_capital_cost: cost_of_reactor + cost_of_lamps
fixed_operating_cost: factor_lamp_replacement * cost_of_lamps
caveats:
  - No oxidant is billed. For advanced oxidation, add it to the estimate's flows.
examples:
  - inputs: {flow_in: 100 m^3/h, power: 20 kW}
    expect: {direct_capital_cost: 24944.6 USD_2018, fixed_operating_cost: 1567.3938 USD_2018/year, flows.electricity: 20 kW}
