# yaml-language-server: $schema=schema.json
# Run with `make scaling`.
title: "Raw against standardised features"
description: >-
  The paper leaves features unscaled, so fnlwgt decides nearly all of Census's distances, and balance most of
  Bank's. Here every feature also gets unit variance.
datasets: [CensusGender, CensusRace, BankMarriage, BankAge, CensusMultiColor, BankMultiColor]
sizes: 1600
seeds: 5
scale: [none, standard]
objectives: [value, revenue]
