# yaml-language-server: $schema=schema.json
# Run with `make guarantees`. Every trial checks the guarantees whose conditions it meets; these trials meet them all.
title: "The paper's guarantees"
description: >-
  What each theorem promises for a run, against what the run measured. A broken guarantee would fail its trial.
  Unsearched fairlets and random trees are the controls: they show how little it takes to pass.
opens_with: guarantees
datasets: [CensusGender, CensusRace, BankMarriage, BankAge, CensusMultiColor, BankMultiColor]
sizes: [200, 800]
seeds: 5
stop: exhaustive
search: [random, none]
tree: [average-linkage, densest-cut, random]
objectives: [value, revenue]
