format: 1
eos: pr
alpha: soave
mixing: vdw
components:
- name: R134a
  Tc_K: 374.25
  Pc_MPa: 4.064
  omega: 0.327
- name: DMF
  Tc_K: 650.0
  Pc_MPa: 5.499
  omega: 0.32
parameters:
  k12: -0.0784787587296338
  l12: 0.0
