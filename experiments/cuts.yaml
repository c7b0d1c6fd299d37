# yaml-language-server: $schema=schema.json
# Part of `make reproduce`: the control for "fairness costs little".
title: "What the paper's score hides"
description: >-
  The paper scores whole trees, but people use a tree by cutting it into clusters. The adaptive search meets the same
  constraint, so the gap between the two methods is the price of the paper's search, and not of fairness.
reproduces: cuts
datasets: [CensusGender, CensusRace, BankMarriage, BankAge]
sizes: 1600
seeds: 5
reference: paper
methods:
  - { name: paper }
  - { name: adaptive, search: adaptive }
