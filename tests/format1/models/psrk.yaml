format: 1
eos: psrk
alpha: mathias-copeman
mixing: psrk
activity: unifac
components:
- name: ethanol
  Tc_K: 514.71
  Pc_MPa: 6.268
  c1: 1.423356384
  c2: 0.0
  c3: 0.0
  groups:
    CH3: 1
    CH2: 1
    OH: 1
  cas: 64-17-5
  source: 'Tc_K, Pc_MPa, omega looked up as ethanol: chemicals 1.5.2: Tc, Pc, omega,
    Vc from reference equations of state (REFPROP)'
- name: water
  Tc_K: 647.096
  Pc_MPa: 22.064
  c1: 1.0010647217600002
  c2: 0.0
  c3: 0.0
  groups:
    H2O: 1
  cas: 7732-18-5
  source: 'Tc_K, Pc_MPa, omega looked up as water: chemicals 1.5.2: Tc, Pc, omega,
    Vc from reference equations of state (REFPROP)'
parameters:
  R_CH3: 0.9011
  Q_CH3: 0.848
  R_CH2: 0.6744
  Q_CH2: 0.54
  R_OH: 1.0
  Q_OH: 1.2
  R_H2O: 0.92
  Q_H2O: 1.4
  a_1_5: 986.5
  a_1_7: 1318.0
  a_5_1: 156.4
  a_5_7: 353.5
  a_7_1: 300.0
  a_7_5: -229.1
  q1: -0.64663
