# yaml-language-server: $schema=../experiments/schema.json
# Run with `fairhc run examples/own-methods.yaml --allow-code`. The python3 on your PATH needs SciPy.
title: Two methods of your own, beside the paper's
datasets: [CensusGender, BankMarriage]
sizes: 800
objectives: [value, revenue]
methods:
  - { name: paper }
  - { name: scipy, command: [python3, scipy_linkage.py] }
  - { name: sorted, module: sorted-fairlets.mjs }
