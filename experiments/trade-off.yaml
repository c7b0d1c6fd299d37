# yaml-language-server: $schema=schema.json
# Run with `make trade-off`. examples/flat-rivals.yaml adds two flat methods.
title: "What does balance cost?"
description: >-
  Each method runs under five values of δ, from tight to loose, and its tree is cut into ten clusters.
datasets: [CensusGender, BankMarriage, Segregated]
sizes: 1600
seeds: 5
scale: standard
delta: [0.02, 0.1, 0.2, 0.4, 0.7]
opens_with: trade-off
methods:
  - { name: nested, tree: nested }
  - { name: k-means tree, tree: k-means }
  - { name: ward, search: adaptive, tree: ward }
  - { name: paper }
