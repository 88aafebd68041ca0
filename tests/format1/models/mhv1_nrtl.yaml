format: 1
eos: pr
alpha: mathias-copeman
mixing: mhv1
activity: nrtl
components:
- name: R134a
  Tc_K: 374.21
  Pc_MPa: 4.05928
  c1: 0.965
  c2: -2.407
  c3: 12.638
  cas: 811-97-2
  source: 'Tc_K, Pc_MPa looked up as 1,1,1,2-tetrafluoroethane: chemicals 1.5.2: Tc,
    Pc, omega, Vc from reference equations of state (REFPROP)'
- name: DMF
  Tc_K: 649.6
  Pc_MPa: 4.4
  c1: 0.9337345756800001
  c2: 0.0
  c3: 0.0
  cas: 68-12-2
  source: 'Tc_K, Pc_MPa, omega looked up as n,n-dimethylformamide: chemicals 1.5.2:
    Tc, Vc from IUPAC critical-property reviews; Pc from CRC Handbook; omega from
    PSRK revision 4 (Horstmann et al. 2005)'
parameters:
  g12: 1500.0
  g21: -1900.0
  alpha12: 0.3
  q1: -0.53
