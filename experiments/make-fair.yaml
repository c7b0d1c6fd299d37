# yaml-language-server: $schema=schema.json
# Run with `make make-fair`.
title: "MakeFair against its authors' figures"
description: >-
  Our reimplementation of MakeFair (Knittel et al., NeurIPS 2023), beside the results of the 2026 rewrite of its
  authors' code. It takes no cap, so read its cost, its share error and its number of clusters together.
datasets: [CensusRace, BankMarriage]
sizes: 8192
seeds: 10
tree: make-fair
objectives: cost
expected:
  source: the rewrite of mss423/fair_hierarchical_clustering
  size: 8192
  seeds: 10
  figures:
    - { dataset: CensusRace, metric: ratio_final, mean: "2.176", error: 0.017 }
    - { dataset: CensusRace, metric: largest_share_error, mean: "0.225", error: 0.009 }
    - { dataset: CensusRace, metric: clusters, mean: "172.2", error: 7.9 }
    - { dataset: BankMarriage, metric: ratio_final, mean: "1.843", error: 0.015 }
    - { dataset: BankMarriage, metric: largest_share_error, mean: "0.237", error: 0.012 }
    - { dataset: BankMarriage, metric: clusters, mean: "188.2", error: 6.2 }
