# yaml-language-server: $schema=schema.json
# Part of `make reproduce`. Table 5's measure on Table 7's datasets.
title: "Table 8: revenue, four groups"
description: >-
  The fair tree's revenue as a share of plain average linkage's, with four age bands as groups and α = 1/3.
reproduces: table-8
datasets: [CensusMultiColor, BankMultiColor]
sizes: [200, 400, 800, 1600, 3200]
seeds: 5
objectives: revenue
