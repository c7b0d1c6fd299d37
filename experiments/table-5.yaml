# yaml-language-server: $schema=schema.json
# Part of `make reproduce`. For revenue, fairlets still come from distances, but all linkage maximises similarity.
title: "Table 5: revenue, two groups"
description: >-
  The fair tree's revenue as a share of plain average linkage's, over random fairlets (initial) and after the
  local search (final).
reproduces: table-5
datasets: [CensusGender, CensusRace, BankMarriage, BankAge]
sizes: [100, 200, 400, 800, 1600]
seeds: 5
objectives: revenue
