# yaml-language-server: $schema=schema.json
# Part of `make reproduce`. The groups are the age bands of Table 6, and none may exceed a third of a cluster.
title: "Table 7: value, four groups"
description: >-
  The fair tree's value as a share of plain average linkage's, with four age bands as groups and α = 1/3.
reproduces: table-7
datasets: [CensusMultiColor, BankMultiColor]
sizes: [200, 400, 800, 1600, 3200, 6400]
seeds: 5
