format: 1
title: Joule-Thomson coefficients from 14 equations of state
citation: Parsafar, Noparast and Keshavarzi, "Comparison of the equations of state from Joule-Thomson coefficient"

summary:
  text: >-
    The rows of van der Waals, Dieterici and Berthelot in the paper's table for argon are reproduced within 0.52 %, and at
    high density DSEOS does beat LIR, and ELIR the virial equation. But the rows of the four later cubics are wrong, and the paper's low
    opinion of them rests on those rows: Kubic-Martin misses the measurements by 2.1 %, not 71 %, and is as good as the four
    equations that the paper recommends.
  see: [equations, dense_equations, dense_gases]
cover: argon_rows
findings:
  - text: >-
      The printed rows of ALS, TCC, YL and KM are at most 0.40 of what those equations give. Recomputed, they miss argon's
      measurements by 6.0, 19, 11 and 2.1 %. The row of Deiters is not reproduced either, for a reason that is not known.
    see: [cubics, equations]
  - text: >-
      No ranking of the best five is firm. One point, at 153.15 K, decides it, and there our substitute inputs put ISM and
      SM 14 and 15 % from the paper's values. Without that point the deviations are 1.5 % for the virial equation, 2.1 for ISM,
      2.2 for KM, 2.3 for ELIR and 2.5 for SM, and Deiters follows with 4.5 %.
    see: equations
  - text: >-
      For liquid toluene, at states that no fit has seen, DSEOS is within 0.5 % on average when it is fitted in the paper's two
      steps, and within 0.04 % in one. LIR is 2.0 to 3.6 % off. So the two steps do not explain why the paper finds LIR the better at
      1000 bar.
    see: dense_equations
  - text: >-
      ELIR beats the virial equation in dense argon and dense refrigerants. It is still poor for the latter: 0.10 K/bar off,
      on coefficients of 0.27 K/bar.
    see: dense_gases
  - text: >-
      With Boushehri and Mason's correlation, the result hangs on an enthalpy that the paper does not define. At 5 bar ethane's
      coefficient is 0.65 of the reference with the boiling point's, and 1.06 with the triple point's; propylene's is 0.72 and 1.52.
      Each is one state. So Figures 5 to 7 can be neither confirmed nor refuted.
    see: boushehri_mason
  - text: >-
      Neither choice suits every fluid. Fitted to the Joule-Thomson coefficients, the enthalpy is near the triple point's for
      carbon dioxide and ethane, and nearer the boiling point's for propylene and toluene. ISM is then 0.8 to 4.8 % off.
    see: fitted_enthalpy
  - text: >-
      The molecular form of Song and Mason's equation, with a shape factor fitted to the dense fluid, is no better than the
      spherical one for the gases of Figures 4 to 7.
    see: gases_compared
  - text: R152a and R32 have the largest coefficients at 0.5 MPa, from 300 to 420 K.
    see: [refrigerants, largest_coefficients]
errata:
  - >-
    The paper does not say that it takes each equation's derivatives at the real fluid's density, not at the equation's own.
    Its van der Waals, Dieterici and Berthelot rows follow only that way.
  - Table 1's "exp" column comes from Goodwin's equation of state, and is not measured.
  - >-
    Table 2's rows for the four later cubics do not follow from those equations. ALS's 0.90 at 193.15 K is evidently
    0.090, and YL's −0.0028 at 383.15 K is out of line with its neighbours.
  - Equation 5 should have P v² on its left. Equation 9 needs −3B₂ in a₄ for a smooth join, and a₂ and a₃ are missing.
  - >-
    The four cubics are misprinted or incomplete in the available copy. ALS has m in place of alpha and the wrong sign in λ₁,
    KM's two series for C are run together, YL lacks B, C and alpha, and TCC lacks a square in A and has a sum for a
    difference in alpha.
  - In Equation 15 the attraction belongs outside the bracket.
  - >-
    No source is given for the virial coefficients, the constants of LIR, DSEOS and ELIR, or TCC's Zc, and Deiters's parameters
    are not printed. Substitutes are used here.
  - '"R-132" means R32, and "C3H8" propylene. The caption of Figure 1 has 70 bar in place of 250 and 700 bar.'
  - The molecular G of Equation 17 and its shape factors are not given. Song and Mason's G of hard convex bodies is used.
  - The paper does not say at what temperature Boushehri and Mason's enthalpy of vaporisation is taken. Two choices are shown.
  - Figure 5 starts at 530 K, where toluene at 20 bar is liquid. Here it starts at 540 K.

data:
  table1_printed:
    file: ../../data/raw/joule_thomson/table1.csv
    kind: model
    citation: >-
      Parsafar et al., Table 1: values from the equation of Goodwin, J. Phys. Chem. Ref. Data 18 (1989) 1565, and the
      authors' own from LIR and DSEOS.
  table2_printed:
    file: ../../data/raw/joule_thomson/table2.csv
    kind: model
    citation: >-
      Parsafar et al., Table 2: the authors' calculated values. Only the seven rows marked "measured" are measurements,
      from AIChE J. 20 (1974) 803.
  # States above the Boyle density. Toluene below 400 K is where LIR and DSEOS are judged, and ELIR is fitted to all else.
  dense:
    generate:
      property: joule-thomson
      Tr: {from: 0.8, to: 1.2, count: 9}
      Pr: [1.5, 2, 3, 5, 7, 10]
      min_rho_r: 1.8
      fluids:
        - name: toluene
          T_K: [210, 220, 230, 240, 250, 260, 270, 280, 300, 320, 340, 360, 380]
          P_MPa: [0.101325, 7, 25, 70, 100]
        - {name: argon, T_K: {from: 150, to: 400, count: 11}, rho_over_boyle: {from: 1, to: 1.3, count: 7}}
        - carbon dioxide
        - {name: toluene, Tr: {from: 0.8, to: 1.15, count: 8}} # its reference equation ends at 700 K
        - ethane
        - propylene
        - R22
        - R23
        - R32
        - R134a
        - R152a
  # LIR and DSEOS are fitted here. No temperature or pressure is one of those at which they are judged.
  liquid_toluene:
    generate:
      property: density
      fluids: [{name: toluene, T_K: {from: 205, to: 565, count: 13}, P_MPa: [5, 15, 30, 50, 65, 80, 95], min_rho_r: 1.8}]
  # The published fits are linear, in (Z - 1) v² for LIR and in P v² for DSEOS. A deviation in P is that in the first
  # times rho³ R T, and that in the second times rho², so these are its weights. Their common factor is arbitrary.
  # For DSEOS each isotherm is named as a source, so that a fit can be split by it.
  weighted:
    query: >-
      WITH s AS (SELECT 'LIR' AS equation, compound, T_K, P_MPa, rho_mol_m3, source FROM liquid_toluene.rows
        UNION ALL SELECT 'ELIR', compound, T_K, P_MPa, rho_mol_m3, source FROM dense.rows WHERE compound != 'toluene' OR T_K > 400)
      SELECT *, pow(rho_mol_m3 / 1e4, 3) * T_K / 300 AS u_P_MPa FROM s
      UNION ALL SELECT 'DSEOS', compound, T_K, P_MPa, rho_mol_m3, printf('%g K, %s', T_K, source), pow(rho_mol_m3 / 1e4, 2)
        FROM s WHERE equation = 'LIR'
    kind: reference-eos
    citation: The tables dense and liquid_toluene, with weights in place of uncertainties.
  # The paper fits DSEOS in two steps: A0, A1 and A2 to each isotherm, and then each of them against T. The second step is
  # the same as one fit to the isotherms' parabolas, if all are taken at the same three densities.
  parabolas:
    query: >-
      WITH a AS (SELECT CAST(fit AS REAL) AS T_K, sum(value * (parameter = 'a0')) AS A0, sum(value * (parameter = 'a1')) AS A1,
          sum(value * (parameter = 'a2')) AS A2 FROM dseos_isotherms.estimates GROUP BY fit),
        c AS (SELECT max(value) FILTER (WHERE parameter = 'Tc_K') AS Tc, max(value) FILTER (WHERE parameter = 'rhoc_mol_m3') AS rhoc
          FROM dseos.parameters),
        reduced(r) AS (VALUES (3.3), (3.65), (4.0))
      SELECT 'toluene' AS compound, T_K, r * rhoc AS rho_mol_m3,
        8.31446261815324e-6 * Tc * rhoc * r * r * (A0 + A1 * r + A2 * r * r) AS P_MPa, r * r AS u_P_MPa
      FROM a JOIN c JOIN reduced
    kind: model
    citation: The parabolas of the fit dseos_isotherms, with weights in place of uncertainties.
  # The states of Table 2 and of Figures 2 to 9. The paper's axes are lost, so the ranges are chosen here.
  states:
    generate:
      property: joule-thomson
      T_K: {from: 300, to: 420, count: 13}
      P_MPa: 0.5
      fluids:
        - {name: argon, T_K: [383.15, 353.15, 313.15, 273.15, 233.15, 193.15, 153.15], P_MPa: 4.053}
        - {name: argon, T_K: {from: 153.15, to: 383.15, count: 47}, P_MPa: [16.212, 20.265]}
        - {name: carbon dioxide, T_K: {from: 260, to: 450, count: 20}, P_MPa: 1.5}
        - {name: toluene, T_K: {from: 540, to: 600, count: 13}, P_MPa: 2}
        - {name: ethane, T_K: 373.15, P_MPa: {from: 0.5, to: 10, count: 20}}
        - {name: propylene, T_K: 398.15, P_MPa: {from: 0.5, to: 4, count: 15}}
        - R22
        - {name: R23, P_MPa: [0.5, 1]}
        - R32
        - R134a
        - R152a
        # Dense refrigerants, where the paper expects most of ELIR.
        - {name: R22, Tr: [1.05, 1.1, 1.15], rho_r: [1, 1.2, 1.4, 1.6, 1.8]}
        - {name: R23, Tr: [1.05, 1.1, 1.15], rho_r: [1, 1.2, 1.4, 1.6, 1.8]}
        - {name: R32, Tr: [1.05, 1.1, 1.15], rho_r: [1, 1.2, 1.4, 1.6, 1.8]}

models:
  # The Boyle density is 1.8 critical densities. Given here, it spares two fits the loading of CoolProp.
  lir_start: {eos: lir, components: [{name: toluene, rho_boyle_mol_m3: 5704.2}]}
  dseos_start: {like: lir_start, eos: dseos}
  elir_start:
    eos: elir
    fluids: [argon, carbon dioxide, toluene, ethane, propylene, R22, R23, R32, R134a, R152a]
  virial: {like: elir_start, eos: virial}
  ism:
    eos: ihm-song-mason
    fluids: [{name: argon, lambda: 0.454}, carbon dioxide, toluene, ethane, propylene]
  sm: {eos: song-mason, fluids: [argon, carbon dioxide, toluene, ethane, propylene]}
  sm_convex: {eos: song-mason, fluids: [carbon dioxide, toluene, ethane, propylene], each: {shape: 1.2}}
  # Boushehri and Mason's correlation needs an enthalpy of vaporisation, and the paper does not say at what temperature.
  # By default it is the normal boiling point's. CO₂ has none, and takes the triple point's either way.
  ism_bm: {eos: ihm-song-mason, virials: boushehri-mason, fluids: [carbon dioxide, toluene, ethane, propylene]}
  sm_bm: {like: ism_bm, eos: song-mason}
  ism_bm_triple:
    like: ism_bm
    fluids: [{name: toluene, h_vap_J_mol: 45335}, {name: ethane, h_vap_J_mol: 17884}, {name: propylene, h_vap_J_mol: 24638}]
  sm_bm_triple: {like: ism_bm_triple, eos: song-mason}
  deiters: {eos: deiters, components: [argon]}
  vdw: {like: deiters, eos: vdw}
  dieterici: {like: deiters, eos: dieterici}
  berthelot: {like: deiters, eos: berthelot}
  als: {like: deiters, eos: als}
  tcc: {like: deiters, eos: tcc}
  yl: {like: deiters, eos: yu-lu}
  km: {like: deiters, eos: kubic-martin}

fits:
  lir:
    model: lir_start
    data: weighted
    where: equation = 'LIR'
    free: [A2, A1, B1]
    calculate: pressure
    objective: uncertainty
    starts: 1
    data_checks: false
    note: Least squares in (Z − 1) v², for liquid toluene.
  dseos:
    model: dseos_start
    data: weighted
    where: equation = 'DSEOS'
    free: [a0, b0, c0, d0, a1, b1, c1, d1, a2, b2, c2, d2]
    calculate: pressure
    objective: uncertainty
    starts: 1
    data_checks: false
    note: Least squares in P v², on the same states.
  dseos_isotherms:
    model: dseos_start
    data: weighted
    where: equation = 'DSEOS'
    free: [a0, a1, a2]
    fixed: {b0: 0, c0: 0, d0: 0, b1: 0, c1: 0, d1: 0, b2: 0, c2: 0, d2: 0}
    by: source
    calculate: pressure
    objective: uncertainty
    starts: 1
    data_checks: false
    note: The first of the paper's two steps, a parabola for each isotherm.
  dseos_two_steps:
    model: dseos
    data: parabolas
    free: [a0, b0, c0, d0, a1, b1, c1, d1, a2, b2, c2, d2]
    calculate: pressure
    objective: uncertainty
    starts: 1
    data_checks: false
    note: The second step, the parabolas' coefficients against temperature.
  sm_molecular:
    model: sm_convex
    data: weighted
    where: equation = 'ELIR'
    free: [shape]
    calculate: density
    data_checks: false
    note: The paper's Eq. 17. It gives no shape factors, so they are fitted to the densities of the dense fluids.
  enthalpy:
    model: ism_bm
    data: states
    free: [h_vap_J_mol]
    calculate: joule-thomson
    data_checks: false
    note: >-
      The enthalpy that Boushehri and Mason's correlation would need, fitted to the Joule-Thomson coefficients of Figures 4
      to 7. The density is the equation's own, and lambda stays as it was.
  elir:
    model: elir_start
    data: weighted
    where: equation = 'ELIR'
    free: [A2, A1, B1]
    calculate: pressure
    objective: uncertainty
    starts: 1
    data_checks: false
    note: Least squares in (Z − 1) v² above the Boyle density, for each fluid.

predictions:
  liquid:
    model: {LIR: lir, DSEOS: dseos_two_steps, "DSEOS, one step": dseos}
    data: dense
    where: compound = 'toluene' AND T_K < 400
    convention: reference
  gases:
    model:
      {ELIR: elir, virial: virial, ISM: ism, SM: sm, "SM, molecular": sm_molecular, ISM-BM: ism_bm, SM-BM: sm_bm,
       "ISM-BM, triple": ism_bm_triple, "SM-BM, triple": sm_bm_triple, Deiters: deiters, vdW: vdw,
       Dieterici: dieterici, Berthelot: berthelot, ALS: als, TCC: tcc, YL: yl, KM: km}
    data: states
    convention: reference
  own_density:
    model:
      {ELIR: elir, virial: virial, ISM: ism, SM: sm, Deiters: deiters, vdW: vdw, Dieterici: dieterici,
       Berthelot: berthelot, ALS: als, TCC: tcc, YL: yl, KM: km}
    only: [argon]
    data: states
    where: compound = 'argon' AND P_MPa = 4.053
    convention: own-density

diagrams:
  cubic_critical_points: {model: {ALS: als, TCC: tcc, YL: yl, KM: km}, critical: true}

tables:
  table1:
    caption: >-
      Joule-Thomson coefficients of toluene at 1.01325 bar, in K/bar, as printed and recomputed (the paper's Table 1).
      No column is measured: the paper compares with Goodwin's equation, and this study with a later reference equation.
    query: >-
      SELECT T_K AS "T / K", printed_Goodwin AS "Goodwin, printed", a.mu_JT_K_MPa / 10 AS reference,
        printed_LIR AS "LIR, printed", a.mu_JT_calc_K_MPa / 10 AS LIR,
        printed_DSEOS AS "DSEOS, printed", b.mu_JT_calc_K_MPa / 10 AS DSEOS
      FROM table1_printed.rows JOIN liquid.points AS a USING (T_K) JOIN liquid.points AS b USING (T_K, P_MPa)
      WHERE P_MPa < 1 AND a.model = 'LIR' AND b.model = 'DSEOS' ORDER BY T_K
    decimals: [0, 4, 4, 4, 4, 4, 4]
  dense_equations:
    caption: >-
      Mean absolute deviations, in %, from the Joule-Thomson coefficients of toluene's reference equation, from 210 to 380 K.
      The equations are fitted to densities at other states. The last row has the paper's own, from its Table 1.
    query: >-
      WITH e AS (SELECT model, P_MPa, 100 * abs(mu_JT_calc_K_MPa / mu_JT_K_MPa - 1) AS d FROM liquid.points)
      SELECT printf('%g bar', 10 * P_MPa) AS isobar, avg(d) FILTER (WHERE model = 'LIR') AS LIR,
        avg(d) FILTER (WHERE model = 'DSEOS') AS "DSEOS, two steps", avg(d) FILTER (WHERE model = 'DSEOS, one step') AS "DSEOS, one step"
      FROM e GROUP BY P_MPa
      UNION ALL SELECT '1.01325 bar, as printed', avg(100 * abs(printed_LIR / printed_Goodwin - 1)),
        avg(100 * abs(printed_DSEOS / printed_Goodwin - 1)), NULL FROM table1_printed.rows
    decimals: [null, 2, 2, 2]
  table2:
    caption: >-
      Joule-Thomson coefficients of argon at 40 atm, in K/atm (the paper's Table 2): as printed, recomputed at the
      reference density, and at each equation's own. Below the measurements is the reference equation.
    query: >-
      WITH mu AS (SELECT model, 1 AS place, 'printed' AS how, T_K, printed AS mu FROM table2_printed.rows
          UNION ALL SELECT 'measured', 2, 'reference equation', T_K, 0.101325 * mu_JT_K_MPa FROM states.rows
            WHERE compound = 'argon' AND P_MPa = 4.053
          UNION ALL SELECT model, 2, 'recomputed', T_K, 0.101325 * mu_JT_calc_K_MPa FROM gases.points
            WHERE compound = 'argon' AND P_MPa = 4.053
          UNION ALL SELECT model, 3, 'own density', T_K, 0.101325 * mu_JT_calc_K_MPa FROM own_density.points),
        paper AS (SELECT model, min(rowid) AS row FROM table2_printed.rows GROUP BY model)
      SELECT model AS "row", how AS "values", max(iif(T_K = 383.15, mu, NULL)) AS "383.15 K",
        max(iif(T_K = 353.15, mu, NULL)) AS "353.15 K", max(iif(T_K = 313.15, mu, NULL)) AS "313.15 K",
        max(iif(T_K = 273.15, mu, NULL)) AS "273.15 K", max(iif(T_K = 233.15, mu, NULL)) AS "233.15 K",
        max(iif(T_K = 193.15, mu, NULL)) AS "193.15 K", max(iif(T_K = 153.15, mu, NULL)) AS "153.15 K"
      FROM mu JOIN paper USING (model) GROUP BY paper.row, place ORDER BY paper.row, place
    decimals: [null, null, 4, 4, 4, 4, 4, 4, 4]
  equations:
    caption: >-
      The twelve equations against the seven measurements on argon at 40 atm: mean absolute deviations, in %. The ranking of
      the recomputed values hangs on the one point at 153.15 K, near the critical temperature, so it is also given without
      it. "Fair" takes the printed row for the four equations whose virial coefficients are substitutes here, and the
      recomputed one for the others. The last three columns are the largest gaps, in %, between the printed values and the
      recomputed ones.
    query: >-
      WITH v AS (SELECT model, T_K > 160 AS warm, printed, m.mu AS measured, 0.101325 * g.mu_JT_calc_K_MPa AS here,
          0.101325 * o.mu_JT_calc_K_MPa AS own
        FROM table2_printed.rows JOIN own_density.points AS o USING (model, T_K)
          JOIN gases.points AS g USING (model, T_K, P_MPa, compound)
          JOIN (SELECT T_K, printed AS mu FROM table2_printed.rows WHERE model = 'measured') AS m USING (T_K)),
      e AS (SELECT model, avg(100 * abs(here / measured - 1)) AS here, avg(100 * abs(here / measured - 1)) FILTER (WHERE warm) AS warm,
          avg(100 * abs(printed / measured - 1)) AS there, max(100 * abs(printed / here - 1)) AS gap,
          max(100 * abs(printed / here - 1)) FILTER (WHERE warm) AS warm_gap, max(100 * abs(printed / own - 1)) AS own_gap
        FROM v GROUP BY model)
      SELECT model AS equation, there AS printed, here AS recomputed, warm AS "without 153.15 K",
        rank() OVER (ORDER BY there) AS "rank, printed", rank() OVER (ORDER BY here) AS "rank, recomputed",
        rank() OVER (ORDER BY warm) AS "rank without 153.15 K",
        rank() OVER (ORDER BY iif(model IN ('virial', 'SM', 'ISM', 'ELIR'), there, here)) AS "rank, fair",
        gap, warm_gap AS "gap without 153.15 K", own_gap AS "gap, own density"
      FROM e ORDER BY warm
    decimals: [null, 1, 1, 2, 0, 0, 0, 0, 2, 2, 2]
  cubics:
    caption: >-
      The four cubics as they are used here: how far their own critical point is from argon's, in %, and the least and the
      largest ratio of a printed value of Table 2 to the recomputed one. ALS's misprinted 0.90 is read as 0.090.
    query: >-
      WITH c AS (SELECT fit AS model, max(value) FILTER (WHERE parameter = 'Tc_K') AS Tc,
          max(value) FILTER (WHERE parameter = 'Pc_MPa') AS Pc FROM own_density.parameters GROUP BY fit),
        r AS (SELECT model, iif(printed = 0.9, 0.09, printed) / (0.101325 * mu_JT_calc_K_MPa) AS ratio
          FROM table2_printed.rows JOIN gases.points USING (model, T_K) WHERE compound = 'argon' AND P_MPa = 4.053)
      SELECT model AS equation, 100 * (s.T_K / Tc - 1) AS "Tc / %", 100 * (s.P_MPa / Pc - 1) AS "Pc / %",
        min(ratio) AS "least ratio", max(ratio) AS "largest ratio"
      FROM cubic_critical_points.summary AS s JOIN c USING (model) JOIN r USING (model) GROUP BY model
    decimals: [null, 2, 2, 2, 2]
  gases_compared:
    caption: >-
      Mean absolute deviations, in %, from the reference equations at the states of Figures 4 to 7. These equations take
      B₂, and the first two also C, from those same reference equations, so they cannot fail in a thin gas. Only the growth of the
      deviation with density says something. The molecular form of SM is the paper's Eq. 17.
    query: >-
      WITH e AS (SELECT rowid AS place, compound, model, T_K, P_MPa, 100 * abs(mu_JT_calc_K_MPa / mu_JT_K_MPa - 1) AS d,
          CASE compound WHEN 'ethane' THEN P_MPa > 5 WHEN 'propylene' THEN P_MPa > 2 END AS upper
        FROM gases.points WHERE compound IN ('carbon dioxide', 'toluene', 'ethane', 'propylene'))
      SELECT compound AS fluid,
        iif(upper IS NULL, printf('%g bar, %g to %g K', 10 * min(P_MPa), min(T_K), max(T_K)),
          printf('%g K, %g to %g bar', min(T_K), 10 * min(P_MPa), 10 * max(P_MPa))) AS states,
        avg(d) FILTER (WHERE model = 'virial') AS virial,
        avg(d) FILTER (WHERE model = 'ELIR') AS ELIR, avg(d) FILTER (WHERE model = 'ISM') AS ISM,
        avg(d) FILTER (WHERE model = 'SM') AS SM, avg(d) FILTER (WHERE model = 'SM, molecular') AS "SM, molecular",
        (SELECT value FROM sm_molecular.estimates WHERE fit = compound) AS "its shape factor"
      FROM e GROUP BY compound, upper ORDER BY min(place)
    decimals: [null, null, 1, 1, 1, 1, 1, 2]
  boushehri_mason:
    caption: >-
      ISM with Boushehri and Mason's correlation: its Joule-Thomson coefficient over the reference equation's, at the thinnest
      state of each of Figures 4 to 7, for two choices of the enthalpy of vaporisation. Carbon dioxide has only the triple point's.
    query: >-
      WITH e AS (SELECT compound, T_K, P_MPa, model, mu_JT_calc_K_MPa / mu_JT_K_MPa AS ratio,
        rank() OVER (PARTITION BY compound ORDER BY rho_mol_m3) AS thin FROM gases.points WHERE model LIKE 'ISM-BM%')
      SELECT compound AS fluid, T_K AS "T / K", 10 * P_MPa AS "P / bar",
        max(ratio) FILTER (WHERE model = 'ISM-BM' AND compound != 'carbon dioxide') AS "boiling point",
        max(ratio) FILTER (WHERE model = 'ISM-BM, triple' OR compound = 'carbon dioxide') AS "triple point"
      FROM e WHERE thin = 1 GROUP BY compound
    decimals: [null, 2, 0, 2, 2]
  fitted_enthalpy:
    caption: >-
      The enthalpy of vaporisation, in kJ/mol, with which ISM and Boushehri and Mason's correlation best give the reference
      equation's Joule-Thomson coefficients at the states of Figures 4 to 7, beside the two real ones.
    query: >-
      WITH h AS (SELECT component AS fluid, min(value) / 1000 AS low, max(value) / 1000 AS high FROM gases.parameters
          WHERE parameter = 'h_vap_J_mol' GROUP BY component),
        d AS (SELECT compound AS fluid, count(mu_JT_calc_K_MPa) AS n, avg(100 * abs(mu_JT_calc_K_MPa / mu_JT_K_MPa - 1)) AS AAD
          FROM enthalpy.points GROUP BY compound)
      SELECT fluid, iif(high > low, low, NULL) AS "boiling point", high AS "triple point", value / 1000 AS fitted, n AS points,
        AAD AS "AAD / %"
      FROM h JOIN d USING (fluid) JOIN enthalpy.estimates ON fit = fluid
    decimals: [null, 1, 1, 1, 0, 1]
  dense_gases:
    caption: >-
      Mean absolute deviations from the reference equations, in K/bar, where the third virial coefficient is not enough: argon
      on the isobars of Figures 2 and 3, and three refrigerants at 1.05 to 1.15 Tc and 1 to 1.8 critical densities.
    query: >-
      WITH e AS (SELECT iif(compound = 'argon', printf('argon, %.0f atm', P_MPa / 0.101325), 'R22, R23 and R32') AS states, model,
          mu_JT_K_MPa / 10 AS mu, abs(mu_JT_calc_K_MPa - mu_JT_K_MPa) / 10 AS d
        FROM gases.points WHERE compound = 'argon' AND P_MPa > 10 OR compound GLOB 'R*' AND P_MPa > 2)
      SELECT states, avg(abs(mu)) FILTER (WHERE model = 'ELIR') AS "mean coefficient", avg(d) FILTER (WHERE model = 'virial') AS virial,
        avg(d) FILTER (WHERE model = 'ELIR') AS ELIR, avg(d) FILTER (WHERE model = 'ISM') AS ISM, avg(d) FILTER (WHERE model = 'SM') AS SM,
        sum(d IS NULL) AS "not calculated"
      FROM e GROUP BY states
    decimals: [null, 3, 4, 4, 4, 4, 0]
  refrigerants:
    caption: >-
      Refrigerants ranked by their mean Joule-Thomson coefficient from ELIR, in K/bar, at 0.5 MPa from 300 to 420 K, with the
      mean absolute deviations of two equations from the reference equation.
    query: >-
      SELECT rank() OVER (ORDER BY avg(e.mu_JT_calc_K_MPa) DESC) AS rank, compound AS refrigerant,
        avg(e.mu_JT_calc_K_MPa) / 10 AS ELIR, avg(e.mu_JT_K_MPa) / 10 AS reference,
        avg(100 * abs(e.mu_JT_calc_K_MPa / e.mu_JT_K_MPa - 1)) AS "ELIR / %",
        avg(100 * abs(v.mu_JT_calc_K_MPa / v.mu_JT_K_MPa - 1)) AS "virial / %"
      FROM gases.points AS e JOIN gases.points AS v USING (compound, T_K, P_MPa)
      WHERE e.model = 'ELIR' AND v.model = 'virial' AND compound GLOB 'R*' AND P_MPa = 0.5 GROUP BY compound ORDER BY 1
    decimals: [0, null, 3, 3, 2, 2]

figures:
  argon_rows:
    caption: >-
      The paper's Table 2 for argon at 40 atm: (a) as printed, and (b) recomputed, for the three classical equations
      and the four later cubics. ALS's misprinted 0.90 is drawn as 0.090.
    panels:
      - title: (a) As printed
        y: mu_JT / (K/atm)
        y_range: [-0.1, 1.25]
        layers:
          - {style: points, query: "SELECT T_K, printed, model FROM table2_printed.rows WHERE model = 'measured'"}
          - style: dashed
            note: reproduced
            query: SELECT T_K, printed, model FROM table2_printed.rows WHERE model IN ('vdW', 'Dieterici', 'Berthelot')
          - style: line
            note: not reproduced
            query: SELECT T_K, iif(printed = 0.9, 0.09, printed), model FROM table2_printed.rows WHERE model IN ('ALS', 'TCC', 'YL', 'KM')
      - title: (b) Recomputed
        y: mu_JT / (K/atm)
        y_range: [-0.1, 1.25]
        layers:
          - {style: points, query: "SELECT T_K, printed, model FROM table2_printed.rows WHERE model = 'measured'"}
          - style: dashed
            query: >-
              SELECT T_K, 0.101325 * mu_JT_calc_K_MPa, model FROM gases.points
              WHERE P_MPa = 4.053 AND model IN ('vdW', 'Dieterici', 'Berthelot')
          - style: line
            query: >-
              SELECT T_K, 0.101325 * mu_JT_calc_K_MPa, model FROM gases.points
              WHERE P_MPa = 4.053 AND model IN ('ALS', 'TCC', 'YL', 'KM')
  figure1:
    caption: >-
      Deviations of LIR and DSEOS from toluene's reference equation, in percent of the size of its coefficient, which is
      negative (the paper's Figure 1). The two scales differ.
    panels:
      - title: "({letter}) {model}"
        y: relative:mu_JT_K_MPa
        guide: zero
        each: [{letter: a, model: LIR}, {letter: b, model: DSEOS}]
        layers:
          - style: joined
            query: >-
              SELECT T_K, 100 * (mu_JT_calc_K_MPa - mu_JT_K_MPa) / abs(mu_JT_K_MPa), printf('%g bar', 10 * P_MPa)
              FROM liquid.points WHERE model = :model
  figure2:
    caption: Argon at 160 atm (the paper's Figure 2). ISM is Ihm-Song-Mason, and SM is Song-Mason.
    panels:
      - title: argon, 160 atm
        y: mu_JT / (K/atm)
        layers:
          - style: open
            query: >-
              SELECT T_K, 0.101325 * mu_JT_K_MPa, 'reference equation' FROM states.rows
              WHERE compound = 'argon' AND P_MPa = 16.212 AND round(T_K) % 10 = 3
          - style: line
            query: >-
              SELECT T_K, 0.101325 * mu_JT_calc_K_MPa, model FROM gases.points
              WHERE compound = 'argon' AND P_MPa = 16.212 AND model IN ('ELIR', 'virial', 'ISM', 'SM')
  figure3:
    caption: Argon at 200 atm (the paper's Figure 3).
    panels:
      - title: argon, 200 atm
        y: mu_JT / (K/atm)
        layers:
          - style: open
            query: >-
              SELECT T_K, 0.101325 * mu_JT_K_MPa, 'reference equation' FROM states.rows
              WHERE compound = 'argon' AND P_MPa = 20.265 AND round(T_K) % 10 = 3
          - style: line
            query: >-
              SELECT T_K, 0.101325 * mu_JT_calc_K_MPa, model FROM gases.points
              WHERE compound = 'argon' AND P_MPa = 20.265 AND model IN ('ELIR', 'virial', 'ISM', 'SM')
  figure4:
    caption: Carbon dioxide at 15 bar (the paper's Figure 4). The molecular form of SM is its Eq. 17.
    panels:
      - title: (a) With the reference equation's B₂
        y: mu_JT / (K/bar)
        layers:
          - {style: open, query: "SELECT T_K, mu_JT_K_MPa / 10, 'reference equation' FROM states.rows WHERE compound = 'carbon dioxide'"}
          - style: line
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa / 10, model FROM gases.points
              WHERE compound = 'carbon dioxide' AND model IN ('ELIR', 'virial', 'ISM', 'SM', 'SM, molecular')
      - title: (b) With Boushehri and Mason's B₂
        y: mu_JT / (K/bar)
        layers:
          - {style: open, query: "SELECT T_K, mu_JT_K_MPa / 10, 'reference equation' FROM states.rows WHERE compound = 'carbon dioxide'"}
          - style: dotted
            note: enthalpy at the triple point
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa / 10, substr(model, 1, instr(model, '-') - 1) FROM gases.points
              WHERE compound = 'carbon dioxide' AND model LIKE '%-BM'
  figure5:
    caption: >-
      Toluene vapour at 20 bar (the paper's Figure 5). With the triple point's enthalpy the equations are unstable at the real
      density below 560 K.
    panels:
      - title: (a) With the reference equation's B₂
        y: mu_JT / (K/bar)
        layers:
          - {style: open, query: "SELECT T_K, mu_JT_K_MPa / 10, 'reference equation' FROM states.rows WHERE compound = 'toluene'"}
          - style: line
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa / 10, model FROM gases.points
              WHERE compound = 'toluene' AND model IN ('ELIR', 'virial', 'ISM', 'SM', 'SM, molecular')
      - title: (b) With Boushehri and Mason's B₂
        y: mu_JT / (K/bar)
        y_log: true
        layers:
          - {style: open, query: "SELECT T_K, mu_JT_K_MPa / 10, 'reference equation' FROM states.rows WHERE compound = 'toluene'"}
          - style: dashed
            note: enthalpy at the boiling point
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa / 10, substr(model, 1, instr(model, '-') - 1) FROM gases.points
              WHERE compound = 'toluene' AND model LIKE '%-BM'
          - style: dotted
            note: enthalpy at the triple point
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa / 10, substr(model, 1, instr(model, '-') - 1) FROM gases.points
              WHERE compound = 'toluene' AND model LIKE '%-BM, triple'
  figure6:
    caption: Ethane at 373.15 K (the paper's Figure 6).
    panels:
      - title: (a) With the reference equation's B₂
        y: mu_JT / (K/bar)
        x: P / bar
        layers:
          - {style: open, query: "SELECT 10 * P_MPa, mu_JT_K_MPa / 10, 'reference equation' FROM states.rows WHERE compound = 'ethane'"}
          - style: line
            query: >-
              SELECT 10 * P_MPa, mu_JT_calc_K_MPa / 10, model FROM gases.points
              WHERE compound = 'ethane' AND model IN ('ELIR', 'virial', 'ISM', 'SM', 'SM, molecular')
      - title: (b) With Boushehri and Mason's B₂
        y: mu_JT / (K/bar)
        x: P / bar
        layers:
          - {style: open, query: "SELECT 10 * P_MPa, mu_JT_K_MPa / 10, 'reference equation' FROM states.rows WHERE compound = 'ethane'"}
          - style: dashed
            note: enthalpy at the boiling point
            query: >-
              SELECT 10 * P_MPa, mu_JT_calc_K_MPa / 10, substr(model, 1, instr(model, '-') - 1) FROM gases.points
              WHERE compound = 'ethane' AND model LIKE '%-BM'
          - style: dotted
            note: enthalpy at the triple point
            query: >-
              SELECT 10 * P_MPa, mu_JT_calc_K_MPa / 10, substr(model, 1, instr(model, '-') - 1) FROM gases.points
              WHERE compound = 'ethane' AND model LIKE '%-BM, triple'
  figure7:
    caption: Propylene at 398.15 K (the paper's Figure 7).
    panels:
      - title: (a) With the reference equation's B₂
        y: mu_JT / (K/bar)
        x: P / bar
        layers:
          - {style: open, query: "SELECT 10 * P_MPa, mu_JT_K_MPa / 10, 'reference equation' FROM states.rows WHERE compound = 'propylene'"}
          - style: line
            query: >-
              SELECT 10 * P_MPa, mu_JT_calc_K_MPa / 10, model FROM gases.points
              WHERE compound = 'propylene' AND model IN ('ELIR', 'virial', 'ISM', 'SM', 'SM, molecular')
      - title: (b) With Boushehri and Mason's B₂
        y: mu_JT / (K/bar)
        x: P / bar
        layers:
          - {style: open, query: "SELECT 10 * P_MPa, mu_JT_K_MPa / 10, 'reference equation' FROM states.rows WHERE compound = 'propylene'"}
          - style: dashed
            note: enthalpy at the boiling point
            query: >-
              SELECT 10 * P_MPa, mu_JT_calc_K_MPa / 10, substr(model, 1, instr(model, '-') - 1) FROM gases.points
              WHERE compound = 'propylene' AND model LIKE '%-BM'
          - style: dotted
            note: enthalpy at the triple point
            query: >-
              SELECT 10 * P_MPa, mu_JT_calc_K_MPa / 10, substr(model, 1, instr(model, '-') - 1) FROM gases.points
              WHERE compound = 'propylene' AND model LIKE '%-BM, triple'
  figure8:
    caption: Three refrigerants (the paper's Figure 8). The lines of the two equations lie almost on each other.
    panels:
      - y: mu_JT / (K/bar)
        layers:
          - style: open
            note: reference equation
            query: >-
              SELECT T_K, mu_JT_K_MPa / 10, printf('%s, %g bar', compound, 10 * P_MPa) FROM states.rows
              WHERE (compound, P_MPa) IN (VALUES ('R22', 0.5), ('R23', 1), ('R32', 0.5))
          - style: line
            note: ELIR
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa / 10, printf('%s, %g bar', compound, 10 * P_MPa) FROM gases.points
              WHERE (compound, P_MPa) IN (VALUES ('R22', 0.5), ('R23', 1), ('R32', 0.5)) AND model = 'ELIR'
          - style: dotted
            note: virial
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa / 10, NULL, compound FROM gases.points
              WHERE (compound, P_MPa) IN (VALUES ('R22', 0.5), ('R23', 1), ('R32', 0.5)) AND model = 'virial'
  figure9:
    caption: Four refrigerants at 0.5 MPa (the paper's Figure 9).
    panels:
      - title: 0.5 MPa
        y: mu_JT / (K/bar)
        layers:
          - style: open
            note: reference equation
            query: >-
              SELECT T_K, mu_JT_K_MPa / 10, compound FROM states.rows
              WHERE compound IN ('R23', 'R32', 'R134a', 'R152a') AND P_MPa = 0.5
          - style: line
            note: ELIR
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa / 10, compound FROM gases.points
              WHERE compound IN ('R23', 'R32', 'R134a', 'R152a') AND P_MPa = 0.5 AND model = 'ELIR'

claims:
  # Dense toluene
  - claim: "Table 1: largest gap in the column {model}, K/bar"
    published: 0
    computed: SELECT max(abs(iif(:model = 'LIR', LIR - "LIR, printed", DSEOS - "DSEOS, printed"))) FROM table1.rows
    tolerance: 0.00005
    because: half of the last printed digit.
    note: >-
      The paper gives neither its constants nor the states that they were fitted to, and a later reference equation stands
      in for Goodwin's.
    cause: inputs
    see: table1
    expect: differs
    each: [{with: {model: LIR}, value: 0.01006}, {with: {model: DSEOS}, value: 0.003078}]
  - claim: "Figure 1: DSEOS beats LIR up to 700 bar (on how many isobars)"
    published: 4
    computed: SELECT sum("DSEOS, two steps" < LIR) FROM dense_equations.rows WHERE isobar IN ('1.01325 bar', '70 bar', '250 bar', '700 bar')
    expect: reproduced
    value: 4
  - claim: "Figure 1: the better of LIR and DSEOS at 1000 bar"
    published: LIR
    computed: SELECT iif(LIR < "DSEOS, two steps", 'LIR', 'DSEOS') FROM dense_equations.rows WHERE isobar = '1000 bar'
    note: DSEOS is the better whether it is fitted in one step or in the paper's two. The states that it is fitted to are ours.
    cause: inputs
    see: dense_equations
    expect: differs
    value: DSEOS

  # Argon at 40 atm
  - claim: "Table 2: largest gap in the row {row}, %"
    id: rows_of_table2
    published: 0
    computed: SELECT gap FROM equations.rows WHERE equation = :row
    tolerance: 0.6
    because: rounding to three digits is up to 0.5 %, and 0.1 % is added for critical constants that are not printed.
    drift: 0.01
    each:
      - {with: {row: vdW}, expect: reproduced, value: 0.2013}
      - {with: {row: Dieterici}, expect: reproduced, value: 0.4189}
      - {with: {row: Berthelot}, expect: reproduced, value: 0.5223}
      - claim: "Table 2: largest gap in the rows virial, ELIR, ISM and SM, %"
        computed: SELECT max(gap) FROM equations.rows WHERE equation IN ('virial', 'ELIR', 'ISM', 'SM')
        note: >-
          The paper names no source for B₂ and C, and prints no constants for the other three. Without 153.15 K the gap
          is at most 4.3 %.
        cause: inputs
        see: equations
        expect: differs
        value: 15.36
      - with: {row: Deiters}
        note: >-
          The printed value at 153.15 K has the wrong sign. The paper's parameters are not printed, and the constants of the
          equation could not be confirmed here.
        cause: unknown
        see: table2
        expect: differs
        value: 245
      - claim: "Table 2: largest gap in the best of the rows ALS, TCC, YL and KM, %"
        computed: SELECT min(gap) FROM equations.rows WHERE equation IN ('ALS', 'TCC', 'YL', 'KM')
        note: >-
          These rows do not follow from the equations that they name. No printed value is above 0.40 of the right one, and the
          equation's own density does not help. As used here, all four return argon's critical point within 0.23 %. What the
          authors calculated instead is not known.
        cause: paper
        see: [cubics, equations]
        expect: differs
        value: 86.33
  - claim: Virial, SM, ISM and ELIR are the best four for argon (how many of them are)
    published: 4
    computed: SELECT count(*) FROM equations.rows WHERE "rank, fair" <= 4 AND equation IN ('virial', 'SM', 'ISM', 'ELIR')
    note: >-
      The four are taken as printed, so that no substitute of ours decides. KM, whose printed row is wrong, deviates by 2.1 %
      and takes the place of ELIR, with 6.1 %.
    cause: paper
    see: equations
    expect: differs
    value: 3

  # Dense gases
  - claim: "Figures 2 and 3: the worst of the four equations for argon at {P} atm, in the coldest tenth of the range"
    published: virial
    computed: >-
      SELECT model FROM gases.points WHERE compound = 'argon' AND abs(P_MPa / 0.101325 - :P) < 1 AND T_K < 176.15
        AND model IN ('virial', 'SM', 'ISM', 'ELIR') GROUP BY model ORDER BY avg(abs(mu_JT_calc_K_MPa - mu_JT_K_MPa)) DESC LIMIT 1
    expect: reproduced
    value: virial
    each: [{with: {P: 160}}, {with: {P: 200}}]
  - claim: "ELIR beats the virial equation at high density: {states} (ratio of their mean deviations)"
    published: 1
    test: at-most
    computed: SELECT ELIR / virial FROM dense_gases.rows WHERE states = :states
    expect: reproduced
    each:
      - {with: {states: "argon, 160 atm"}, value: 0.7299}
      - {with: {states: "argon, 200 atm"}, value: 0.3849}
      - {with: {states: "R22, R23 and R32"}, value: 0.3399}

  # Thin gases
  - note: >-
      The paper's measurements and virial coefficients are not printed. Here both would come from one reference equation,
      and the test could not fail.
    expect: no-data
    each:
      - {claim: "Figures 4, 7, 8 and 9: virial and ELIR agree with the measurements at low pressure", published: "yes"}
      - {claim: "Figure 6: the best equation for ethane, except at high pressure", published: virial}
  - claim: "Figure 4: with Boushehri and Mason's B₂, ISM agrees for CO₂ (deviation at one state, the thinnest, %)"
    published: 5
    test: at-most
    computed: SELECT 100 * abs("triple point" - 1) FROM boushehri_mason.rows WHERE fluid = 'carbon dioxide'
    note: >-
      The paper gives no number, so the bound is the largest deviation of its virial row in Table 2. The coefficients of the
      correlation could not be confirmed. For the other fluids, the choice of the enthalpy decides the result.
    cause: inputs
    see: boushehri_mason
    expect: differs
    value: 17.03
  - claim: "Figure 5: the best equation for hot toluene"
    published: ISM
    note: The paper's B₂ and C are not printed, and with Boushehri and Mason's B₂ the choice of the enthalpy decides the result.
    expect: no-data
  - claim: "Figure 9: R152a and R32 have the largest coefficients, by the reference equations and ELIR (at how many of 13 temperatures)"
    id: largest_coefficients
    published: 13
    computed: >-
      SELECT sum(ahead) FROM (SELECT min(iif(compound IN ('R152a', 'R32'), min(mu_JT_K_MPa, mu_JT_calc_K_MPa), NULL))
          > max(iif(compound IN ('R23', 'R134a'), max(mu_JT_K_MPa, mu_JT_calc_K_MPa), NULL)) AS ahead
        FROM gases.points WHERE model = 'ELIR' AND compound GLOB 'R*' AND P_MPa = 0.5 GROUP BY T_K)
    expect: reproduced
    value: 13
