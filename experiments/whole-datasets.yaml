# yaml-language-server: $schema=schema.json
# Run with `make whole-datasets`. It takes several times as long as the reproduction.
title: "Tables 2 and 5 on the whole datasets"
description: >-
  Value and revenue on all 30,162 Census rows and all 45,211 Bank rows. The paper stops at 12,800 for value and
  3,200 for revenue. Seeds vary only the fairlets here.
datasets: [CensusGender, CensusRace, BankMarriage, BankAge, CensusMultiColor, BankMultiColor]
sizes: all
seeds: 5
objectives: [value, revenue]
