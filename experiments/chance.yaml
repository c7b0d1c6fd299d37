# yaml-language-server: $schema=schema.json
# Part of `make reproduce`: the control for "plain linkage is unfair".
title: "Plain linkage's unfairness, against chance"
description: >-
  Small clusters break a cap even where group has nothing to do with position. Each tree is audited with its real
  groups, and with the same groups shuffled.
reproduces: chance
datasets: [CensusGender, CensusRace, BankMarriage, BankAge, CensusMultiColor, BankMultiColor]
sizes: 1600
seeds: 5
tree: plain
scale: [none, standard]
colors: [real, shuffled]
