format: 1
title: Densities of 17 supercritical fluids from an improved van der Waals equation
citation: Razavizadeh and Alirezapoor, Iran. Chem. Commun. 6 (2018) 209

summary:
  text: >-
    The equation cannot be used as printed, since b' and seven critical densities are wrong. Once they are repaired it does
    beat Peng-Robinson, with 1.6 % against 5.8 % on 1,887 reference densities; the paper has 0.98 % on states that it does not
    print. But its own critical temperature is 8 to 11 % too high, so near the critical point a density can be out by a factor of 3.
  see: [covolume_factor, critical_densities, table1, own_critical_points, agreement]
cover: figure3
findings:
  - text: >-
      With b' = 1.146 the printed coefficients miss 1,887 reference densities by 1.63 % on average, and a refit by 1.42 %.
      Peng-Robinson gives 5.8 %.
    see: [covolume_factor, table1]
  - text: >-
      The means hang on 16 near-critical states of our grid. Without them they are 1.10 % and 0.99 %, against the published 0.98 %.
      That cut was chosen after the deviations were seen, so no claim rests on it.
    see: table1
  - text: >-
      The equation's own critical temperature is 8 to 11 % above the fluid's. Below it the density jumps, and at the worst
      single state it is 3.3 times too high.
    see: [own_critical_points, agreement]
  - text: >-
      Other coefficients reach 1.24 % on all states, by moving two near-critical ones to their gas-like root, but are worse on
      the rest: 1.07 % against 1.00 %.
    see: coefficients
  - text: The R² of Figure 3 is 0.9988. That says little, since Peng-Robinson has 0.9978.
    see: agreement
  - text: >-
      The coefficients transfer: away from the critical point, a fluid left out of the fit is predicted to 1.23 % on average.
      Decane and dodecane, the heaviest, fare worst, with 2.4 and 4.1 %.
    see: left_out
  - text: >-
      On 259 measured densities that no fit has seen, the printed coefficients give 0.94 %, and Peng-Robinson 5.9 %. Nearly all
      are of nitrogen, propane and butane. The 7 of carbon dioxide are missed by 4.2 %, and the only one of decane by 9 %.
    see: measured_densities
errata:
  - >-
    The printed b' is a copy of a0, and would make the covolume negative. With the printed a0 to a3, the densities give
    b' = 1.146.
  - >-
    Table 1's last six critical densities are in the wrong rows. In mol/m³ they are 3956.1 (benzene), 3243.8
    (cyclohexane), 3169.0 (toluene), 11183.9 (nitrogen), 13630.0 (oxygen) and 10624.9 (carbon dioxide).
  - Pentane's critical density is taken as 3215.6 mol/m³, not 3125.6, and nitrogen's critical temperature as 126.192 K, not 126.92.
  - >-
    Table 1's last line is not the mean of its rows. Weighted by points they give 0.88 % and 5.96 %, where 0.98 % and
    5.34 % are printed.
  - Nitrogen's range starts at 126 K, below its critical temperature. The grid here starts at 127 K.
  - Four of the five sources of the "experimental" densities are compilations calculated from equations of state.

components:
  methane: {Tc_K: 190.56, Pc_MPa: 4.599, rhoc_mol_m3: 10139.0, source: Table 1}
  ethane: {Tc_K: 305.33, Pc_MPa: 4.872, rhoc_mol_m3: 6870.0, source: Table 1}
  propane: {Tc_K: 369.83, Pc_MPa: 4.248, rhoc_mol_m3: 5000.0, source: Table 1}
  n-butane: {Tc_K: 425.13, Pc_MPa: 3.796, rhoc_mol_m3: 3922.8, source: Table 1}
  n-pentane: {Tc_K: 469.70, Pc_MPa: 3.370, rhoc_mol_m3: 3215.6, source: Table 1 (corrected)}
  n-hexane: {Tc_K: 507.82, Pc_MPa: 3.034, rhoc_mol_m3: 2705.9, source: Table 1}
  n-heptane: {Tc_K: 540.13, Pc_MPa: 2.736, rhoc_mol_m3: 2315.3, source: Table 1}
  n-octane: {Tc_K: 569.32, Pc_MPa: 2.497, rhoc_mol_m3: 2056.4, source: Table 1}
  n-decane: {Tc_K: 617.70, Pc_MPa: 2.103, rhoc_mol_m3: 1640.0, source: Table 1}
  n-dodecane: {Tc_K: 658.10, Pc_MPa: 1.817, rhoc_mol_m3: 1330.0, source: Table 1}
  ethylene: {Tc_K: 282.35, Pc_MPa: 5.042, rhoc_mol_m3: 7637.0, source: Table 1}
  benzene: {Tc_K: 562.05, Pc_MPa: 4.894, rhoc_mol_m3: 3956.1, source: Table 1 (corrected)}
  cyclohexane: {Tc_K: 553.64, Pc_MPa: 4.075, rhoc_mol_m3: 3243.8, source: Table 1 (corrected)}
  toluene: {Tc_K: 591.75, Pc_MPa: 4.126, rhoc_mol_m3: 3169.0, source: Table 1 (corrected)}
  nitrogen: {Tc_K: 126.192, Pc_MPa: 3.396, rhoc_mol_m3: 11183.9, source: Table 1 (corrected)}
  oxygen: {Tc_K: 154.58, Pc_MPa: 5.043, rhoc_mol_m3: 13630.0, source: Table 1 (corrected)}
  carbon dioxide: {Tc_K: 304.13, Pc_MPa: 7.377, rhoc_mol_m3: 10624.9, source: Table 1 (corrected)}

data:
  table1_printed:
    file: ../../data/raw/supercritical_vdw/table1.csv
    read: {columns: {Tc_K: T}}
    kind: model
    citation: Razavizadeh and Alirezapoor, Iran. Chem. Commun. 6 (2018) 209, Table 1.
  # The paper's densities are not printed, so each fluid gets an even grid with Table 1's size and ranges.
  reference:
    generate:
      property: density
      fluids:
        - {name: methane, points: 165, T_K: {from: 191, to: 300}, P_MPa: {from: 10, to: 590}}
        - {name: ethane, points: 37, T_K: {from: 306, to: 350}, P_MPa: {from: 10, to: 60}}
        - {name: propane, points: 92, T_K: {from: 370, to: 500}, P_MPa: {from: 5, to: 100}}
        - {name: n-butane, points: 75, T_K: {from: 430, to: 570}, P_MPa: {from: 4, to: 70}}
        - {name: n-pentane, points: 78, T_K: {from: 470, to: 600}, P_MPa: {from: 5, to: 97}}
        - {name: n-hexane, points: 72, T_K: {from: 510, to: 600}, P_MPa: {from: 5, to: 97}}
        - {name: n-heptane, points: 54, T_K: {from: 550, to: 600}, P_MPa: {from: 6, to: 100}}
        - {name: n-octane, points: 67, T_K: {from: 570, to: 600}, P_MPa: {from: 5, to: 97}}
        - {name: n-decane, points: 69, T_K: {from: 620, to: 675}, P_MPa: {from: 15, to: 445}}
        - {name: n-dodecane, points: 67, T_K: {from: 670, to: 700}, P_MPa: {from: 5, to: 400}}
        - {name: ethylene, points: 118, T_K: {from: 290, to: 400}, P_MPa: {from: 5, to: 300}}
        - {name: benzene, points: 68, T_K: {from: 565, to: 635}, P_MPa: {from: 5, to: 75}}
        - {name: cyclohexane, points: 82, T_K: {from: 555, to: 700}, P_MPa: {from: 10, to: 75}}
        - {name: toluene, points: 245, T_K: {from: 595, to: 700}, P_MPa: {from: 10, to: 490}}
        - {name: nitrogen, points: 183, T_K: {from: 127, to: 2000}, P_MPa: {from: 7, to: 220}}
        - {name: oxygen, points: 93, T_K: {from: 155, to: 1000}, P_MPa: {from: 10, to: 80}}
        - {name: carbon dioxide, points: 329, T_K: {from: 305, to: 1100}, P_MPa: {from: 10, to: 780}}
  isotherms:
    generate:
      property: density
      fluids:
        - {name: methane, T_K: [191, 250, 300], P_MPa: [10, 20, 35, 50, 75, 100, 150, 200, 250, 300, 400, 500, 590]}
        - name: carbon dioxide
          T_K: [305, 350, 500, 700, 900, 1100]
          P_MPa: [10, 20, 35, 50, 75, 100, 150, 200, 300, 400, 500, 600, 700, 780]
  critical_constants:
    generate:
      property: critical
      source: tabulated
      fluids:
        [methane, ethane, propane, n-butane, n-pentane, n-hexane, n-heptane, n-octane, n-decane, n-dodecane, ethylene,
         benzene, cyclohexane, toluene, nitrogen, oxygen, carbon dioxide]
  measured:
    literature: pure/supercritical_density.csv
    dois:
      carbon dioxide: [10.1021/acs.jced.9b00311]
      n-butane: [10.1007/s10765-012-1383-x, 10.1016/j.jct.2007.06.014]
      n-decane: [10.1021/acs.jced.7b01097]
      nitrogen: [10.1007/s10765-011-1120-x, 10.1016/j.jct.2005.10.004]
      propane: [10.1007/s10765-006-0088-4, 10.1007/s10765-012-1383-x, 10.1016/j.jct.2007.03.012]
    read: {property: density}
    kind: measured
    citation: Densities from eight papers, by way of NIST's ThermoML archive; each row has its DOI.

models:
  improved:
    eos: improved-vdw
    fluids:
      [methane, ethane, propane, n-butane, n-pentane, n-hexane, n-heptane, n-octane, n-decane, n-dodecane, ethylene,
       benzene, cyclohexane, toluene, nitrogen, oxygen, carbon dioxide]
    parameters: {a0: -0.3981, a1: 1.3194, a2: -0.1131, a3: -0.0121}
  pr: {like: improved, eos: pr, parameters: null}
  # A fit here takes the root nearest to the data. These two sets come from separate soft-L1 searches at the stable root.
  # Between them, ethylene at 290 K and benzene at 582.5 K, both at 5 MPa, change from one root to the other.
  dense_roots:
    like: improved
    parameters: {a0: -0.4434, a1: 1.3451, a2: -0.1221, a3: -0.0119, b_prime: 1.1105}
  gas_roots:
    like: improved
    parameters: {a0: -0.345, a1: 1.236, a2: -0.1194, a3: -0.0107, b_prime: 1.141}

# The paper reports mean absolute deviations. Soft-L1 with a scale of 0.1 % minimises nearly that.
fits:
  covolume:
    model: improved
    data: reference
    where: Tr >= 1.1 OR Pr >= 2
    free: {b_prime: {start: 1}}
    shared: [b_prime]
    loss: soft-l1
    loss_scale: 0.001
    data_checks: false
    note: b' alone, with the printed a0 to a3, without the near-critical states.
  five_all:
    model: covolume
    data: reference
    free: [a0, a1, a2, a3, b_prime]
    shared: [a0, a1, a2, a3, b_prime]
    loss: soft-l1
    loss_scale: 0.001
    starts: 1
    data_checks: false
    note: All states. Of two roots a fit takes the nearer to the data, so its AAD is below that of the stable root in table1.
  five_far:
    model: covolume
    data: reference
    where: Tr >= 1.1 OR Pr >= 2
    free: [a0, a1, a2, a3, b_prime]
    shared: [a0, a1, a2, a3, b_prime]
    loss: soft-l1
    loss_scale: 0.001
    data_checks: false
    note: Without the near-critical states.

predictions:
  densities:
    model:
      {printed: covolume, refitted: five_all, refitted far: five_far, dense roots: dense_roots, gas roots: gas_roots, PR: pr}
    data: reference
  curves:
    model: covolume
    only: [methane, carbon dioxide]
    calculate: density
    grid: {T_K: [191, 250, 300, 305, 350, 500, 700, 900, 1100], P_MPa: {from: 10, to: 780, count: 60, log: true}}
  validation:
    model: {printed: covolume, refitted: five_far, PR: pr}
    data: measured

diagrams:
  critical: {model: {printed: covolume, refitted: five_all, refitted far: five_far}, critical: true}

comparisons:
  transfer: {fits: {refitted: five_far}, hold_out: compound}

tables:
  table1:
    caption: >-
      Mean absolute deviations in density from the reference equations, in %, at each equation's stable root (the paper's
      Table 1). "Printed" has the paper's a0 to a3 with the recovered b'. "Far" leaves out the states with Tr < 1.1 and
      Pr < 2, from the refit too.
    query: >-
      WITH e AS (SELECT compound, model, Tr >= 1.1 OR Pr >= 2 AS far, 100 * abs(rho_stable_mol_m3 / rho_mol_m3 - 1) AS d
          FROM densities.points),
        paper AS (SELECT rowid AS place, compound, points, AAD_printed, AAD_PR_printed FROM table1_printed.rows
          UNION ALL SELECT 99, 'all', 1894, 0.98, 5.34)
      SELECT paper.compound AS fluid, points AS "points, paper", sum(model = 'PR') AS points,
        sum(model = 'PR' AND NOT far) AS "near-critical", AAD_printed AS paper,
        avg(iif(model = 'printed', d, NULL)) AS printed, avg(iif(model = 'refitted', d, NULL)) AS refitted,
        avg(iif(model = 'printed' AND far, d, NULL)) AS "printed, far",
        avg(iif(model = 'refitted far' AND far, d, NULL)) AS "refitted, far", AAD_PR_printed AS "PR, paper",
        avg(iif(model = 'PR', d, NULL)) AS PR, avg(iif(model = 'PR' AND far, d, NULL)) AS "PR, far"
      FROM paper JOIN e ON paper.compound IN (e.compound, 'all') GROUP BY place ORDER BY place
    decimals: [null, 0, 0, 0, 2, 2, 2, 2, 2, 2, 2, 2]
  coefficients:
    caption: >-
      Sets of coefficients, and their mean absolute deviations in density, in %. Where a state has two roots, "nearest"
      takes the one nearer to the reference density. "Far" leaves out the states with Tr < 1.1 and Pr < 2. The last two
      sets were fitted at the stable root, outside this study, and have two near-critical states on their dense or on their gas-like root.
    query: >-
      WITH p AS (SELECT fit AS model, max(iif(parameter = 'a0', value, NULL)) AS a0, max(iif(parameter = 'a1', value, NULL)) AS a1,
          max(iif(parameter = 'a2', value, NULL)) AS a2, max(iif(parameter = 'a3', value, NULL)) AS a3,
          max(iif(parameter = 'b_prime', value, NULL)) AS b, min(rowid) AS place FROM densities.parameters GROUP BY fit)
      SELECT model AS coefficients, a0, a1, a2, a3, b AS "b'", avg(100 * abs(rho_stable_mol_m3 / rho_mol_m3 - 1)) AS "stable root",
        avg(100 * abs(rho_calc_mol_m3 / rho_mol_m3 - 1)) AS "nearest root",
        avg(iif(Tr >= 1.1 OR Pr >= 2, 100 * abs(rho_stable_mol_m3 / rho_mol_m3 - 1), NULL)) AS far
      FROM p JOIN densities.points USING (model) WHERE model != 'PR' GROUP BY place ORDER BY place
    decimals: [null, 4, 4, 4, 4, 4, 2, 2, 2]
  agreement:
    caption: >-
      R² of the calculated densities against the reference ones, on all 1,887 states (the paper's Figure 3), beside the mean
      absolute deviation.
    query: >-
      WITH d AS (SELECT model, rho_mol_m3 AS x, rho_stable_mol_m3 AS y FROM densities.points WHERE model IN ('printed', 'PR'))
      SELECT model AS equation, pow(avg(x * y) - avg(x) * avg(y), 2) / (avg(x * x) - avg(x) * avg(x)) / (avg(y * y) - avg(y) * avg(y)) AS "R²",
        avg(100 * abs(y / x - 1)) AS "AAD / %", max(y / x) AS "largest ratio of densities"
      FROM d GROUP BY model ORDER BY model DESC
    decimals: [null, 4, 2, 1]
  printed_means:
    caption: The last line of the paper's Table 1, beside the means of its rows, in %.
    query: >-
      SELECT 'improved van der Waals' AS equation, 0.98 AS printed, sum(points * AAD_printed) / sum(points) AS "weighted by points",
        avg(AAD_printed) AS plain FROM table1_printed.rows
      UNION ALL SELECT 'Peng-Robinson', 5.34, sum(points * AAD_PR_printed) / sum(points), avg(AAD_PR_printed) FROM table1_printed.rows
    decimals: [null, 2, 2, 2]
  critical_densities:
    caption: The critical densities of the paper's Table 1 that are over 2 % from tabulated ones, in mol/m³.
    query: >-
      SELECT compound AS fluid, rhoc_printed AS printed, rho_mol_m3 AS tabulated
      FROM table1_printed.rows AS p JOIN critical_constants.rows USING (compound)
      WHERE abs(rhoc_printed / rho_mol_m3 - 1) > 0.02 ORDER BY p.rowid
    decimals: [null, 1, 1]
  own_critical_points:
    caption: How far the equation's own critical temperature lies above the fluid's, over the 17 fluids, in %.
    query: >-
      SELECT model AS coefficients, min(100 * (s.T_K / p.value - 1)) AS least, max(100 * (s.T_K / p.value - 1)) AS largest
      FROM critical.summary AS s JOIN densities.parameters AS p ON p.component = s.compound AND p.fit = s.model
      WHERE parameter = 'Tc_K' GROUP BY model
    decimals: [null, 1, 1]
  measured_densities:
    caption: Mean absolute deviations, in %, from measured densities above the critical temperature. None was used in a fit.
    query: >-
      WITH e AS (SELECT compound, model, 100 * abs(rho_stable_mol_m3 / rho_mol_m3 - 1) AS d FROM validation.points AS v
          JOIN table1_printed.rows AS c USING (compound) WHERE v.T_K > c.T_K),
        every AS (SELECT * FROM e UNION ALL SELECT 'all', model, d FROM e)
      SELECT compound AS fluid, sum(model = 'PR') AS points, avg(iif(model = 'printed', d, NULL)) AS printed,
        avg(iif(model = 'refitted', d, NULL)) AS "refitted, far", avg(iif(model = 'PR', d, NULL)) AS PR
      FROM every GROUP BY compound ORDER BY compound = 'all', compound
    decimals: [null, 0, 2, 2, 2]
  left_out:
    caption: >-
      Mean absolute deviations in density, in %, of each fluid when all five coefficients are fitted with it, and when they
      are fitted to the other 16 only. Near-critical states are left out.
    query: >-
      SELECT fluid, "refitted, far" AS fitted, sum(n * AAD) / sum(n) AS "left out", "PR, far" AS PR
      FROM table1.rows AS t JOIN transfer.folds ON fluid IN (held_out, 'all') GROUP BY fluid ORDER BY t.rowid
    decimals: [null, 2, 2, 2]

figures:
  figure1:
    caption: >-
      Isotherms of methane. Symbols are the reference equation, and lines the printed coefficients with the recovered b'
      (the paper's Figure 1). At 191 K the fluid freezes below 590 MPa.
    panels:
      - y_range: [0, 620]
        layers:
          - style: open
            note: reference equation
            query: SELECT rho_mol_m3, P_MPa, printf('%g K', T_K) FROM isotherms.rows WHERE compound = 'methane'
          - style: line
            note: improved van der Waals
            query: >-
              SELECT rho_calc_mol_m3, P_MPa, printf('%g K', T_K) FROM curves.points
              WHERE compound = 'methane' AND T_K <= 300 AND P_MPa < 650
  figure2:
    caption: >-
      Isotherms of carbon dioxide. Symbols are the reference equation, which has no fluid at the highest pressures of the
      coldest isotherms. Lines are the printed coefficients with the recovered b' (the paper's Figure 2).
    panels:
      - y_range: [0, 800]
        layers:
          - style: open
            note: reference equation
            query: SELECT rho_mol_m3, P_MPa, printf('%g K', T_K) FROM isotherms.rows WHERE compound = 'carbon dioxide'
          - style: line
            note: improved van der Waals
            query: >-
              SELECT rho_calc_mol_m3, P_MPa, printf('%g K', T_K) FROM curves.points
              WHERE compound = 'carbon dioxide' AND T_K > 300
  figure3:
    caption: >-
      Densities of all 17 fluids from the printed coefficients with the recovered b', against those of the reference
      equations (the paper's Figure 3). Near-critical states have Tr < 1.1 and Pr < 2.
    panels:
      - y: rho_calc_mol_m3
        guide: diagonal
        layers:
          - style: dots
            query: >-
              SELECT rho_mol_m3, rho_stable_mol_m3, 'far from the critical point' FROM densities.points
              WHERE model = 'printed' AND (Tr >= 1.1 OR Pr >= 2)
          - style: open
            query: >-
              SELECT rho_mol_m3, rho_stable_mol_m3, 'near-critical' FROM densities.points
              WHERE model = 'printed' AND Tr < 1.1 AND Pr < 2
  figure4:
    caption: >-
      Deviations of toluene's density from its reference equation, with the printed coefficients and the recovered b' (the
      paper's Figure 4). Three of the nine isotherms are drawn.
    panels:
      - y: deviation:rho_mol_m3
        guide: zero
        layers:
          - style: joined
            query: >-
              SELECT P_MPa, 100 * (rho_stable_mol_m3 / rho_mol_m3 - 1), printf('%g K', T_K) FROM densities.points
              WHERE model = 'printed' AND compound = 'toluene' AND T_K IN (595, 647.5, 700)

claims:
  # What the paper prints
  - claim: The coefficient b'
    id: covolume_factor
    published: -0.3981
    computed: SELECT value FROM covolume.estimates
    tolerance: 0.00005
    because: half of the last printed digit.
    note: The printed value is a copy of a0. The one that is fitted with the printed a0 to a3 gives the densities to 1.63 %.
    cause: paper
    see: coefficients
    expect: differs
    value: 1.146
  - claim: "Table 1: critical densities within 2 % of tabulated ones (how many)"
    published: 17
    computed: SELECT 17 - count(*) FROM critical_densities.rows
    note: The last six are in each other's rows, and pentane's has two digits exchanged.
    cause: paper
    see: critical_densities
    expect: differs
    value: 10
  - claim: "Table 1: its overall AAD is the mean of its rows, %"
    published: 0.98
    computed: SELECT "weighted by points" FROM printed_means.rows WHERE equation LIKE 'improved%'
    tolerance: 0.01
    because: the rounding of the rows and of their mean.
    note: Nor is it their plain mean, and the same goes for Peng-Robinson.
    cause: paper
    see: printed_means
    expect: differs
    value: 0.8828
  - claim: The equation holds above the critical temperature (largest excess of its own critical temperature, %)
    published: 0
    test: at-most
    computed: SELECT largest FROM own_critical_points.rows WHERE coefficients = 'printed'
    note: >-
      Below its own critical temperature the equation has two phases, so its density jumps where the fluid's does not. That
      does not hang on the recovered b', since refits of all five coefficients do the same.
    cause: paper
    see: own_critical_points
    expect: differs
    value: 10.96

  # The paper does not print its states, so these are on an even grid over its ranges.
  - claim: The coefficients a0 to a3 (how many are within two standard errors of a refit on all states)
    published: 4
    computed: >-
      WITH printed(parameter, printed) AS (VALUES ('a0', -0.3981), ('a1', 1.3194), ('a2', -0.1131), ('a3', -0.0121))
      SELECT sum(abs(value - printed) <= 2 * stderr) FROM five_all.estimates JOIN printed USING (parameter)
    note: The paper gives neither its states nor its objective.
    cause: inputs
    see: coefficients
    expect: differs
    value: 1
  - claim: "Table 1: overall AAD, {what}, %"
    tolerance: 5%
    because: >-
      the states here are another sample of the paper's ranges, and a mean of n absolute deviations is uncertain by about
      1/√n of itself. Twice that is allowed.
    cause: inputs
    see: table1
    expect: differs
    each:
      - with: {what: improved van der Waals}
        published: 0.98
        computed: SELECT printed FROM table1.rows WHERE fluid = 'all'
        note: The grid is ours, and the mean hangs on it. Without its 16 near-critical states it is 1.10.
        value: 1.632
      - with: {what: Peng-Robinson}
        published: 5.34
        computed: SELECT PR FROM table1.rows WHERE fluid = 'all'
        note: The grid and the acentric factors are ours.
        value: 5.804
  - claim: "Table 1: AAD of each fluid, {what} (how many of the 17 agree within 2/√n of the printed value, for n points)"
    published: 17
    computed: >-
      SELECT sum(abs(iif(:what = 'Peng-Robinson', PR / "PR, paper", printed / paper) - 1) <= 2 / sqrt("points, paper"))
      FROM table1.rows WHERE fluid != 'all'
    note: The grid is ours, and the deviations vary widely over each fluid's range.
    cause: inputs
    see: table1
    expect: differs
    each: [{with: {what: improved van der Waals}, value: 3}, {with: {what: Peng-Robinson}, value: 13}]
  - claim: The improved equation beats Peng-Robinson for every fluid (for how many)
    published: 17
    computed: SELECT sum(printed < PR) FROM table1.rows WHERE fluid != 'all'
    note: The exception is benzene, through the four near-critical states of our grid.
    cause: inputs
    see: table1
    expect: differs
    value: 16
  - claim: "Figure 3: R² of the calculated against the experimental densities"
    published: very good
    note: The text gives no number, and the available copy lacks the figure. On our grid it is 0.9988.
    see: agreement
    expect: no-data
  - claim: "Figure 4: most of toluene's deviations are within 1 % (their share)"
    published: 0.5
    test: at-least
    computed: >-
      SELECT avg(abs(rho_stable_mol_m3 / rho_mol_m3 - 1) < 0.01) FROM densities.points
      WHERE model = 'printed' AND compound = 'toluene'
    drift: 0.01
    expect: reproduced
    value: 0.8519
  - claim: "Figure 4: the pressure at which toluene deviates most, on average over the isotherms, is the lowest, MPa"
    published: 10
    computed: >-
      SELECT P_MPa FROM densities.points WHERE model = 'printed' AND compound = 'toluene'
      GROUP BY P_MPa ORDER BY avg(abs(rho_stable_mol_m3 / rho_mol_m3 - 1)) DESC LIMIT 1
    expect: reproduced
    value: 10

  - claim: The overall AAD holds for measured densities, %
    published: 0.98
    test: at-most
    computed: SELECT printed FROM measured_densities.rows WHERE fluid = 'all'
    note: None of these measurements was used in a fit here.
    expect: reproduced
    value: 0.9405
