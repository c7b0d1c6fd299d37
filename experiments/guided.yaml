# yaml-language-server: $schema=schema.json
# Run with `make guided`. This method is not the paper's, and no part of the reproduction uses it.
title: "Better fairlets: the guided search"
description: >-
  fairhc's own search makes small fairlets of near points. Here it
  meets the paper's search on the same samples.
datasets: [CensusGender, CensusRace, BankMarriage, BankAge, CensusMultiColor, BankMultiColor]
sizes: 1600
seeds: 5
search: [random, guided]
objectives: [value, revenue]
