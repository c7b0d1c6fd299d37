# yaml-language-server: $schema=schema.json
# Run with `make own-data`. docs/own-data.md explains each key of a dataset.
title: A dataset of your own
description: >-
  One generated file, grouped in two ways. The paper's search and fairhc's own run on each.
datasets:
  - &example
    name: by sex
    file: Example # a built-in file; for your own, write its path from this config's folder, such as people.csv
    protected: sex
  - <<: *example
    name: by region and age
    protected: # a list is crossed
      - { column: region, groups: { north: [north] }, otherwise: elsewhere }
      - { column: age, bins: [40] }
sizes: all
search: [random, guided]
