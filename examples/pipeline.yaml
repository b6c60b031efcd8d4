# A transfer scheme of two pumped mains, each sized by the example plugin. Its prices are illustrative.
# Build and install the plugin first:
#
#   go build -o bin/pipeline ./plugins/examples/pipeline
#   engine plugin install bin/pipeline -m "Add the pipeline model"
name: Raw water transfer
basis: standard
currency: USD_2022
variables:
  demand: 24000 m^3/day
prices:
  electricity: 0.10 USD_2022/kWh
product_flow: = demand

units:
  - name: river_to_reservoir
    method: example.pipeline
    inputs: {flow: = demand, length: 12 km, static_head: 45 m}

  - name: reservoir_to_works
    method: example.pipeline
    inputs: {flow: = demand, length: 4.5 km, static_head: -8 m}
    parameters: {roughness: 0.03 mm}
