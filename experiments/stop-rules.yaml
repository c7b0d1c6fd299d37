# yaml-language-server: $schema=schema.json
# Run with `make stop-rules`.
title: "The stop rules side by side"
description: >-
  The paper stops its search after 2n failed attempts. That has three readings, and Algorithm 1
  as printed is a fourth.
datasets: [CensusGender, CensusRace, BankMarriage, BankAge]
sizes: 1600
seeds: 5
stop:
  - quiet-round # a round of n attempts without a swap
  - consecutive # 2n failures in a row
  - total # 2n failures in all
  - exhaustive # no pair is left that is worth swapping
