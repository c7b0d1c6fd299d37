# yaml-language-server: $schema=schema.json
# Part of `make reproduce`. Workers share a machine, so run this with --workers 1 --force for the steadiest clocks.
title: "Figure 1 (iii): running time"
description: >-
  Seconds for plain average linkage, and for the whole fair method: the paper's local search and then linkage over
  the fairlets.
reproduces: runtime
datasets: CensusGender
sizes: [100, 200, 400, 800, 1600, 3200, 6400, 12800, 25600]
seeds: 5
