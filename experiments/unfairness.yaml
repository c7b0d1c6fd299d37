# yaml-language-server: $schema=schema.json
# Part of `make reproduce`. Every trial audits its plain tree, so the tables' trials serve here too.
title: "How unfair plain average linkage is"
description: >-
  The paper says that plain average linkage always builds unfair trees, and gives no figure. This measures it,
  cluster by cluster.
reproduces: unfairness
datasets: [CensusGender, CensusRace, BankMarriage, BankAge, CensusMultiColor, BankMultiColor]
sizes: [200, 800, 3200]
seeds: 5
