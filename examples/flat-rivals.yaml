# yaml-language-server: $schema=../experiments/schema.json
# Run with: fairhc run examples/flat-rivals.yaml --allow-code. It needs Python with scikit-learn and SciPy.
title: "Our trees against two flat methods"
description: >-
  The assignment LP is that of Bera et al. (2019), whose rounding may miss a bound by a point or two, and it is then
  listed as unfair. scikit-learn's k-means ignores the groups. Both make one cut, where a tree has them all.
datasets: [CensusGender, BankMarriage, Segregated]
sizes: 1600
seeds: 5
scale: standard
delta: [0.02, 0.1, 0.2, 0.4, 0.7]
opens_with: trade-off
reference: nested
methods:
  - { name: nested, tree: nested }
  - { name: k-means tree, tree: k-means }
  - { name: assignment LP, flat: true, command: [python3, assignment_lp.py] }
  - { name: KMeans, flat: true, command: [python3, k_means.py], alpha: 1 }
