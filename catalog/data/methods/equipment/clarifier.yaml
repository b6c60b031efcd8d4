method: clarifier
title: Clarifier, by surface area or, for a primary, by flow
source: >-
  WaterTAP 4a26103, costing/unit_models/clarifier.py, after Sharma, Najafi and Qasim (2013), J. Infrastruct. Syst. 19, 451
cost_factor: TIC
uses: [equipment.metered_power]
default_variant: circular
variants:
  circular:
    title: Circular basin
    inputs:
      area: {unit: m^2, min: 0, description: Surface area of the basin}
    parameters:
      construction_a_parameter: {value: -6e-4 USD_2011/ft^4, description: "Cost, a quadratic in the area: square term"}
      construction_b_parameter: {value: 98.952 USD_2011/ft^2, description: Linear term}
      construction_c_parameter: {value: 191806 USD_2011, description: Constant term}
    let:
      construction_cost: construction_a_parameter * area ^ 2 + construction_b_parameter * area + construction_c_parameter
    direct_capital_cost: construction_cost
    caveats:
      - when: 2 * construction_a_parameter * area + construction_b_parameter < 0
        text: >-
          The area is past the peak of the cost fit (as shipped, 7,660 m^2 for a circular basin and 2,710 m^2 for a
          rectangular one), so a larger basin comes out cheaper. Split the area between several units.
    requires:
      - that: construction_cost >= 0
        text: The fit gives a negative cost for a basin this large. Split the area between several units.
  rectangular:
    title: Rectangular basin
    extends: circular
    parameters:
      construction_a_parameter: -2.9e-3 USD_2011/ft^4
      construction_b_parameter: 169.19 USD_2011/ft^2
      construction_c_parameter: 94365 USD_2011
  primary:
    title: Primary clarifier of a sewage works
    source: >-
      WaterTAP 4a26103, costing/unit_models/clarifier.py, after Byun and Maravelias (2022), Benchmark Model for
      Wastewater Treatment Using an Activated Sludge Process, doi:10.7481/1844539
    inputs:
      flow_in: {unit: m^3/h, min: 0, description: Inlet flow}
    parameters:
      capital_a_parameter: {value: 538746.3976945245 USD_2021, min: 0, description: Cost at the reference flow}
      capital_b_parameter: {value: 0.7, min: 0, description: Scaling exponent}
      reference_flow: {value: 1 MGD, above: 0, description: Flow at which the cost is capital_a_parameter}
    direct_capital_cost: capital_a_parameter * (flow_in / reference_flow) ^ capital_b_parameter
examples:
  - variant: circular
    inputs: {area: 5000 ft^2, power: 2 kW}
    expect: {direct_capital_cost: 671566 USD_2011, flows.electricity: 2 kW}
  - variant: rectangular
    inputs: {area: 5000 ft^2, power: 2 kW}
    expect: {direct_capital_cost: 867815 USD_2011}
  - variant: primary
    inputs: {flow_in: 5 MGD, power: 2 kW}
    expect: {direct_capital_cost: 1662123.85 USD_2021}
