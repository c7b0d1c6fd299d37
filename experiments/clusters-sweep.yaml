# yaml-language-server: $schema=schema.json
# Run with `make clusters-sweep`. Copy this file to ask a question of your own.
title: "How good are the clusters, at each number of them?"
description: >-
  Each tree is cut into 2 to 30 clusters. The k-means tree is built anew for each number, and the others are built once.
  The dashed lines have no constraint, so a fair line's gap to the dashed line of its own name is the price of
  fairness. Plain average linkage would hide that price, because its cuts are poor.
datasets: [Segregated, BankMarriage, CensusGender]
scale: [standard, none]
sizes: 1600
seeds: 5
clusters: [2, 3, 4, 6, 8, 10, 15, 20, 30]
methods:
  - { name: paper }
  - { name: adaptive, search: adaptive }
  - { name: ward, search: adaptive, tree: ward }
  - { name: k-means, tree: k-means }
  - { name: nested, tree: nested }
  - { name: "ward, no constraint", tree: ward, alpha: 1 }
  - { name: "k-means, no constraint", tree: k-means, alpha: 1 }
