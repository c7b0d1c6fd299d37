# yaml-language-server: $schema=schema.json
# Run with `make cost`. Set cost_t and cost_l to leave the paper's formulas for t and ℓ.
title: "The cost objective"
description: >-
  Dasgupta's cost of the paper's fair algorithm for cost, of the fairlet tree, refined and not, and of MakeFair, as a
  share of plain average linkage's. Lower is better.
datasets: [CensusGender, CensusRace, BankMarriage, BankAge]
sampling: equal # the algorithm needs two groups in equal numbers
balance: "1:1"
sizes: 1600
seeds: 5
objectives: cost
tree: [average-linkage, fair-cost, refined, make-fair]
