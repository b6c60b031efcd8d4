part: parallel_units
title: Equal units that share the feed
parameters:
  parallel_units: {value: 1, min: 1, whole: true, description: Number of equal units that share the feed}
