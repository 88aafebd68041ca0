format: 1
title: R134a + DMF with one parameter
citation: Zehioua, Coquelet, Meniai and Richon, J. Chem. Eng. Data, doi:10.1021/je900440t
components:
  R134a: {Tc_K: 374.25, Pc_MPa: 4.064, omega: 0.327}
  DMF: {Tc_K: 650, Pc_MPa: 5.499, omega: 0.32}
data:
  vle:
    file: ../../data/raw/vle.csv
    kind: measured
    citation: Zehioua et al., part of Table 5
    exclude: [{lines: [2], reason: An example of an exclusion}]
models:
  pr: {eos: pr, components: [R134a, DMF]}
fits:
  one: {model: pr, data: vle, free: [k12], phase_check: false}
predictions:
  warm: {model: one, grid: {T_K: 330, x1: [0.3, 0.6]}, calculate: bubble-p}
tables:
  deviations:
    caption: Deviations in pressure.
    query: SELECT T_K AS "T / K", AAD AS "AAD / %" FROM one.deviations WHERE "group" = 'isotherm'
    decimals: [2, 2]
claims:
  - claim: One parameter fits the pressure to 5 %
    published: 5
    test: at-most
    computed: SELECT AAD FROM one.deviations WHERE "group" = 'all'
    expect: reproduced
