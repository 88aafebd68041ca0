format: 1
title: R134a + DMF, with Peng-Robinson, MHV1 and NRTL, and with PSRK
citation: Zehioua, Coquelet, Meniai and Richon, J. Chem. Eng. Data, doi:10.1021/je900440t

summary:
  text: >-
    The paper's calculations hold: its NRTL energies are recovered from neutral starting values, as 2258 and −2651 J/mol against 2250
    and −2650, and so are its deviations and the poor showing of PSRK. But the data fix neither energy alone, and plain
    k12 and l12 predict a held-out isotherm better: to 1.0 %, against 1.65 %.
  see: [energies, table6, table8, nrtl_energies, ranking]
cover: figure2
findings:
  - text: >-
      Tables 5 and 6 come from the fits to each isotherm. Those give Table 5's calculated pressures to 0.05 % on average,
      and the printed pair of energies only to 0.26 %.
    see: [origin_of_table5, table6]
  - text: PSRK is 11 to 18 % off, as published.
    see: table8
  - text: >-
      The two NRTL energies lie on a ridge, so the data fix one combination of them and neither alone. By profile
      likelihood, g12 may lie anywhere from 1500 to 2980 J/mol if g21 goes with it from −2180 to −3050 J/mol.
    see: nrtl_energies
  - text: >-
      A second minimum with the signs reversed, g12 = −4190 and g21 = 8500 J/mol, fits almost as well: its sum of squares is
      0.0252, against 0.0246. So not even the signs of the published energies have a physical meaning.
    see: nrtl_energies
  - text: >-
      The paper's model is not the best for its data. With as many parameters, plain van der Waals mixing with k12 and l12
      predicts a held-out isotherm to 1.0 % (SRK) or 1.1 % (PR), against 1.65 % for MHV1 and NRTL.
    see: ranking
  - text: >-
      The constants that the paper quotes for DMF miss a handbook's vapour pressures by 60 %. The bubble pressures hardly
      feel that, since the vapour is almost pure R134a, but the calculated share of DMF in the vapour does.
    see: [vapour_pressures, table5]
  - text: At the 54 points where other sources have data, the paper's pressures are typically 11 % above theirs.
    see: sources
errata:
  - >-
    Equations 2 and 4 are misprinted. Used here: a/bRT = sum x_i a_i/b_i RT + (gE/RT + sum x_i ln(b/b_i))/q1, with the
    ordinary NRTL.
  - The printed tau12 and tau21 are energies in J/mol, which NRTL divides by RT. They are g12 and g21 here.
  - Tables 6 and 8 give 323.30 K for the isotherm that Table 5 has at 323.34 K.
  - Tables 5 and 6 come from the fits to each isotherm, whose energies are not printed, and not from the printed pair.
  - Table 3's calculated pressures do not follow from Table 4's coefficients.
  - Table 5's five pure points are Table 3's measurements, which were made up to 0.15 K from the temperature of the isotherm.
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
  nrtl_reversed:
    model: pr_mhv1
    data: vle
    free: {g12: {start: -4000}, g21: {start: 8000}}
    starts: 1
    data_checks: false
    phase_check: false
    note: The second minimum that the search of nrtl finds.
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
  vapour_pressures:
    caption: Mean deviations of calculated vapour pressures, in %.
    query: >-
      SELECT 'R134a, Table 3''s calculated column' AS calculated, 'Table 3''s measurements' AS against, count(*) AS points,
          avg(100 * abs(P_printed_calc_MPa / P_MPa - 1)) AS "AAD / %" FROM vapour_pressure.rows
      UNION ALL SELECT 'R134a, printed c1-c3', 'Table 3''s measurements', count(*), avg(100 * abs(P_calc_MPa / P_MPa - 1))
        FROM table3_printed.points
      UNION ALL SELECT 'R134a, printed c1-c3', 'Table 3''s calculated column', count(*),
        avg(100 * abs(P_calc_MPa / P_printed_calc_MPa - 1)) FROM table3_printed.points
      UNION ALL SELECT 'R134a, printed c1-c3', 'Table 5''s calculated pure points', count(*),
        avg(100 * abs(P_calc_MPa / P_printed_calc_MPa - 1)) FROM printed.points WHERE x1 = 1
      UNION ALL SELECT 'DMF, printed c1-c3 in SRK', 'a handbook correlation', count(*), avg(100 * abs(P_calc_MPa / P_MPa - 1))
        FROM dmf_vapour_pressure.points
    decimals: [null, null, 0, 2]
  table5:
    caption: >-
      Bubble points of R134a (1) + DMF (2), measured and calculated (the paper's Table 5), with each isotherm's own fit and
      with the printed pair of energies.
    query: >-
      SELECT T_K AS "T / K", x1 AS "x₁", a.P_MPa AS "P measured / MPa", a.P_printed_calc_MPa AS "P as printed / MPa",
        a.P_calc_MPa AS "P, own fit / MPa", b.P_calc_MPa AS "P, printed pair / MPa", a.y1_printed_calc AS "y₁ as printed",
        a.y1_calc AS "y₁, own fit", a.P_MPa - a.P_calc_MPa AS "ΔP, own fit / MPa"
      FROM nrtl_isotherms.points AS a JOIN printed.points AS b USING (T_K, x1) ORDER BY 1, 2
    decimals: [2, 4, 4, 4, 4, 4, 4, 4, 4]
  origin_of_table5:
    caption: >-
      Gaps between the calculated pressures that Table 5 prints and those of two sets of NRTL energies.
    query: >-
      WITH c AS (SELECT 1 AS place, 'the printed pair' AS energies, T_K, x1, P_calc_MPa AS P FROM printed.points
        UNION ALL SELECT 2, 'fitted to each isotherm', T_K, x1, P_calc_MPa FROM nrtl_isotherms.points)
      SELECT energies, count(*) AS points, avg(100 * abs(P / P_printed_calc_MPa - 1)) AS "mean gap / %",
        max(abs(P - P_printed_calc_MPa)) AS "largest gap / MPa"
      FROM c JOIN vle.rows USING (T_K, x1) WHERE P_printed_calc_MPa NOT NULL GROUP BY place
    decimals: [null, 0, 3, 4]
  table6:
    caption: >-
      Deviations in pressure for Peng-Robinson, MHV1 and NRTL, in %, pure R134a included (the paper's Table 6): from each
      isotherm's own fit, from the printed pair of energies, and from the two columns of pressures in the paper's Table 5.
      BIASP is the mean of (measured − calculated)/measured, and MRDP the mean of its size.
    query: >-
      WITH paper AS (SELECT T_K, avg(100 * (1 - P_printed_calc_MPa / P_MPa)) AS bias,
        avg(100 * abs(1 - P_printed_calc_MPa / P_MPa)) AS AAD, count(*) - count(P_printed_calc_MPa) AS lost FROM vle.rows GROUP BY T_K)
      SELECT T_K AS "T / K", -a.bias AS "BIASP, own fit", a.AAD AS "MRDP, own fit", -b.bias AS "BIASP, printed pair",
        b.AAD AS "MRDP, printed pair", paper.bias AS "BIASP, Table 5", paper.AAD AS "MRDP, Table 5", lost AS "rows lost from Table 5"
      FROM nrtl_isotherms.deviations AS a JOIN printed.deviations AS b USING (T_K) JOIN paper USING (T_K)
    decimals: [2, 3, 3, 3, 3, 3, 3, 0]
  table8:
    caption: Deviations in pressure for PSRK, pure R134a left out (the paper's Table 8).
    query: SELECT T_K AS "T / K", -bias AS "BIASP / %", AAD AS "MRDP / %" FROM psrk.deviations WHERE T_K > 0
    decimals: [2, 1, 1]
  nrtl_energies:
    caption: >-
      NRTL energies in J/mol, over all data and for each isotherm, with the overall fit's 95 % intervals by profile
      likelihood. Standard errors are not given, because the objective is far from quadratic.
    query: >-
      WITH every AS (SELECT 'all' AS data, parameter, value, profile_low, profile_high, sum_of_squares
          FROM nrtl.estimates JOIN nrtl.summary
        UNION ALL SELECT 'all, second minimum', parameter, value, NULL, NULL, sum_of_squares
          FROM nrtl_reversed.estimates JOIN nrtl_reversed.summary
        UNION ALL SELECT fit, parameter, value, NULL, NULL, sum_of_squares
          FROM nrtl_isotherms.estimates JOIN nrtl_isotherms.summary USING (fit))
      SELECT data, a.value AS g12, a.profile_low AS "g12 from", a.profile_high AS "g12 to", b.value AS g21,
        b.profile_low AS "g21 from", b.profile_high AS "g21 to", a.sum_of_squares AS "sum of squares"
      FROM every AS a JOIN every AS b USING (data) WHERE a.parameter = 'g12' AND b.parameter = 'g21'
    decimals: [null, 0, 0, 0, 0, 0, 0, 4]
  sources:
    caption: >-
      How far each source's pressures lie above the median of the other sources near the same state. The paper is
      10.1021/je900440t.
    query: >-
      SELECT source, count(*) AS "points compared", median(difference) AS "median offset / %"
      FROM nrtl_all_sources.agreement GROUP BY source
    decimals: [null, 0, 1]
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
    caption: Isotherms of R134a (1) + DMF (2). Symbols are measured bubble points, and lines use the printed parameters (the paper's Figure 2).
    panels:
      - x: x1, y1
        x_range: [-0.02, 1.03]
        y_range: [0, 3]
        layers:
          - {style: open, query: "SELECT x1, P_MPa, printf('%.2f K', T_K) FROM vle.rows"}
          - {style: line, note: bubble curve, query: "SELECT x1, P_MPa, printf('%.2f K', T_K), curve FROM isotherms.curves"}
          - {style: dashed, note: dew curve, query: "SELECT y1, P_MPa, printf('%.2f K', T_K), curve FROM isotherms.curves"}
  figure3:
    caption: Measured less calculated pressure, with each isotherm's own fit as in Table 5 (the paper's Figure 3).
    panels:
      - guide: zero
        x_range: [0, 1.03]
        layers:
          - style: open
            query: SELECT x1, P_MPa - P_calc_MPa AS "ΔP / MPa", printf('%.2f K', T_K) FROM nrtl_isotherms.points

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
  - claim: Mean deviation of R134a's vapour pressure, %
    published: 0.25
    computed: SELECT AAD FROM table3_printed.deviations WHERE quantity = 'P_MPa'
    tolerance: 0.005
    because: half of the last printed digit.
    note: >-
      The printed coefficients do better than the paper says. Its 0.25 is that of Table 3's calculated column, which is 0.26 %
      from what they give. They do give Table 5's calculated pure pressures, to 0.01 %.
    cause: paper
    see: vapour_pressures
    expect: differs
    value: 0.1605
  - claim: NRTL energy {g}, J/mol
    id: energies
    computed: SELECT value FROM nrtl.estimates WHERE parameter = :g
    tolerance: 25
    because: both energies are printed as multiples of 50.
    expect: reproduced
    each:
      - {with: {g: g12}, published: 2250, value: 2258}
      - {with: {g: g21}, published: -2650, value: -2651}
  - claim: The NRTL energies hardly depend on temperature (F of five pairs against one)
    published: 2.13
    test: at-most
    computed: >-
      SELECT (one.sum_of_squares / sum(five.sum_of_squares) - 1) * sum(five.degrees_of_freedom)
        / (one.degrees_of_freedom - sum(five.degrees_of_freedom))
      FROM nrtl.summary AS one JOIN nrtl_isotherms.summary AS five
    note: >-
      The paper gives no number. The bound is the 95 % point of F for 8 and 49 degrees of freedom. The test is approximate,
      because the residuals are not random.
    expect: reproduced
    value: 0.218
    drift: 0.001
  - claim: "Table 5: largest gap to the printed calculated pressures, MPa"
    published: 0
    computed: SELECT max(abs(P_calc_MPa - P_printed_calc_MPa)) FROM nrtl_isotherms.points
    tolerance: 0.00005
    because: half of the last printed digit.
    note: With each isotherm's own fit. The gap is 0.05 % on average.
    cause: unknown
    see: origin_of_table5
    expect: differs
    value: 0.00123
  - claim: "Table 5: largest gap to the printed vapour compositions"
    published: 0
    computed: SELECT max(abs(y1_calc - y1_printed_calc)) FROM nrtl_isotherms.points
    tolerance: 0.00005
    because: half of the last printed digit.
    note: With each isotherm's own fit. The gap is under one in the last digit.
    cause: unknown
    expect: differs
    value: 0.00006867
  - claim: "Table 6: MRDP at {T} K, %"
    computed: SELECT AAD FROM nrtl_isotherms.deviations WHERE T_K = :T
    tolerance: 0.05
    because: half of the last printed digit.
    expect: reproduced
    each:
      - {with: {T: 303.30}, published: 1.9, value: 1.858}
      - {with: {T: 313.18}, published: 2.2, value: 2.235}
      - {with: {T: 323.34}, published: 1.7, value: 1.726}
      - with: {T: 338.26}
        published: 1.5
        note: The paper's own columns give 1.549, so the two lie on either side of the rounding.
        cause: unknown
        see: table6
        expect: differs
        value: 1.551
      - with: {T: 353.24}
        published: 0.4
        note: The paper's own columns give 0.46, without the one row that the available copy has lost.
        cause: paper
        see: table6
        expect: differs
        value: 0.4812
  - claim: "Table 6: BIASP at {T} K, %"
    computed: SELECT -bias FROM nrtl_isotherms.deviations WHERE T_K = :T
    tolerance: 0.05
    because: half of the last printed digit.
    expect: reproduced
    drift: 0.001
    each:
      - {with: {T: 303.30}, published: -0.8, value: -0.7528}
      - {with: {T: 313.18}, published: -0.9, value: -0.9282}
      - {with: {T: 323.34}, published: -0.8, value: -0.8379}
      - {with: {T: 338.26}, published: -0.5, value: -0.4606}
      - {with: {T: 353.24}, published: -0.1, value: -0.123}
  - claim: "Table 8: MRDP at {T} K, %"
    computed: SELECT AAD FROM psrk.deviations WHERE T_K = :T
    tolerance: 0.5
    because: half of the last printed digit.
    each:
      - {with: {T: 303.30}, published: 18, expect: reproduced, value: 18.02}
      - {with: {T: 313.18}, published: 18, expect: reproduced, value: 18.42}
      - {with: {T: 323.34}, published: 15, expect: differs, cause: unknown, value: 14.34, note: Out by one in the last digit.}
      - {with: {T: 338.26}, published: 12, expect: reproduced, value: 11.67}
      - {with: {T: 353.24}, published: 11, expect: reproduced, value: 10.75}
  - claim: "Table 8: BIASP is −MRDP on every isotherm, as PSRK is too high (largest sum of the two, %)"
    published: 0
    computed: SELECT max(AAD - bias) FROM psrk.deviations WHERE T_K > 0
    tolerance: 0.5
    because: half of the last printed digit.
    expect: reproduced
    value: 0.175
    drift: 0.001
