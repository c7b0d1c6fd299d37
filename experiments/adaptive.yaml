# yaml-language-server: $schema=schema.json
# Run with `make adaptive`. It takes about as long as `make compare`.
title: "The adaptive search against the guided one"
description: >-
  Both of fairhc's searches under every cap, on each built-in dataset, raw and standardised.
datasets: [CensusGender, CensusRace, BankMarriage, BankAge, CensusMultiColor, BankMultiColor]
scale: [none, standard]
sizes: 1600
seeds: 5
alpha: [1/3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
inside: flat
objectives: [value, revenue]
methods:
  - { name: guided, search: guided }
  - { name: adaptive, search: adaptive }
