# yaml-language-server: $schema=schema.json
# Run with `make two-towns`.
title: "Two towns"
description: >-
  Generated data: two distant towns, one 80:20 and one 20:80. From a cap of 0.8 each is fair by itself, so fairness
  should be free.
datasets: TwoTowns
sizes: 1600
seeds: 5
alpha: [0.5, 0.6, 0.7, 0.8, 0.9]
inside: flat
objectives: [value, revenue]
methods:
  - { name: guided, search: guided }
  - { name: adaptive, search: adaptive }
