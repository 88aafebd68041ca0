format: 1
title: 120 binaries of the benchmark of Jaubert and co-workers
citation: Jaubert et al., Ind. Eng. Chem. Res. 59 (2020) 14981, supporting information. Each row names its own source.
kind: measured
systems: {literature: benchmark/systems.csv}
# The rows that it flags as critical are fitted as bubble points, like the rest.
data: {literature: benchmark/vle.csv, read: {columns: {flag: ignore}}}
class_column: BAC
# NA: not associating. HA and HD: accepts, or donates, a hydrogen bond. SA: associates with itself.
classes: {1: NA + NA, 2: HA + NA, 3: HD + NA, 4: HA + HA or HD + HD, 5: SA + NA, 6: HD + HA, 7: SA + HD, 8: SA + HA, 9: SA + SA}
models:
  pr_k12: {model: pr, free: [k12]}
  pr_mhv1_nrtl: {model: pr+mhv1+nrtl, free: [g12, g21]}
