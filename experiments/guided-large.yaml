# yaml-language-server: $schema=schema.json
# Run with `make guided-large`.
title: "The guided search at 25,600 points"
description: >-
  The paper's search and fairhc's own at a size where random proposals nearly all fail.
datasets: [CensusGender, CensusRace, BankMarriage, BankAge, CensusMultiColor, BankMultiColor]
sizes: 25600
seeds: 5
search: [random, guided]
