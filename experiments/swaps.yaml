# yaml-language-server: $schema=schema.json
# Part of `make reproduce`.
title: "Figure 1 (i) and (ii): swap progress"
description: >-
  The fairlet objective and the fair tree's value, after every hundred swaps of the local search.
reproduces: swaps
datasets: [CensusGender, CensusRace]
sizes: 3200
seeds: 5
trace: true # builds and scores a tree after every 100 swaps
