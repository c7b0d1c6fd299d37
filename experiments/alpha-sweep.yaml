# yaml-language-server: $schema=schema.json
# Run with `make alpha-sweep`. Copy this file to ask a question of your own.
title: "The price of fairness"
description: >-
  What a cap on any one colour's share costs, from the tightest that the data allows to none. A cap below the
  largest colour's own share is infeasible, and is shown as such. Caps that allow the same smallest
  fairlets give the same tree, so the curves have flat stretches.
datasets: [CensusGender, BankMarriage, CensusMultiColor]
sizes: 1600
seeds: 5
alpha: [1/3, 0.4, 1/2, 2/3, 0.7, 0.73, 3/4, 0.8, 0.9, 1] # 1 is no constraint
objectives: [value, revenue]
