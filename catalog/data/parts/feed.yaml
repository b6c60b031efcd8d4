part: feed
title: The flow into a unit
inputs:
  flow_in: {unit: m^3/h, min: 0, description: "Feed flow, all parallel units together"}
