format: 1
title: Joule-Thomson coefficients from 14 equations of state
citation: Parsafar, Noparast and Keshavarzi, "Comparison of the equations of state from Joule-Thomson coefficient"

findings:
  - The van der Waals, Dieterici and Berthelot rows of Table 2 are reproduced within 0.6 %.
  - >-
    The rows for Deiters and the four cubics are not, and the paper's low opinion of them rests on those rows. For argon at
    40 atm the best four are the virial equation (1.7 % from the measurements), KM (2.1 %), ELIR (3.7 %) and Deiters (3.9 %).
  - >-
    For liquid toluene DSEOS, with twelve constants, follows the reference equation within 0.1 %, and LIR, with three, within
    about 6 %. DSEOS is the better at 1000 bar too.
  - >-
    ELIR beats the virial equation in dense argon and dense refrigerants, though it misses the latter by 38 % on average. At
    5 and 10 bar it gains nothing.
  - R152a and R32 have the largest coefficients at 0.5 MPa, from 300 to 420 K.
  - >-
    The measurements behind the paper's figures are not printed, so reference equations stand in. The virial coefficients
    come from the same equations, which favours the four models that use them.
errata:
  - >-
    The paper does not say that it takes each equation's derivatives at the real fluid's density, not at the equation's own.
    Its van der Waals, Dieterici and Berthelot rows follow only that way.
  - Table 1's "exp" column comes from Goodwin's equation of state, and is not measured.
  - >-
    Table 2's rows for Deiters and the four cubics do not follow from those equations. ALS's 0.90 at 193.15 K is evidently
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
  # States above the Boyle density. Toluene below 400 K serves LIR and DSEOS, and all else ELIR.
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
  # The published fits are linear, in (Z - 1) v² for LIR and in P v² for DSEOS. A deviation in P is that in the first
  # times rho³ R T, and that in the second times rho², so these are its weights. Their common factor is arbitrary.
  weighted:
    query: >-
      WITH s AS (SELECT *, compound = 'toluene' AND T_K < 400 AS cold FROM dense.rows)
      SELECT iif(cold, 'LIR', 'ELIR') AS equation, compound, T_K, P_MPa, rho_mol_m3,
        pow(rho_mol_m3 / 1e4, 3) * T_K / 300 AS u_P_MPa, source FROM s
      UNION ALL SELECT 'DSEOS', compound, T_K, P_MPa, rho_mol_m3, pow(rho_mol_m3 / 1e4, 2), source FROM s WHERE cold
    kind: reference-eos
    citation: The table dense, with weights in place of uncertainties.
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
  ism_bm: {eos: ihm-song-mason, virials: boushehri-mason, fluids: [carbon dioxide, toluene, ethane, propylene]}
  sm_bm: {like: ism_bm, eos: song-mason}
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
    model: {LIR: lir, DSEOS: dseos}
    data: dense
    where: compound = 'toluene' AND T_K < 400
    convention: reference
  gases:
    model:
      {ELIR: elir, virial: virial, ISM: ism, SM: sm, ISM-BM: ism_bm, SM-BM: sm_bm, Deiters: deiters, vdW: vdw,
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
      The twelve equations, ranked by their mean absolute deviation, in %, from the seven measurements on argon at 40 atm.
      The last two columns are the largest gaps, in %, between the recomputed values and the printed ones.
    query: >-
      WITH e AS (SELECT model, avg(100 * abs(0.101325 * g.mu_JT_calc_K_MPa / m.mu - 1)) AS here,
          avg(100 * abs(0.101325 * o.mu_JT_calc_K_MPa / m.mu - 1)) AS own, avg(100 * abs(printed / m.mu - 1)) AS there,
          max(100 * abs(printed / (0.101325 * g.mu_JT_calc_K_MPa) - 1)) AS gap,
          max(100 * abs(printed / (0.101325 * o.mu_JT_calc_K_MPa) - 1)) AS own_gap
        FROM table2_printed.rows JOIN own_density.points AS o USING (model, T_K)
          JOIN gases.points AS g USING (model, T_K, P_MPa, compound)
          JOIN (SELECT T_K, printed AS mu FROM table2_printed.rows WHERE model = 'measured') AS m USING (T_K) GROUP BY model)
      SELECT rank() OVER (ORDER BY here) AS rank, model AS equation, here AS recomputed, own AS "own density",
        there AS printed, rank() OVER (ORDER BY there) AS "rank as printed", gap, own_gap AS "gap, own density"
      FROM e ORDER BY here
    decimals: [0, null, 1, 1, 1, 0, 2, 2]
  refrigerants:
    caption: >-
      Refrigerants ranked by their mean Joule-Thomson coefficient from ELIR, in K/MPa, at 0.5 MPa from 300 to 420 K, with the
      mean absolute deviations of two equations from the reference equation.
    query: >-
      SELECT rank() OVER (ORDER BY avg(e.mu_JT_calc_K_MPa) DESC) AS rank, compound AS refrigerant,
        avg(e.mu_JT_calc_K_MPa) AS ELIR, avg(e.mu_JT_K_MPa) AS reference,
        avg(100 * abs(e.mu_JT_calc_K_MPa / e.mu_JT_K_MPa - 1)) AS "ELIR / %",
        avg(100 * abs(v.mu_JT_calc_K_MPa / v.mu_JT_K_MPa - 1)) AS "virial / %"
      FROM gases.points AS e JOIN gases.points AS v USING (compound, T_K, P_MPa)
      WHERE e.model = 'ELIR' AND v.model = 'virial' AND compound GLOB 'R*' AND P_MPa = 0.5 GROUP BY compound ORDER BY 1
    decimals: [0, null, 2, 2, 2, 2]

figures:
  figure1:
    caption: Deviations of LIR and DSEOS from toluene's reference equation (the paper's Figure 1). The two scales differ.
    panels:
      - title: "({letter}) {model}"
        y: relative:mu_JT_K_MPa
        guide: zero
        each: [{letter: a, model: LIR}, {letter: b, model: DSEOS}]
        layers:
          - style: joined
            query: >-
              SELECT T_K, 100 * (mu_JT_calc_K_MPa / mu_JT_K_MPa - 1), printf('%g bar', 10 * P_MPa) FROM liquid.points
              WHERE model = :model
  figure2:
    caption: Argon at 160 atm (the paper's Figure 2). ISM is Ihm-Song-Mason, and SM is Song-Mason.
    panels:
      - title: argon, 160 atm
        layers:
          - style: open
            query: >-
              SELECT T_K, mu_JT_K_MPa, 'reference equation' FROM states.rows
              WHERE compound = 'argon' AND P_MPa = 16.212 AND round(T_K) % 10 = 3
          - style: line
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa, model FROM gases.points
              WHERE compound = 'argon' AND P_MPa = 16.212 AND model IN ('ELIR', 'virial', 'ISM', 'SM')
  figure3:
    caption: Argon at 200 atm (the paper's Figure 3).
    panels:
      - title: argon, 200 atm
        layers:
          - style: open
            query: >-
              SELECT T_K, mu_JT_K_MPa, 'reference equation' FROM states.rows
              WHERE compound = 'argon' AND P_MPa = 20.265 AND round(T_K) % 10 = 3
          - style: line
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa, model FROM gases.points
              WHERE compound = 'argon' AND P_MPa = 20.265 AND model IN ('ELIR', 'virial', 'ISM', 'SM')
  figure4:
    caption: >-
      Carbon dioxide at 15 bar (the paper's Figure 4). BM marks the Boushehri-Mason correlation, in place of the reference
      equation's second virial coefficient.
    panels:
      - title: carbon dioxide, 15 bar
        layers:
          - style: open
            query: >-
              SELECT T_K, mu_JT_K_MPa, 'reference equation' FROM states.rows
              WHERE compound = 'carbon dioxide'
          - style: line
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa, model FROM gases.points
              WHERE compound = 'carbon dioxide' AND model IN ('ELIR', 'virial', 'ISM', 'SM')
          - style: dashed
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa, model FROM gases.points
              WHERE compound = 'carbon dioxide' AND model IN ('ISM-BM', 'SM-BM')
  figure5:
    caption: Toluene vapour at 20 bar (the paper's Figure 5).
    panels:
      - title: toluene, 20 bar
        layers:
          - style: open
            query: >-
              SELECT T_K, mu_JT_K_MPa, 'reference equation' FROM states.rows
              WHERE compound = 'toluene'
          - style: line
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa, model FROM gases.points
              WHERE compound = 'toluene' AND model IN ('ELIR', 'virial', 'ISM', 'SM')
          - style: dashed
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa, model FROM gases.points
              WHERE compound = 'toluene' AND model IN ('ISM-BM', 'SM-BM')
  figure6:
    caption: Ethane at 373.15 K (the paper's Figure 6).
    panels:
      - title: ethane, 373.15 K
        layers:
          - style: open
            query: >-
              SELECT P_MPa, mu_JT_K_MPa, 'reference equation' FROM states.rows
              WHERE compound = 'ethane'
          - style: line
            query: >-
              SELECT P_MPa, mu_JT_calc_K_MPa, model FROM gases.points
              WHERE compound = 'ethane' AND model IN ('ELIR', 'virial', 'ISM', 'SM')
          - style: dashed
            query: >-
              SELECT P_MPa, mu_JT_calc_K_MPa, model FROM gases.points
              WHERE compound = 'ethane' AND model IN ('ISM-BM', 'SM-BM')
  figure7:
    caption: Propylene at 398.15 K (the paper's Figure 7).
    panels:
      - title: propylene, 398.15 K
        layers:
          - style: open
            query: >-
              SELECT P_MPa, mu_JT_K_MPa, 'reference equation' FROM states.rows
              WHERE compound = 'propylene'
          - style: line
            query: >-
              SELECT P_MPa, mu_JT_calc_K_MPa, model FROM gases.points
              WHERE compound = 'propylene' AND model IN ('ELIR', 'virial', 'ISM', 'SM')
          - style: dashed
            query: >-
              SELECT P_MPa, mu_JT_calc_K_MPa, model FROM gases.points
              WHERE compound = 'propylene' AND model IN ('ISM-BM', 'SM-BM')
  figure8:
    caption: >-
      Three refrigerants (the paper's Figure 8). Symbols are the reference equations, and solid lines ELIR. The dotted lines
      of the virial equation lie almost on them.
    panels:
      - layers:
          - style: open
            query: >-
              SELECT T_K, mu_JT_K_MPa, printf('%s, %g bar', compound, 10 * P_MPa) FROM states.rows
              WHERE (compound, P_MPa) IN (VALUES ('R22', 0.5), ('R23', 1), ('R32', 0.5))
          - style: line
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa, printf('%s, %g bar', compound, 10 * P_MPa) FROM gases.points
              WHERE (compound, P_MPa) IN (VALUES ('R22', 0.5), ('R23', 1), ('R32', 0.5)) AND model = 'ELIR'
          - style: dotted
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa, 'virial', compound FROM gases.points
              WHERE (compound, P_MPa) IN (VALUES ('R22', 0.5), ('R23', 1), ('R32', 0.5)) AND model = 'virial'
  figure9:
    caption: Four refrigerants at 0.5 MPa. Symbols are the reference equations, and lines ELIR (the paper's Figure 9).
    panels:
      - title: 0.5 MPa
        layers:
          - style: open
            query: >-
              SELECT T_K, mu_JT_K_MPa, compound FROM states.rows
              WHERE compound IN ('R23', 'R32', 'R134a', 'R152a') AND P_MPa = 0.5
          - style: line
            query: >-
              SELECT T_K, mu_JT_calc_K_MPa, compound FROM gases.points
              WHERE compound IN ('R23', 'R32', 'R134a', 'R152a') AND P_MPa = 0.5 AND model = 'ELIR'

claims:
  - claim: "Table 1: Goodwin's value at {T} K, K/bar"
    computed: SELECT reference FROM table1.rows WHERE "T / K" = :T
    tolerance: 2%
    because: an allowance for density and heat capacity, which come from another reference equation than the paper's.
    note: "Where it differs: the two reference equations part in the cold liquid."
    each:
      - {with: {T: 210}, published: -0.0583, expect: differs, value: -0.05618}
      - {with: {T: 220}, published: -0.0573, expect: differs, value: -0.05546}
      - {with: {T: 230}, published: -0.0563, expect: differs, value: -0.0546}
      - {with: {T: 240}, published: -0.0551, expect: differs, value: -0.05361}
      - {with: {T: 250}, published: -0.0539, expect: differs, value: -0.05252}
      - {with: {T: 260}, published: -0.0526, expect: differs, value: -0.05134}
      - {with: {T: 270}, published: -0.0512, expect: differs, value: -0.05008}
      - {with: {T: 280}, published: -0.0498, expect: differs, value: -0.04876}
      - {with: {T: 300}, published: -0.0467, expect: reproduced, value: -0.04594}
      - {with: {T: 320}, published: -0.0434, expect: reproduced, value: -0.04292}
      - {with: {T: 340}, published: -0.0398, expect: reproduced, value: -0.03968}
      - {with: {T: 360}, published: -0.0360, expect: reproduced, value: -0.03618}
      - {with: {T: 380}, published: -0.0319, expect: reproduced, value: -0.03231}
  - claim: "Table 1: LIR at {T} K, K/bar"
    computed: SELECT LIR FROM table1.rows WHERE "T / K" = :T
    tolerance: 2%
    because: as for Goodwin's values.
    note: >-
      The paper gives neither its constants nor the states that they were fitted to. Its values drift away from Goodwin's
      as the temperature rises, which those of one fit to all states do not.
    each:
      - {with: {T: 210}, published: -0.0601, expect: differs, value: -0.05828}
      - {with: {T: 220}, published: -0.0595, expect: differs, value: -0.05733}
      - {with: {T: 230}, published: -0.0586, expect: differs, value: -0.05624}
      - {with: {T: 240}, published: -0.0576, expect: differs, value: -0.05501}
      - {with: {T: 250}, published: -0.0567, expect: differs, value: -0.05368}
      - {with: {T: 260}, published: -0.0558, expect: differs, value: -0.05225}
      - {with: {T: 270}, published: -0.0549, expect: differs, value: -0.05075}
      - {with: {T: 280}, published: -0.0536, expect: differs, value: -0.04919}
      - {with: {T: 300}, published: -0.0516, expect: differs, value: -0.0459}
      - {with: {T: 320}, published: -0.0493, expect: differs, value: -0.04244}
      - {with: {T: 340}, published: -0.0469, expect: differs, value: -0.03881}
      - {with: {T: 360}, published: -0.0446, expect: differs, value: -0.03498}
      - {with: {T: 380}, published: -0.0423, expect: differs, value: -0.03087}
  - claim: "Table 1: DSEOS at {T} K, K/bar"
    computed: SELECT DSEOS FROM table1.rows WHERE "T / K" = :T
    tolerance: 2%
    because: as for Goodwin's values.
    note: >-
      Where it differs: DSEOS here follows its reference equation to 0.0001, while the paper's is up to 0.0018 from Goodwin's,
      which in turn is up to 0.0021 from the one used here.
    each:
      - {with: {T: 210}, published: -0.0600, expect: differs, value: -0.05618}
      - {with: {T: 220}, published: -0.0591, expect: differs, value: -0.05546}
      - {with: {T: 230}, published: -0.0577, expect: differs, value: -0.05459}
      - {with: {T: 240}, published: -0.0563, expect: differs, value: -0.05361}
      - {with: {T: 250}, published: -0.0550, expect: differs, value: -0.05252}
      - {with: {T: 260}, published: -0.0536, expect: differs, value: -0.05133}
      - {with: {T: 270}, published: -0.0523, expect: differs, value: -0.05008}
      - {with: {T: 280}, published: -0.0506, expect: differs, value: -0.04876}
      - {with: {T: 300}, published: -0.0475, expect: differs, value: -0.04594}
      - {with: {T: 320}, published: -0.0441, expect: differs, value: -0.04292}
      - {with: {T: 340}, published: -0.0402, expect: reproduced, value: -0.03967}
      - {with: {T: 360}, published: -0.0360, expect: reproduced, value: -0.03616}
      - {with: {T: 380}, published: -0.0311, expect: differs, value: -0.03228}
  - claim: "Table 1: its two columns of differences follow from the others (largest gap, K/bar)"
    published: 0
    computed: >-
      SELECT round(max(max(abs(printed_Goodwin - printed_LIR - printed_LIR_gap),
        abs(printed_Goodwin - printed_DSEOS - printed_DSEOS_gap))), 6) FROM table1_printed.rows
    tolerance: 0.0001
    because: the rounding of two printed numbers.
    expect: reproduced
    value: 0
  - claim: "Table 2: largest gap between the measurements and the reference equation, %"
    published: 0
    computed: >-
      SELECT max(100 * abs(printed / (0.101325 * mu_JT_K_MPa) - 1)) FROM table2_printed.rows JOIN states.rows USING (T_K)
      WHERE model = 'measured' AND compound = 'argon' AND P_MPa = 4.053
    tolerance: 0.6
    because: as for the calculated rows, since the paper gives no uncertainty.
    note: The measurements lie 0.004 to 0.007 K/atm above the reference equation at every temperature.
    expect: differs
    value: 2.366
  - claim: "Table 2: largest gap in the row {row}, %"
    published: 0
    computed: SELECT gap FROM equations.rows WHERE equation = :row
    tolerance: 0.6
    because: rounding to three digits is up to 0.5 %, and 0.1 % is added for critical constants that are not printed.
    drift: 0.01
    each:
      - {with: {row: vdW}, expect: reproduced, value: 0.2013}
      - {with: {row: Dieterici}, expect: reproduced, value: 0.4189}
      - {with: {row: Berthelot}, expect: reproduced, value: 0.5223}
      - with: {row: virial}
        note: The paper names no source for B₂ and C. Those of a later reference equation stand in.
        expect: differs
        value: 4.134
      - with: {row: ELIR}
        note: B₂, C and the LIR constants are substitutes. The gap is within 3 % except at 153.15 K.
        expect: differs
        value: 6.98
      - with: {row: ISM}
        note: B₂, alpha and b are substitutes. The gap is within 5 % except at 153.15 K.
        expect: differs
        value: 14.38
      - with: {row: SM}
        note: B₂, alpha and b are substitutes. The gap is within 5 % except at 153.15 K.
        expect: differs
        value: 15.36
      - with: {row: Deiters}
        note: >-
          The printed row does not follow from this equation with argon's critical point. Its −1.400 at 153.15 K has the wrong
          sign, as results where dP/drho is negative. The paper's parameters are not printed.
        expect: differs
        value: 245
      - with: {row: ALS}
        note: >-
          The printed row does not follow from this equation: it is a quarter of the right values or less, apart from a
          misprinted 0.90. The mistake was not found.
        expect: differs
        value: 92.36
      - with: {row: TCC}
        note: >-
          The printed row does not follow from this equation: it is under a tenth of the right values, and negative at four
          temperatures. The mistake was not found.
        expect: differs
        value: 116.1
      - with: {row: YL}
        note: >-
          The printed row does not follow from this equation: it is under a quarter of the right values, and negative at two
          temperatures. The mistake was not found.
        expect: differs
        value: 101.2
      - with: {row: KM}
        note: >-
          The printed row does not follow from this equation: it is 14 to 40 % of the right values. The mistake was not found.
        expect: differs
        value: 86.33
  - claim: "Figure 1: the better of LIR and DSEOS at {P} bar"
    computed: >-
      SELECT model FROM liquid.points WHERE abs(10 * P_MPa - :P) < 0.01 GROUP BY model
      ORDER BY avg(abs(mu_JT_calc_K_MPa / mu_JT_K_MPa - 1)) LIMIT 1
    published: DSEOS
    each:
      - {with: {P: 1.01325}, expect: reproduced, value: "DSEOS"}
      - {with: {P: 70}, expect: reproduced, value: "DSEOS"}
      - {with: {P: 250}, expect: reproduced, value: "DSEOS"}
      - {with: {P: 700}, expect: reproduced, value: "DSEOS"}
      - with: {P: 1000}
        published: LIR
        note: With all twelve constants from one fit, DSEOS is as close at 1000 bar as on the other isobars.
        expect: differs
        value: "DSEOS"
  - claim: Virial, SM, ISM and ELIR are the best four for argon (how many of them are)
    published: 4
    computed: SELECT count(*) FROM equations.rows WHERE rank <= 4 AND equation IN ('virial', 'SM', 'ISM', 'ELIR')
    note: KM and Deiters, whose printed rows are wrong, take the places of ISM and SM.
    expect: differs
    value: 2
  - claim: The four cubics are the worst for argon (how many of them are among the last four)
    published: 4
    computed: SELECT count(*) FROM equations.rows WHERE rank > 8 AND equation IN ('ALS', 'TCC', 'YL', 'KM')
    note: Their printed rows are wrong. Berthelot and Dieterici are the worst, and KM is second best.
    expect: differs
    value: 2
  - claim: "{row} is far off for argon at high temperature (its deviation at 383.15 K, %)"
    published: 10
    test: at-least
    computed: >-
      SELECT 100 * abs(a."383.15 K" / b."383.15 K" - 1) FROM table2.rows AS a JOIN table2.rows AS b
      WHERE a."row" = :row AND a."values" = 'recomputed' AND b."row" = 'measured' AND b."values" = 'printed'
    each:
      - {with: {row: Berthelot}, note: The paper gives no number. The bound is twice that for agreement., expect: reproduced, value: 66.52}
      - {with: {row: Deiters}, note: The bound is twice that for agreement. The paper's verdict rests on its wrong row., expect: differs, value: 4.862}
  - claim: "Figures 2 and 3: the worst of the four equations for argon at {P} atm and 153.15 K"
    published: virial
    computed: >-
      SELECT model FROM gases.points WHERE compound = 'argon' AND abs(P_MPa / 0.101325 - :P) < 1 AND T_K = 153.15
        AND model IN ('virial', 'SM', 'ISM', 'ELIR') ORDER BY abs(mu_JT_calc_K_MPa - mu_JT_K_MPa) DESC LIMIT 1
    each:
      - {with: {P: 160}, expect: reproduced, value: "virial"}
      - {with: {P: 200}, expect: reproduced, value: "virial"}
  - claim: "Figures 2 and 3: ELIR beats the virial equation for argon at {P} atm (ratio of their mean deviations)"
    published: 1
    test: at-most
    computed: >-
      SELECT a.AAD / b.AAD FROM gases.deviations AS a JOIN gases.deviations AS b USING (compound, "group", P_MPa)
      WHERE compound = 'argon' AND abs(P_MPa / 0.101325 - :P) < 1 AND a.model = 'ELIR' AND b.model = 'virial'
    each:
      - {with: {P: 160}, expect: reproduced, value: 0.7299}
      - {with: {P: 200}, expect: reproduced, value: 0.3849}
  - claim: "{what} (largest deviation from the reference equation, %)"
    published: 5
    test: at-most
    computed: >-
      SELECT max(100 * abs(mu_JT_calc_K_MPa / mu_JT_K_MPa - 1)) FROM gases.points
      WHERE instr(', ' || :fluids || ',', ', ' || compound || ',') AND instr(', ' || :models || ',', ', ' || model || ',')
        AND P_MPa <= :P
    note: The paper gives no number. Agreement is taken as 5 %, the largest deviation of its virial row in Table 2.
    each:
      - with: {what: "Figures 2 and 3: all four agree for argon above 300 K"}
        note: SM is the worst. The other three are within 4.3 % at 160 atm and 6.2 % at 200 atm. The bound is chosen here.
        computed: >-
          SELECT max(100 * abs(mu_JT_calc_K_MPa / mu_JT_K_MPa - 1)) FROM gases.points
          WHERE compound = 'argon' AND P_MPa > 10 AND T_K > 300 AND model IN ('ELIR', 'virial', 'ISM', 'SM')
        expect: differs
        value: 12.35
      - with:
          what: "Figure 4: all four agree for carbon dioxide"
          fluids: carbon dioxide
          models: ELIR, virial, ISM, SM
          P: 1.5
        expect: reproduced
        value: 1.954
      - with:
          what: "Figure 4: ISM and SM agree for carbon dioxide, with Boushehri-Mason"
          fluids: carbon dioxide
          models: ISM-BM, SM-BM
          P: 1.5
        note: The correlation's B₂ is rough for gases, and its coefficients are unconfirmed. The bound is chosen here.
        expect: differs
        value: 17.35
      - with:
          what: "Figure 7: the equations agree for propylene up to 20 bar"
          fluids: propylene
          models: ELIR, virial, ISM, SM
          P: 2
        expect: reproduced
        value: 3.935
      - with:
          what: "Figure 7: ISM and SM agree for propylene up to 20 bar, with Boushehri-Mason"
          fluids: propylene
          models: ISM-BM, SM-BM
          P: 2
        note: The correlation's B₂ is rough for gases, and its coefficients are unconfirmed. The bound is chosen here.
        expect: differs
        value: 32.12
      - with: {what: "Figure 8: ELIR and virial agree for three refrigerants", fluids: "R22, R23, R32", models: "ELIR, virial", P: 1}
        expect: reproduced
        value: 0.2994
      - with: {what: "Figure 9: ELIR agrees for four refrigerants", fluids: "R23, R32, R134a, R152a", models: ELIR, P: 0.5}
        expect: reproduced
        value: 3.501
  - claim: "{what}"
    computed: >-
      SELECT model FROM gases.points WHERE compound GLOB :fluid AND T_K >= :T AND P_MPa BETWEEN :low AND :high
      GROUP BY model ORDER BY count(*) > count(mu_JT_calc_K_MPa), avg(abs(mu_JT_calc_K_MPa - mu_JT_K_MPa)) LIMIT 1
    each:
      - with: {what: "Figure 5: the best equation for toluene from 570 K", fluid: toluene, T: 570, low: 2, high: 2}
        published: ISM
        note: ISM is too high with the reference B₂, and too low with Boushehri-Mason. The paper's B₂ and C are unknown.
        expect: differs
        value: "ELIR"
      - with: {what: "Figure 6: the best equation for ethane up to 60 bar", fluid: ethane, T: 0, low: 0, high: 6}
        published: virial
        expect: reproduced
        value: "virial"
      - with: {what: The better equation for refrigerants at 5 and 10 bar, fluid: R*, T: 0, low: 0, high: 1}
        published: ELIR
        note: Both are within 0.15 % on average. In so thin a gas, ELIR's further terms gain nothing.
        expect: differs
        value: "virial"
      - with: {what: "The better equation for refrigerants from 1 to 1.8 critical densities", fluid: R*, T: 0, low: 2, high: 100}
        published: ELIR
        note: Neither is good. ELIR is 38 % off on average, and the virial equation 121 %, with one state unstable.
        expect: reproduced
        value: "ELIR"
  - claim: "Figure 6: the virial equation loses its lead for ethane at 100 bar (equations that are closer)"
    published: 1
    test: at-least
    computed: >-
      WITH e AS (SELECT model, abs(mu_JT_calc_K_MPa - mu_JT_K_MPa) AS d FROM gases.points WHERE compound = 'ethane' AND P_MPa = 10)
      SELECT count(*) FROM e WHERE d < (SELECT d FROM e WHERE model = 'virial')
    expect: reproduced
    value: 1
  - claim: "Figure 9: R152a and R32 have the largest coefficients, by {by} (at how many of 13 temperatures)"
    published: 13
    computed: >-
      WITH e AS (SELECT T_K, compound, iif(:by = 'ELIR', mu_JT_calc_K_MPa, mu_JT_K_MPa) AS mu FROM gases.points
        WHERE model = 'ELIR' AND compound GLOB 'R*' AND P_MPa = 0.5)
      SELECT sum(ahead) FROM (SELECT min(iif(compound IN ('R152a', 'R32'), mu, NULL))
        > max(iif(compound IN ('R23', 'R134a'), mu, NULL)) AS ahead FROM e GROUP BY T_K)
    each:
      - {with: {by: ELIR}, expect: reproduced, value: 13}
      - {with: {by: the reference equations}, expect: reproduced, value: 13}
