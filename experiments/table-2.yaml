# yaml-language-server: $schema=schema.json
# Part of `make reproduce`. The keys left out have the paper's values as defaults; docs/configs.md lists them.
title: "Table 2: value, two groups"
description: >-
  The fair tree's value as a share of plain average linkage's, over random fairlets (initial) and after the local
  search (final).
reproduces: table-2
datasets: [CensusGender, CensusRace, BankMarriage, BankAge] # each under its own balance, as in Table 1
sizes: [400, 800, 1600, 3200, 6400, 12800]
seeds: 5 # seeds 0 to 4
objectives: value
epsilon: 0.1
stop: quiet-round # as in the authors' scripts; see docs/differences.md
