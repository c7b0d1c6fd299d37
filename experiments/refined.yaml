# yaml-language-server: $schema=schema.json
# Run with `fairhc run experiments/refined.yaml`.
title: "What refining gains"
description: >-
  Trees over the adaptive search's fairlets, refined and not. A fair tree can beat plain average linkage because it is
  refined, not because it is fair: the price of fairness is its gap to the refined plain tree.
datasets: [CensusGender, BankMarriage]
sizes: 1600
seeds: 5
scale: [none, standard]
objectives: [value, revenue]
methods:
  - { name: adaptive+refined, search: adaptive, tree: refined }
  - { name: adaptive, search: adaptive }
  - { name: plain+refined, tree: refined, alpha: 1 }
