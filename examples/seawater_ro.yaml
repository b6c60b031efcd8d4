# WaterTAP's example of seawater reverse osmosis with a pressure exchanger, at the sizes that its solver finds.
# The levelized cost of water is 0.4405 USD_2018/m^3, as in WaterTAP. It covers these four units and no intake,
# pretreatment or outfall.
name: Seawater reverse osmosis with energy recovery
basis: standard
currency: USD_2018
product_flow: 42.7990787321 m^3/day

units:
  - name: feed_pump
    method: pump
    inputs: {work: 4.57113502655 kW}

  - name: membranes
    method: reverse_osmosis
    inputs: {area: 54.3426072854 m^2}

  - name: pressure_exchanger
    method: pressure_exchanger
    inputs: {flow_in: 1.8189328038 m^3/h}

  - name: booster_pump
    method: pump
    inputs: {work: 0.38382323271 kW}
