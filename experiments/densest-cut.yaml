# yaml-language-server: $schema=schema.json
# Run with `make densest-cut`. The densest cut holds a dense matrix, and takes at most 6,400 points.
title: "The locally densest cut"
description: >-
  The paper's top-down algorithm for value, beside average linkage: over fairlets, and over single points, where α
  = 1.
datasets: [CensusGender, BankMarriage]
sizes: 1600
seeds: 5
tree: [average-linkage, densest-cut]
alpha: [default, 1] # the dataset's own constraint, and none
