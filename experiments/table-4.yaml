# yaml-language-server: $schema=schema.json
# Part of `make reproduce`. Its trials are among those of Tables 2 and 5.
title: "Table 4: against the upper bounds"
description: >-
  The fair tree's revenue as a share of (n−2)·s(V), and its value as a share of n·d(V), which no tree can exceed.
reproduces: table-4
datasets: [CensusGender, CensusRace, BankMarriage, BankAge]
sizes: 1600
seeds: 5
objectives: [revenue, value]
