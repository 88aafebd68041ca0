format: 1
title: Densities of 17 supercritical fluids from an improved van der Waals equation
citation: Razavizadeh and Alirezapoor, Iran. Chem. Commun. 6 (2018) 209

findings:
  - >-
    With b' = 1.146 the printed coefficients miss 1,887 reference densities by 1.63 % on average, and by 1.10 % without the
    16 near-critical states. A refit gives 1.42 % and 0.99 %, against the published 0.98 %. Peng-Robinson gives 5.8 %.
  - >-
    The equation's own critical temperature is 8 to 11 % above the fluid's. Below it the density jumps, and can be out by a
    factor of three.
  - >-
    So the mean over all states has more than one minimum. Other coefficients reach 1.24 %, but only by moving two states to
    their gas-like root, and are worse on the 1,871 far from the critical point. The figure without near-critical states is
    the one to quote.
  - >-
    The coefficients transfer: a fluid left out of the fit is predicted to 1.23 % on average. Decane and dodecane, the
    heaviest, fare worst, with 2.4 and 4.1 %.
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
  critical: {model: covolume, critical: true}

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
          - {style: open, query: "SELECT rho_mol_m3, P_MPa, printf('%g K', T_K) FROM isotherms.rows WHERE compound = 'methane'"}
          - style: line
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
          - {style: open, query: "SELECT rho_mol_m3, P_MPa, printf('%g K', T_K) FROM isotherms.rows WHERE compound = 'carbon dioxide'"}
          - style: line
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
    caption: Deviations of toluene's density from its reference equation, with the printed coefficients and the recovered b' (the paper's Figure 4).
    panels:
      - y: deviation:rho_mol_m3
        guide: zero
        layers:
          - style: open
            query: >-
              SELECT P_MPa, 100 * (rho_stable_mol_m3 / rho_mol_m3 - 1), printf('%.0f K', T_K) FROM densities.points
              WHERE model = 'printed' AND compound = 'toluene'

claims:
  - claim: The coefficient b'
    published: -0.3981
    computed: SELECT value FROM covolume.estimates
    tolerance: 0.00005
    because: half of the last printed digit.
    note: The printed value is a copy of a0. This one is fitted with the printed a0 to a3.
    expect: differs
    value: 1.146
  - claim: The coefficient {c}, refitted on all states
    computed: SELECT value FROM five_all.estimates WHERE parameter = :c
    because: one standard error of the refit.
    note: "Where it differs: the paper gives neither its states nor its objective, and a0 and a1 trade off along a ridge."
    each:
      - {with: {c: a0}, published: -0.3981, tolerance: 0.01, expect: differs, value: -0.4733}
      - {with: {c: a1}, published: 1.3194, tolerance: 0.01, expect: differs, value: 1.373}
      - {with: {c: a2}, published: -0.1131, tolerance: 0.001, expect: differs, value: -0.1194}
      - {with: {c: a3}, published: -0.0121, tolerance: 0.0001, expect: reproduced, value: -0.01209}
  - claim: "Table 1: overall AAD, {what}, %"
    published: 0.98
    tolerance: 5%
    because: >-
      the states here are another sample of the paper's ranges, and a mean of n absolute deviations is uncertain by about
      1/√n of itself. Twice that is allowed.
    each:
      - with: {what: printed coefficients}
        computed: SELECT printed FROM table1.rows WHERE fluid = 'all'
        note: Sixteen near-critical states add 0.53. The equation's own critical temperature is 8 to 11 % too high.
        expect: differs
        value: 1.632
      - with: {what: "printed coefficients, without the near-critical states"}
        computed: SELECT "printed, far" FROM table1.rows WHERE fluid = 'all'
        note: The coefficients were fitted to other states than these.
        expect: differs
        value: 1.102
      - with: {what: refitted}
        computed: SELECT refitted FROM table1.rows WHERE fluid = 'all'
        note: Sixteen near-critical states add 0.42.
        expect: differs
        value: 1.421
      - with: {what: "refitted, without the near-critical states"}
        computed: SELECT "refitted, far" FROM table1.rows WHERE fluid = 'all'
        expect: reproduced
        value: 0.9931
      - with: {what: Peng-Robinson}
        published: 5.34
        computed: SELECT PR FROM table1.rows WHERE fluid = 'all'
        note: The paper's own rows average 5.96.
        expect: differs
        value: 5.804
  - claim: "Table 1: its overall AAD for {what} is the mean of its rows, %"
    tolerance: 0.01
    because: the rounding of the rows and of their mean.
    note: The rows are weighted by their points. Their plain mean is not the printed value either.
    each:
      - with: {what: the improved equation}
        published: 0.98
        computed: SELECT sum(points * AAD_printed) / sum(points) FROM table1_printed.rows
        expect: differs
        value: 0.8828
      - with: {what: Peng-Robinson}
        published: 5.34
        computed: SELECT sum(points * AAD_PR_printed) / sum(points) FROM table1_printed.rows
        expect: differs
        value: 5.96
  - claim: "Table 1: AAD of {fluid}, %"
    computed: SELECT printed FROM table1.rows WHERE fluid = :fluid
    because: 2/√n for the row's n points, as for the overall AAD.
    note: >-
      Where it differs: the paper's states are unknown, and the deviations vary widely over each range. The next claims
      leave out the near-critical ones.
    each:
      - {with: {fluid: methane}, published: 0.99, tolerance: 16%, expect: differs, value: 0.7592}
      - {with: {fluid: ethane}, published: 0.81, tolerance: 33%, expect: differs, value: 1.381}
      - {with: {fluid: propane}, published: 0.61, tolerance: 21%, expect: differs, value: 2.254}
      - {with: {fluid: n-butane}, published: 0.80, tolerance: 23%, expect: differs, value: 2.554}
      - {with: {fluid: n-pentane}, published: 1.24, tolerance: 23%, expect: differs, value: 1.658}
      - {with: {fluid: n-hexane}, published: 0.89, tolerance: 24%, expect: differs, value: 2.385}
      - {with: {fluid: n-heptane}, published: 1.26, tolerance: 27%, expect: differs, value: 2.051}
      - {with: {fluid: n-octane}, published: 1.49, tolerance: 24%, expect: reproduced, value: 1.656}
      - with: {fluid: n-decane}
        published: 0.58
        tolerance: 24%
        note: The density is 3.7 % too low at the highest pressure. The paper does not say how its states are spread.
        expect: differs
        value: 2.185
      - with: {fluid: n-dodecane}
        published: 1.25
        tolerance: 24%
        note: The density is 6 % too low at the highest pressure. Half of the grid is beyond the reference equation's range.
        expect: differs
        value: 4.144
      - {with: {fluid: ethylene}, published: 0.57, tolerance: 18%, expect: differs, value: 2.309}
      - {with: {fluid: benzene}, published: 1.22, tolerance: 24%, expect: differs, value: 6.529}
      - {with: {fluid: cyclohexane}, published: 1.41, tolerance: 22%, expect: reproduced, value: 1.656}
      - {with: {fluid: toluene}, published: 0.52, tolerance: 13%, expect: differs, value: 0.7162}
      - {with: {fluid: nitrogen}, published: 0.96, tolerance: 15%, expect: reproduced, value: 0.9902}
      - {with: {fluid: oxygen}, published: 0.91, tolerance: 21%, expect: differs, value: 1.417}
      - {with: {fluid: carbon dioxide}, published: 0.78, tolerance: 11%, expect: differs, value: 0.6449}
  - claim: "Table 1: AAD of {fluid} without its near-critical states, %"
    computed: SELECT "printed, far" FROM table1.rows WHERE fluid = :fluid
    because: 2/√n for the row's n points, as for the overall AAD.
    note: "Where it differs: the paper's states are unknown."
    each:
      - {with: {fluid: propane}, published: 0.61, tolerance: 21%, expect: reproduced, value: 0.5987}
      - {with: {fluid: n-butane}, published: 0.80, tolerance: 23%, expect: reproduced, value: 0.9057}
      - {with: {fluid: n-pentane}, published: 1.24, tolerance: 23%, expect: differs, value: 0.9199}
      - {with: {fluid: n-hexane}, published: 0.89, tolerance: 24%, expect: differs, value: 1.373}
      - {with: {fluid: ethylene}, published: 0.57, tolerance: 18%, expect: reproduced, value: 0.487}
      - {with: {fluid: benzene}, published: 1.22, tolerance: 24%, expect: reproduced, value: 1.246}
      - {with: {fluid: oxygen}, published: 0.91, tolerance: 21%, expect: differs, value: 1.385}
      - {with: {fluid: carbon dioxide}, published: 0.78, tolerance: 11%, expect: differs, value: 0.6191}
  - claim: "Table 1: AAD of {fluid} with Peng-Robinson, %"
    computed: SELECT PR FROM table1.rows WHERE fluid = :fluid
    because: 2/√n for the row's n points, as for the overall AAD.
    note: "Where it differs: the paper gives neither its states nor its acentric factors."
    each:
      - {with: {fluid: methane}, published: 7.79, tolerance: 16%, expect: reproduced, value: 7.441}
      - {with: {fluid: ethane}, published: 6.00, tolerance: 33%, expect: reproduced, value: 6.72}
      - {with: {fluid: propane}, published: 6.37, tolerance: 21%, expect: reproduced, value: 7.366}
      - {with: {fluid: n-butane}, published: 5.30, tolerance: 23%, expect: reproduced, value: 5.678}
      - {with: {fluid: n-pentane}, published: 5.41, tolerance: 23%, expect: reproduced, value: 6.017}
      - {with: {fluid: n-hexane}, published: 5.02, tolerance: 24%, expect: reproduced, value: 5.342}
      - {with: {fluid: n-heptane}, published: 4.40, tolerance: 27%, expect: reproduced, value: 4.412}
      - {with: {fluid: n-octane}, published: 4.25, tolerance: 24%, expect: reproduced, value: 3.562}
      - {with: {fluid: n-decane}, published: 2.91, tolerance: 24%, expect: differs, value: 3.837}
      - {with: {fluid: n-dodecane}, published: 4.40, tolerance: 24%, expect: differs, value: 6.086}
      - {with: {fluid: ethylene}, published: 8.37, tolerance: 18%, expect: reproduced, value: 8.389}
      - {with: {fluid: benzene}, published: 5.61, tolerance: 24%, expect: reproduced, value: 4.717}
      - {with: {fluid: cyclohexane}, published: 6.59, tolerance: 22%, expect: reproduced, value: 7.016}
      - {with: {fluid: toluene}, published: 4.31, tolerance: 13%, expect: differs, value: 3.707}
      - {with: {fluid: nitrogen}, published: 8.31, tolerance: 15%, expect: differs, value: 6.387}
      - {with: {fluid: oxygen}, published: 4.46, tolerance: 21%, expect: reproduced, value: 4.285}
      - {with: {fluid: carbon dioxide}, published: 6.37, tolerance: 11%, expect: reproduced, value: 6.241}
  - claim: The improved equation beats Peng-Robinson for every fluid (how many of the 17, {states})
    published: 17
    each:
      - with: {states: all states}
        computed: SELECT sum(printed < PR) FROM table1.rows WHERE fluid != 'all'
        note: The exception is benzene, through its four near-critical states.
        expect: differs
        value: 16
      - with: {states: without the near-critical states}
        computed: SELECT sum("printed, far" < "PR, far") FROM table1.rows WHERE fluid != 'all'
        expect: reproduced
        value: 17
  - claim: "Figure 4: most of toluene's deviations are within 1 % (their share)"
    published: 0.5
    test: at-least
    computed: >-
      SELECT avg(abs(rho_stable_mol_m3 / rho_mol_m3 - 1) < 0.01) FROM densities.points
      WHERE model = 'printed' AND compound = 'toluene'
    drift: 0.01
    expect: reproduced
    value: 0.8519
  - claim: "Figure 4: toluene's largest deviation is at the lowest pressure, MPa"
    published: 10
    computed: >-
      SELECT P_MPa FROM densities.points WHERE model = 'printed' AND compound = 'toluene'
      ORDER BY abs(rho_stable_mol_m3 / rho_mol_m3 - 1) DESC LIMIT 1
    expect: reproduced
    value: 10
  - claim: The equation holds above the critical temperature (the highest of its own critical temperatures, over the fluid's)
    published: 1
    test: at-most
    computed: >-
      SELECT max(s.T_K / p.value) FROM critical.summary AS s JOIN densities.parameters AS p ON p.component = s.compound
      WHERE p.fit = 'printed' AND parameter = 'Tc_K'
    note: Below its own critical temperature the equation has two phases, so its density jumps where the fluid's does not.
    expect: differs
    value: 1.11
  - claim: The overall AAD holds for measured densities, %
    published: 0.98
    test: at-most
    computed: SELECT printed FROM measured_densities.rows WHERE fluid = 'all'
    tolerance: 12%
    because: 2/√n for 259 points, as for the overall AAD.
    note: None of these measurements was used in a fit here.
    expect: reproduced
    value: 0.9405
  - claim: The coefficients are universal (overall AAD of fluids that are left out of the fit, %)
    published: 0.98
    test: at-most
    computed: SELECT "left out" FROM left_out.rows WHERE fluid = 'all'
    tolerance: 5%
    because: as for the overall AAD.
    note: Without the near-critical states. The paper tests its equation only on the fluids that it was fitted to.
    expect: differs
    value: 1.229
