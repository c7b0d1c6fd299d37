# yaml-language-server: $schema=schema.json
# Part of `make reproduce`. From 400 up these are the trials of Table 2, and they run once.
title: "Table 3: the fairlet objective"
description: >-
  The share of all pairwise distance that lies inside fairlets, φ/d(V), before and after the local search. Lower
  is better.
reproduces: table-3
datasets: [CensusGender, CensusRace, BankMarriage, BankAge]
sizes: [100, 200, 400, 800, 1600, 3200, 6400, 12800]
seeds: 5
