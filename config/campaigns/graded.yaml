format: 1
title: Models graded on binaries of the benchmark of Jaubert and co-workers
citation: Jaubert et al., Ind. Eng. Chem. Res. 59 (2020) 14981, supporting information.
kind: measured
systems: {literature: benchmark/systems.csv}
data: {literature: benchmark/all_kinds.csv}
class_column: BAC
grading:
  groups: {1-4: [1, 2, 3, 4], 7-9: [7, 8, 9]}  # classes 5 and 6 are each a group
jobs: 2
models:
  # Pina-Martinez et al. 2021 give the energies in kelvin.
  tcpr_wilson_published:
    model: tc-pr+wilson
    constants: looked-up
    values: {literature: benchmark/tcpr_wilson.csv, columns: {A12_K: g12, A21_K: g21}, factor: 8.31446261815324}
  pr_kij_T: {model: pr+pr78, free: [k12, k12_T], objective: graded}
  psrk: {model: psrk, constants: looked-up, fit: false}
  pc_saft: {model: pc-saft, constants: looked-up, parameters_from: handbooks, fit: false}
  pc_saft_k12: {model: pc-saft, constants: looked-up, parameters_from: handbooks, free: [k12], objective: graded}
  cpa: {model: cpa, constants: looked-up, parameters_from: handbooks, fit: false}
  cpa_k12: {model: cpa, constants: looked-up, parameters_from: handbooks, free: [k12], objective: graded}
  best_2: {model: tc-pr, best: 2, constants: looked-up, held_out: true}
  best_4: {model: tc-pr, best: 4, constants: looked-up, held_out: true}
