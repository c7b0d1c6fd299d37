# yaml-language-server: $schema=schema.json
# Part of `make reproduce`: the control for "fairness costs little".
title: "A random fair tree"
description: >-
  Random fairlets, merged at random. It is as fair as the paper's tree, and ignores the points.
reproduces: random-tree
datasets: [CensusGender, CensusRace, BankMarriage, BankAge, CensusMultiColor, BankMultiColor]
sizes: 1600
seeds: 5
search: none
tree: random
objectives: [value, revenue]
