format: 1
title: R134a + DMF, with Peng-Robinson, MHV1 and NRTL, and with PSRK
citation: Zehioua, Coquelet, Meniai and Richon, J. Chem. Eng. Data, doi:10.1021/je900440t

findings:
  - The published correlation is recovered from neutral starting values, and so is the poor showing of PSRK.
  - >-
    The two NRTL energies lie on a ridge, so the data fix one combination of them and neither alone. By profile
    likelihood, g12 may lie anywhere from 1500 to 2980 J/mol if g21 goes with it from -2180 to -3050 J/mol.
  - >-
    A second minimum with the signs reversed, g12 = -4190 and g21 = 8500 J/mol, fits as well within the scatter of the
    data. So not even the signs of the published energies have a physical meaning.
  - >-
    The paper's model is not the best for its data. With as many parameters, plain van der Waals mixing with k12 and l12
    predicts a held-out isotherm to 1.0 % (SRK) or 1.1 % (PR), against 1.65 % for MHV1 and NRTL.
  - >-
    The checks flag no point of Table 5. But its pressures lie above those of each of the three other sources, by far
    more than any of them scatters; the report of nrtl_all_sources shows this when those measurements are present.
errata:
  - >-
    Equations 2 and 4 are misprinted. Used here: a/bRT = sum x_i a_i/b_i RT + (gE/RT + sum x_i ln(b/b_i))/q1, with the
    ordinary NRTL.
  - The printed tau12 and tau21 are energies in J/mol, which NRTL divides by RT. They are g12 and g21 here.
  - Tables 6 and 8 give 323.30 K for the isotherm that Table 5 has at 323.34 K.
  - Table 3's calculated pressures do not follow from Table 4's coefficients.
  - The critical pressure of DMF, 5.499 MPa, is used as printed. Handbooks give about 4.4 MPa.
  - R134a is split into CF3 and CF as in Table 7, with no group for its two hydrogen atoms.

components:
  R134a: {Tc_K: 374.25, Pc_MPa: 4.064, source: Table 2 of the paper}
  DMF: {Tc_K: 650.0, Pc_MPa: 5.499, source: Tables 2 and 4 of the paper}

data:
  vapour_pressure:
    file: ../../data/raw/r134a_dmf/table3.csv
    kind: measured
    citation: Zehioua et al., doi:10.1021/je900440t, Table 3.
  vle:
    file: ../../data/raw/r134a_dmf/table5.csv
    kind: measured
    citation: Zehioua et al., doi:10.1021/je900440t, Table 5.
  dmf_handbook:
    generate:
      property: saturation
      source: perry
      fluids: [{name: DMF, Tr: {from: 0.45, to: 0.95, count: 21}}]
  all_sources:
    literature: vle/r134a_dmf.csv
    dois: [10.1021/je900440t, 10.1021/je100975b, 10.1021/je4007822, 10.1021/acs.jced.5b00782]
    read: {components: [R134a, DMF]}
    kind: measured
    citation: Bubble points from four papers, by way of NIST's ThermoML archive; each row has its DOI.

models:
  pure_pr:
    eos: pr
    alpha: mathias-copeman
    components: [{name: R134a, c1: 0.5, c2: 0, c3: 0}]
  pure_srk: {like: pure_pr, eos: srk}
  pure_dmf: {like: pure_srk, components: [{name: DMF, c1: 0.5, c2: 0, c3: 0}]}
  dmf_printed: {like: pure_srk, components: [{name: DMF, c1: 0.8165, c2: 0.1164, c3: 0.0594}]}
  pure_printed: {like: pure_pr, components: [{name: R134a, c1: 0.965, c2: -2.407, c3: 12.638}]}

  # The paper's own coefficients, so that its tables can be checked one at a time.
  pr_mhv1:
    eos: pr
    alpha: mathias-copeman
    mixing: mhv1
    activity: nrtl
    components:
      - {name: R134a, c1: 0.965, c2: -2.407, c3: 12.638}
      - {name: DMF, c1: 0.8165, c2: 0.1164, c3: 0.0594}
  pr_mhv1_printed: {like: pr_mhv1, parameters: {g12: 2250, g21: -2650}}
  psrk_printed:
    eos: psrk
    components:
      - {name: R134a, c1: 1.154, c2: -3.062, c3: 14.520, groups: {CF3: 1, CF: 1}}
      - {name: DMF, c1: 0.8165, c2: 0.1164, c3: 0.0594, groups: {DMF: 1}}
    parameters:
      {R_CF3: 1.4060, Q_CF3: 1.3800, R_CF: 0.6150, Q_CF: 0.4600, R_DMF: 3.0856, Q_DMF: 2.7360, a_40_39: 55.80, a_39_40: -5.579}

  # With R134a's coefficients as fitted here.
  pr_mhv1_refitted: {like: pr_mhv1, take: [alpha_pr]}
  pr_vdw: {like: pr_mhv1, mixing: vdw, activity: null, take: [alpha_pr]}
  srk_vdw: {like: pr_vdw, eos: srk, take: [alpha_srk]}

fits:
  alpha_pr: {model: pure_pr, data: vapour_pressure, free: [c1, c2, c3]}
  alpha_srk: {model: pure_srk, data: vapour_pressure, free: [c1, c2, c3]}
  alpha_dmf:
    model: pure_dmf
    data: dmf_handbook
    free: [c1, c2, c3]
    weights: {rho_liq: 0, h_vap: 0}
    note: A test of the coefficients that the paper takes from a handbook.
  nrtl:
    model: pr_mhv1
    data: vle
    free: [g12, g21]
    starts: 12
    profile: true
    bootstrap: 1000
    bands: true
    note: The paper's fit, with its coefficients for the pure fluids.
  nrtl_isotherms: {model: nrtl, data: vle, free: [g12, g21], by: isotherm, starts: 1, note: In the valley of the overall fit.}
  nrtl_own_alpha: {model: pr_mhv1_refitted, data: vle, free: [g12, g21], note: With c1 to c3 from alpha_pr.}
  pr_k12: {model: pr_vdw, data: vle, free: [k12]}
  pr_k12_l12: {model: pr_k12, data: vle, free: [k12, l12]}
  srk_k12: {model: srk_vdw, data: vle, free: [k12]}
  srk_k12_l12: {model: srk_k12, data: vle, free: [k12, l12]}
  nrtl_all_sources: {model: nrtl, data: all_sources, free: [g12, g21], note: The same model on every source.}

predictions:
  table3_printed: {model: pure_printed, data: vapour_pressure}
  dmf_vapour_pressure: {model: dmf_printed, data: dmf_handbook}
  printed: {model: pr_mhv1_printed, data: vle}
  psrk: {model: psrk_printed, data: vle, where: x1 < 1}

comparisons:
  models_compared:
    fits:
      PR, MHV1, NRTL: nrtl_own_alpha
      PR, k12: pr_k12
      PR, k12 and l12: pr_k12_l12
      SRK, k12: srk_k12
      SRK, k12 and l12: srk_k12_l12
    hold_out: isotherm

diagrams:
  isotherms: {model: pr_mhv1_printed, isotherms_K: [303.30, 313.18, 323.34, 338.26, 353.24]}

tables:
  table3:
    caption: Vapour pressures of R134a, measured and calculated with Peng-Robinson and Mathias-Copeman (the paper's Table 3).
    query: >-
      SELECT T_K AS "T / K", own.P_MPa AS "P measured / MPa", own.P_printed_calc_MPa AS "P as printed / MPa",
        theirs.P_calc_MPa AS "P with the printed c1-c3 / MPa", own.P_calc_MPa AS "P refitted / MPa"
      FROM alpha_pr.points AS own JOIN table3_printed.points AS theirs USING (T_K)
    decimals: [2, 4, 4, 4, 4]
  table4:
    caption: Mathias-Copeman coefficients with their standard errors, beside the printed ones (the paper's Table 4).
    query: >-
      SELECT 'R134a, PR' AS fluid, parameter AS coefficient, p.value AS printed, e.value AS refitted, stderr AS "standard error"
        FROM alpha_pr.estimates AS e JOIN printed.parameters AS p USING (parameter) WHERE component = 'R134a'
      UNION ALL SELECT 'R134a, SRK', parameter, p.value, e.value, stderr
        FROM alpha_srk.estimates AS e JOIN psrk.parameters AS p USING (parameter) WHERE component = 'R134a'
      UNION ALL SELECT 'DMF, SRK, from a correlation', parameter, p.value, e.value, stderr
        FROM alpha_dmf.estimates AS e JOIN psrk.parameters AS p USING (parameter) WHERE component = 'DMF'
    decimals: [null, null, 4, 4, 4]
  table5:
    caption: Bubble points of R134a (1) + DMF (2), measured and calculated with the printed parameters (the paper's Table 5).
    query: >-
      SELECT T_K AS "T / K", x1 AS "x₁", P_MPa AS "P measured / MPa", P_printed_calc_MPa AS "P as printed / MPa",
        P_calc_MPa AS "P calculated / MPa", y1_printed_calc AS "y₁ as printed", y1_calc AS "y₁ calculated",
        P_MPa - P_calc_MPa AS "ΔP / MPa"
      FROM printed.points
    decimals: [2, 4, 4, 4, 4, 4, 4, 4]
  table6:
    caption: >-
      Deviations in pressure for Peng-Robinson, MHV1 and NRTL, pure R134a included (the paper's Table 6). BIASP is the
      mean of (measured − calculated)/measured, and MRDP the mean of its size.
    query: >-
      SELECT T_K AS "T / K", -a.bias AS "BIASP / %", a.AAD AS "MRDP / %", -b.bias AS "BIASP refitted / %",
        b.AAD AS "MRDP refitted / %", c.AAD AS "MRDP of each isotherm's own fit / %"
      FROM printed.deviations AS a JOIN nrtl.deviations AS b USING (T_K) JOIN nrtl_isotherms.deviations AS c USING (T_K)
    decimals: [2, 2, 2, 2, 2, 2]
  table8:
    caption: Deviations in pressure for PSRK, pure R134a left out (the paper's Table 8).
    query: SELECT T_K AS "T / K", -bias AS "BIASP / %", AAD AS "MRDP / %" FROM psrk.deviations WHERE T_K > 0
    decimals: [2, 1, 1]
  nrtl_energies:
    caption: NRTL energies in J/mol, over all data and for each isotherm.
    query: >-
      WITH e AS (SELECT 'all' AS fit, parameter, value, stderr FROM nrtl.estimates
        UNION ALL SELECT fit, parameter, value, stderr FROM nrtl_isotherms.estimates)
      SELECT fit AS data, a.value AS g12, a.stderr AS "its standard error", b.value AS g21, b.stderr AS "its standard error "
      FROM e AS a JOIN e AS b USING (fit) WHERE a.parameter = 'g12' AND b.parameter = 'g21'
    decimals: [null, 0, 0, 0, 0]
  ranking:
    caption: >-
      The models, ranked by the mean deviation in pressure of each isotherm while it is left out of the fit. AIC and BIC
      are given less the lowest.
    query: >-
      SELECT model, parameters, held_out_error AS "held out / %", fitted_error AS "fitted / %",
        AIC - min(AIC) OVER () AS "ΔAIC", BIC - min(BIC) OVER () AS "ΔBIC"
      FROM models_compared.ranking ORDER BY "rank"
    decimals: [null, 0, 2, 2, 1, 1]

figures:
  figure2:
    caption: Isotherms of R134a (1) + DMF (2). Symbols are measured, and lines use the printed parameters (the paper's Figure 2).
    panels:
      - x: x1, y1
        x_range: [0, 1]
        y_range: [0, 3]
        layers:
          - {style: open, query: "SELECT x1, P_MPa, printf('%.2f K', T_K) FROM vle.rows"}
          - {style: line, query: "SELECT x1, P_MPa, printf('%.2f K', T_K), curve FROM isotherms.curves"}
          - {style: line, query: "SELECT y1, P_MPa, printf('%.2f K', T_K), curve FROM isotherms.curves"}
  figure3:
    caption: Measured less calculated pressure, with the printed parameters (the paper's Figure 3).
    panels:
      - guide: zero
        x_range: [0, 1.02]
        layers:
          - style: open
            query: SELECT x1, P_MPa - P_calc_MPa AS "ΔP / MPa", printf('%.2f K', T_K) FROM printed.points

claims:
  - claim: "Table 4: {c} of R134a for PR"
    computed: SELECT value FROM alpha_pr.estimates WHERE parameter = :c
    because: one standard error of the refit, which is as closely as 12 points fix a coefficient.
    expect: reproduced
    each:
      - {with: {c: c1}, published: 0.965, tolerance: 0.015, value: 0.9635}
      - {with: {c: c2}, published: -2.407, tolerance: 0.41, value: -2.377}
      - {with: {c: c3}, published: 12.638, tolerance: 2.7, value: 12.46}
  - claim: "Table 4: {c} of R134a for SRK"
    computed: SELECT value FROM alpha_srk.estimates WHERE parameter = :c
    because: one standard error of the refit.
    expect: reproduced
    each:
      - {with: {c: c1}, published: 1.154, tolerance: 0.017, value: 1.154}
      - {with: {c: c2}, published: -3.062, tolerance: 0.45, value: -3.060}
      - {with: {c: c3}, published: 14.520, tolerance: 2.9, value: 14.48}
  - claim: "Table 4: {c} of DMF"
    computed: SELECT value FROM alpha_dmf.estimates WHERE parameter = :c
    because: one standard error of the refit.
    note: >-
      The paper quotes this from a handbook and does not fit it. Refitted here, for SRK, to a vapour-pressure correlation.
      With the paper's Tc and Pc the quoted set puts the vapour pressure 60 % too high on average.
    expect: differs
    each:
      - {with: {c: c1}, published: 0.8165, tolerance: 0.065, value: 1.583}
      - {with: {c: c2}, published: 0.1164, tolerance: 0.55, value: -3.891}
      - {with: {c: c3}, published: 0.0594, tolerance: 1.1, value: 6.503}
  - claim: Mean deviation of R134a's vapour pressure, %
    published: 0.25
    computed: SELECT AAD FROM table3_printed.deviations WHERE quantity = 'P_MPa'
    tolerance: 0.005
    because: half of the last printed digit.
    note: The printed coefficients do better than the paper says. Its figure is that of its own column of calculated pressures.
    expect: differs
    value: 0.1605
  - claim: Mean deviation of Table 3's printed columns, %
    published: 0.25
    computed: SELECT avg(100 * abs(P_printed_calc_MPa / P_MPa - 1)) FROM vapour_pressure.rows
    tolerance: 0.005
    because: half of the last printed digit.
    expect: reproduced
    value: 0.2478
  - claim: NRTL energy {g}, J/mol
    computed: SELECT value FROM nrtl.estimates WHERE parameter = :g
    tolerance: 25
    because: both energies are printed as multiples of 50.
    expect: reproduced
    each:
      - {with: {g: g12}, published: 2250, value: 2258}
      - {with: {g: g21}, published: -2650, value: -2651}
  - claim: The NRTL energies hardly depend on temperature (largest gap between an isotherm's and the overall value, J/mol)
    published: 757
    test: at-most
    computed: >-
      SELECT max(abs(a.value - b.value)) FROM nrtl_isotherms.estimates AS a JOIN nrtl.estimates AS b USING (parameter)
    note: The paper gives no number. The bound is the smaller standard error of the overall fit.
    expect: reproduced
    value: 288.5
    drift: 5
  - claim: "Table 5: largest gap to the printed calculated pressures, MPa"
    published: 0
    computed: SELECT max(abs(P_calc_MPa - P_printed_calc_MPa)) FROM printed.points
    tolerance: 0.00005
    because: half of the last printed digit.
    note: >-
      The gap is 0.26 % on average. The paper's pure-fluid pressures do not follow from its c1 to c3, and its NRTL
      energies are rounded.
    expect: differs
    value: 0.009541
  - claim: "Table 6: MRDP at {T} K, %"
    computed: SELECT AAD FROM printed.deviations WHERE T_K = :T
    tolerance: 0.05
    because: half of the last printed digit.
    note: >-
      Where it differs: the printed parameters do not give the paper's own calculated pressures: they differ by 0.26 % on average, as its
      pure-fluid pressures do not follow from its c1 to c3 and its NRTL energies are rounded.
    each:
      - {with: {T: 303.30}, published: 1.9, expect: reproduced, value: 1.945}
      - {with: {T: 313.18}, published: 2.2, expect: differs, value: 2.255}
      - {with: {T: 323.34}, published: 1.7, expect: reproduced, value: 1.714}
      - {with: {T: 338.26}, published: 1.5, expect: reproduced, value: 1.538}
      - {with: {T: 353.24}, published: 0.4, expect: differs, value: 0.7145}
  - claim: "Table 6: BIASP at {T} K, %"
    computed: SELECT -bias FROM printed.deviations WHERE T_K = :T
    tolerance: 0.05
    because: half of the last printed digit.
    note: >-
      Where it differs: the printed parameters do not give the paper's own calculated pressures: they differ by 0.26 % on average, as its
      pure-fluid pressures do not follow from its c1 to c3 and its NRTL energies are rounded.
    each:
      - {with: {T: 303.30}, published: -0.8, expect: differs, value: -0.3519}
      - {with: {T: 313.18}, published: -0.9, expect: differs, value: -1.063}
      - {with: {T: 323.34}, published: -0.8, expect: differs, value: -0.9375}
      - {with: {T: 338.26}, published: -0.5, expect: differs, value: -0.263}
      - {with: {T: 353.24}, published: -0.1, expect: differs, value: -0.519}
  - claim: "Table 8: MRDP at {T} K, %"
    computed: SELECT AAD FROM psrk.deviations WHERE T_K = :T
    tolerance: 0.5
    because: half of the last printed digit.
    each:
      - {with: {T: 303.30}, published: 18, expect: reproduced, value: 18.02}
      - {with: {T: 313.18}, published: 18, expect: reproduced, value: 18.42}
      - {with: {T: 323.34}, published: 15, expect: differs, value: 14.34, note: Out by one in the last digit; the cause was not found.}
      - {with: {T: 338.26}, published: 12, expect: reproduced, value: 11.67}
      - {with: {T: 353.24}, published: 11, expect: reproduced, value: 10.75}
  - claim: "Table 8: BIASP at {T} K, %"
    computed: SELECT -bias FROM psrk.deviations WHERE T_K = :T
    tolerance: 0.5
    because: half of the last printed digit.
    each:
      - {with: {T: 303.30}, published: -18, expect: reproduced, value: -18.02}
      - {with: {T: 313.18}, published: -18, expect: reproduced, value: -18.42}
      - {with: {T: 323.34}, published: -15, expect: differs, value: -14.34, note: Out by one in the last digit; the cause was not found.}
      - {with: {T: 338.26}, published: -12, expect: reproduced, value: -11.63}
      - {with: {T: 353.24}, published: -11, expect: reproduced, value: -10.57}
