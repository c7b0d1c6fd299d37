# yaml-language-server: $schema=schema.json
# Run with `make size-sweep`.
title: "From 100 points to whole datasets"
description: >-
  How the fair tree's quality and time change with the size of the sample.
datasets: [CensusGender, BankMarriage]
sizes: [100, 400, 1600, 6400, 25600, all] # all is the whole dataset
seeds: 5
