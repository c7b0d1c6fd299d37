# yaml-language-server: $schema=schema.json
# Part of `make reproduce`. These are the trials of Table 7; the table shows their clocks.
title: "Table 9: time of the local search"
description: >-
  Seconds that the local search takes with four groups. The paper's are from other code on other hardware, so
  they are shown and not judged.
reproduces: table-9
datasets: [CensusMultiColor, BankMultiColor]
sizes: [200, 400, 800, 1600, 3200, 6400]
seeds: 5
