# yaml-language-server: $schema=schema.json
# Run with `make alpha-sweep`. Copy this file to ask a question of your own.
title: "What a cap costs, by method"
description: >-
  The paper's search makes the smallest fairlets under any cap below 1, so its curve is flat up to there: that is the price of
  the method. The adaptive search uses the cap's slack. The gap is widest where group and position go together. A cap
  below the largest group's own share is infeasible.
datasets:
  - Segregated
  - CensusGender
  - BankAge
  - CensusMultiColor
scale: standard
sizes: 1600
seeds: 5
alpha: [1/3, 1/2, 0.6, 2/3, 3/4, 0.8, 0.9, 1] # 1 is no constraint
objectives: [value, revenue]
methods:
  - { name: paper }
  - { name: adaptive, search: adaptive }
