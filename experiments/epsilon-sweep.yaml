# yaml-language-server: $schema=schema.json
# Run with `make epsilon-sweep`.
title: "How much a swap must gain"
description: >-
  The local search takes a swap only if it divides φ by more than 1 + ε/n. The paper uses ε = 0.1.
datasets: [CensusGender, CensusRace, BankMarriage, BankAge]
sizes: 1600
seeds: 5
epsilon: [0, 0.001, 0.01, 0.1, 0.3, 1]
objectives: [value, revenue]
