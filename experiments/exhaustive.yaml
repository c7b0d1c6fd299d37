# yaml-language-server: $schema=schema.json
# Run with `make exhaustive`.
title: "Algorithm 1 as printed"
description: >-
  The paper's experiments stop the search early, and it claims that this costs little. Here the search also runs
  until no swap is worth taking.
datasets: [CensusGender, CensusRace, BankMarriage, BankAge, CensusMultiColor, BankMultiColor]
sizes: [400, 1600]
seeds: 5
stop: [quiet-round, exhaustive]
objectives: [value, revenue]
