format: 1
title: One binary
citation: Zehioua et al., doi:10.1021/je900440t, part of Table 5
kind: measured
systems: {file: ../../data/raw/systems.csv}
data: {file: ../../data/raw/vle.csv}
class_column: family
classes: {1: polar}
jobs: 1
models:
  pr_k12: {model: pr, free: [k12], phase_check: false}
