# yaml-language-server: $schema=schema.json
# Run with `make compare`. Copy this file and add a line under methods: to enter your own.
title: "Which method should I use?"
description: >-
  Every method runs on the same samples of 1,600 points, under each dataset's own constraint. The rivals are our
  reimplementations.
datasets:
  - CensusGender
  - CensusRace
  - BankMarriage
  - BankAge
  - CensusMultiColor
  - BankMultiColor
  - CreditSex
  - DiabetesGender
  - Segregated
sizes: 1600
seeds: 5
scale: [none, standard]
objectives: [value, revenue]
methods:
  - { name: adaptive+refined, search: adaptive, tree: refined } # ours
  - { name: adaptive, search: adaptive } # ours
  - { name: guided, search: guided } # ours
  - { name: ward, search: adaptive, tree: ward } # ours
  - { name: k-means, tree: k-means } # ours
  - { name: nested, tree: nested } # ours
  - { name: paper }
  - { name: flow, search: flow }
  - { name: quadtree, search: quadtree }
  - { name: paper+refined, tree: refined }
  - { name: flow+refined, search: flow, tree: refined }
  - { name: quadtree+refined, search: quadtree, tree: refined }
  - { name: make-fair, tree: make-fair }
  - { name: plain, tree: plain }
  - { name: plain+refined, tree: refined, alpha: 1 }
  - { name: random, search: none, tree: random }
notes:
  - >-
    adaptive and guided are fairhc's own searches, and +refined is its own tree. ward is Ward's linkage over
    adaptive fairlets, k-means is a tree through ten fair k-means clusters, and nested is one tree that is tuned for
    every cut from 2 to 30 clusters. paper is from Ahmadian et al. (2020),
    flow from Chierichetti et al. (2017), quadtree from Backurs et al. (2019), and make-fair from Knittel et al. (NeurIPS
    2023). plain is average linkage, and random is a random tree over random fairlets.
  - >-
    A fair tree beats plain average linkage because it is refined, not because it is fair. The price of fairness is its
    gap to plain+refined.
  - >-
    At this size adaptive builds several trees and keeps the best by the objective in question, which no other search
    does. It also uses the constraint's slack, so its share error is larger.
  - >-
    On any sample, cost and revenue have a fixed sum, so they put trees in the same order. The paper's algorithm for
    cost needs two groups in equal numbers, and is compared in experiments/cost.yaml.
  - >-
    Left out: Knittel et al. (ICML 2023), whose public scripts lose points and so settle neither the method nor its
    figures; Chhabra and Mohapatra (2020), for which we found no code or pseudocode; and Maity and Das (2026), whose
    fairness is of individuals and has no groups.
