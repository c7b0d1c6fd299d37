# yaml-language-server: $schema=schema.json
# Run with `make delta-sweep`.
title: "Keeping every group in proportion"
description: >-
  Under delta, a group with the share p of the sample holds from (1 − δ)·p to p/(1 − δ) of every cluster. A small δ
  forces large fairlets.
datasets:
  - CensusSexRace
  - BankMultiColor
  - Segregated
scale: standard
sizes: 3000
seeds: 5
delta: [0.05, 0.1, 0.2, 0.4, 0.6]
objectives: [value, revenue]
methods:
  - { name: paper }
  - { name: adaptive, search: adaptive }
