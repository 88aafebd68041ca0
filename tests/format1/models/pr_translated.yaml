format: 1
eos: pr
alpha: soave
mixing: vdw
translation: constant
components:
- name: CO2
  Tc_K: 304.1282
  Pc_MPa: 7.3773
  omega: 0.22394
  shift_cm3_mol: 1.5
  cas: 124-38-9
  source: 'Tc_K, Pc_MPa, omega looked up as carbon dioxide: chemicals 1.5.2: Tc, Pc,
    omega, Vc from reference equations of state (REFPROP)'
- name: cyclohexane
  Tc_K: 553.6
  Pc_MPa: 4.0805
  omega: 0.2096
  shift_cm3_mol: 0.0
  cas: 110-82-7
  source: 'Tc_K, Pc_MPa, omega looked up as cyclohexane: chemicals 1.5.2: Tc, Pc,
    omega, Vc from reference equations of state (REFPROP)'
parameters:
  k12: 0.1
  k12_T: 0.0001
  l12: -0.02
