format: 1
title: Carbon dioxide + cyclohexane, with GEOS, SRK and Peng-Robinson
citation: Crisciu, Sima, Deaconu, Chirila, Deaconu, Secuianu and Feroiu, Rev. Chim. (Bucharest) 67 (10), 2016

findings:
  - >-
    With Table 1's parameters all four models are type II, searched down to 91 K. The paper gives type I for GEOS, but its
    liquid splits below 260 K. Searched only down to 280 K, where cyclohexane freezes, the paper's three types come out:
    GEOS shows no split, while the liquid-liquid critical lines of PR and SRK pass 280 K at high pressure.
  - The four critical pressure maxima lie between 15.32 and 15.50 MPa, and GEOS has the lowest, as the paper implies.
  - >-
    The semi-predictive fit recovers Peng-Robinson's parameters from its own critical curve. For the other models it matches
    that curve's maximum with parameters unlike Table 1's, since a maximum and a limit on the UCEP do not fix two parameters.
    For SRK the limit, 273.15 K, is what stops the fit.
  - >-
    On the 84 measured points that are available (they need the literature folder), the four models correlate an isotherm
    equally well, but do not agree on the phase behaviour. Huron-Vidal fitted at 293 K is type IV, with a three-phase line
    near 335 K; fitted at 392 K it is type I down to 91 K.
errata:
  - GEOS needs Zc, which the paper leaves out. Used here are 0.274 for carbon dioxide and 0.273 for cyclohexane.
  - The UNIQUAC areas are left out too. Used here are 1.292 and 3.24.
  - >-
    None of the 348 points, and no critical point, is printed. The claims that rest on them say no-data, and the fits to the
    critical curve use that of the printed Peng-Robinson set, so they are model-derived.

components:
  carbon dioxide: {Tc_K: 304.21, Pc_MPa: 7.383, omega: 0.22362, Zc: 0.274, source: "Tc, Pc and omega from Table 2 of the paper"}
  cyclohexane: {Tc_K: 553.80, Pc_MPa: 4.080, omega: 0.20805, Zc: 0.273, source: "Tc, Pc and omega from Table 2 of the paper"}

data:
  saturation:
    generate:
      property: saturation
      fluids: [carbon dioxide, cyclohexane]
      Tr: {to: 0.99, count: 25}
  pr_critical:
    query: >-
      SELECT T_calc_K AS T_K, P_calc_MPa AS P_MPa, x1, 'critical' AS point FROM pr_curve.points
      UNION ALL SELECT maximum_T_K, maximum_P_MPa, maximum_x1, 'critical' FROM published.summary WHERE model = 'PR'
      ORDER BY x1
    kind: model
    citation: The critical curve of Peng-Robinson with Table 1's parameters. It stands in for the measured one.
  vle:
    literature: vle/co2_cyclohexane.csv
    dois: [10.1016/j.jct.2015.07.018, 10.1021/je101342q, 10.1021/je800109s]
    read: {components: [carbon dioxide, cyclohexane]}
    kind: measured
    citation: >-
      Bubble points from what appear to be the paper's references 16, 10 and 5, by way of NIST's ThermoML archive; each
      row has its DOI.

models:
  pure_geos: {eos: geos, fluids: [carbon dioxide, cyclohexane]}
  pure_printed:
    eos: geos
    fluids: [{name: carbon dioxide, alpha_c: 7.0517, m: 0.3146}, {name: cyclohexane, alpha_c: 7.0100, m: 0.3228}]

  # With every binary parameter at zero, which is where each fit starts.
  geos:
    eos: geos
    components: [{name: carbon dioxide, alpha_c: 7.0517, m: 0.3146}, {name: cyclohexane, alpha_c: 7.0100, m: 0.3228}]
  pr: {eos: pr, components: [carbon dioxide, cyclohexane]}
  srk: {like: pr, eos: srk}
  hv:
    eos: srk
    mixing: huron-vidal
    activity: uniquac-residual
    components: [{name: carbon dioxide, q: 1.292}, {name: cyclohexane, q: 3.24}]

  geos_printed: {like: geos, parameters: {k12: 0.1205, l12: 0.0050}}
  pr_printed: {like: pr, parameters: {k12: 0.1251, l12: -0.0276}}
  srk_printed: {like: srk, parameters: {k12: 0.1205, l12: -0.0250}}
  hv_printed: {like: hv, parameters: {u12: 119.4, u21: 45.6}}

fits:
  geos_constants:
    model: pure_geos
    data: saturation
    free: [m, alpha_c]
    weights: {rho_vap: 0, h_vap: 0}
    note: Vapour pressure and liquid density, from the triple point to 0.99 Tc.

  # The paper sets no limit for the UCEP; this one is the lowest temperature of its data. Points on the curve have a
  # hundredth of their usual weight, so that they only choose among the sets that match the maximum.
  geos_semi:
    model: geos
    data: pr_critical
    free: [k12, l12]
    pressure_maximum: data
    ucep_below_K: 273.15
    weights: {T: 1, P: 0.01}
    data_checks: false
  pr_semi:
    model: pr
    data: pr_critical
    free: [k12, l12]
    pressure_maximum: data
    ucep_below_K: 273.15
    weights: {T: 1, P: 0.01}
    data_checks: false
  srk_semi:
    model: srk
    data: pr_critical
    free: [k12, l12]
    pressure_maximum: data
    ucep_below_K: 273.15
    weights: {T: 1, P: 0.01}
    data_checks: false
  hv_semi:
    model: hv
    data: pr_critical
    free: [u12, u21]
    pressure_maximum: data
    ucep_below_K: 273.15
    weights: {T: 1, P: 0.01}
    data_checks: false

  # The data are the same four times over, so one fit checks them.
  geos_each: {model: geos, data: vle, free: [k12, l12], by: isotherm, data_checks: false}
  pr_each: {model: pr, data: vle, free: [k12, l12], by: isotherm}
  srk_each: {model: srk, data: vle, free: [k12, l12], by: isotherm, data_checks: false}
  hv_each: {model: hv, data: vle, free: [u12, u21], by: isotherm, data_checks: false}

predictions:
  pure: {model: pure_printed, data: saturation}
  pr_curve: {model: pr_printed, calculate: critical, grid: {x1: {from: 0.05, to: 0.95, count: 19}}}
  predicted:
    model: {GEOS: geos_printed, PR: pr_printed, SRK: srk_printed, SRK/HV: hv_printed}
    data: vle

diagrams:
  published:
    model: {GEOS: geos_printed, PR: pr_printed, SRK: srk_printed, SRK/HV: hv_printed}
    critical: true
    isotherms_K: [273.15, 293.15, 313.15, 423.15]
  above_freezing:
    model: {GEOS: geos_printed, PR: pr_printed, SRK: srk_printed, SRK/HV: hv_printed}
    critical: true
    T_min_K: 280
  correlated:
    model: {GEOS: geos_each, PR: pr_each, SRK: srk_each, SRK/HV: hv_each}
    only: ["323.15 K, 10.1016/j.jct.2015.07.018", "353.15 K, 10.1016/j.jct.2015.07.018"]
    isotherms_K: [323.15, 353.15]

tables:
  table1:
    caption: >-
      The paper's Table 1 and the phase behaviour that it implies, beside the semi-predictive fits. Those match the critical
      curve of the printed Peng-Robinson set, so they are derived from a model and not from measurements. A type holds down
      to the lowest temperature searched, and no further.
    query: >-
      WITH refit AS (
        SELECT 'GEOS' AS model, * FROM geos_semi.estimates JOIN geos_semi.summary
        UNION ALL SELECT 'PR', * FROM pr_semi.estimates JOIN pr_semi.summary
        UNION ALL SELECT 'SRK', * FROM srk_semi.estimates JOIN srk_semi.summary
        UNION ALL SELECT 'SRK/HV', * FROM hv_semi.estimates JOIN hv_semi.summary),
      printed(model, first, second) AS
        (VALUES ('GEOS', 0.1205, 0.005), ('PR', 0.1251, -0.0276), ('SRK', 0.1205, -0.025), ('SRK/HV', 119.4, 45.6))
      SELECT model, 'printed' AS parameters, first AS "k₁₂ or u₁₂ / K", second AS "l₁₂ or u₂₁ / K", maximum_P_MPa AS "maximum P / MPa",
          maximum_T_K AS "at T / K", maximum_x1 AS "at x₁", ucep_T_K AS "UCEP / K", type, T_min_K AS "searched down to / K"
        FROM published.summary JOIN printed USING (model)
      UNION ALL SELECT model, 'printed, above freezing', first, second, maximum_P_MPa, maximum_T_K, maximum_x1, ucep_T_K, type, T_min_K
        FROM above_freezing.summary JOIN printed USING (model)
      UNION ALL SELECT model, 'semi-predictive', max(value) FILTER (WHERE parameter LIKE '_12' AND parameter != 'l12'),
          max(value) FILTER (WHERE parameter IN ('l12', 'u21')), maximum_P_MPa, maximum_T_K, maximum_x1, ucep_T_K, type, T_min_K
        FROM refit GROUP BY model
      ORDER BY 1, 2
    decimals: [null, null, 4, 4, 3, 1, 3, 2, null, 0]
  table2:
    caption: >-
      GEOS's constants, as printed and refitted to reference equations (the paper's Table 2), with the mean absolute
      deviations in vapour pressure and liquid density.
    query: >-
      WITH p AS (SELECT 'printed' AS "set", component AS compound, parameter AS name, value FROM pure.parameters
        UNION ALL SELECT 'printed', compound, quantity, AAD FROM pure.deviations
        UNION ALL SELECT 'refitted', fit, parameter, value FROM geos_constants.estimates
        UNION ALL SELECT 'refitted', compound, quantity, AAD FROM geos_constants.deviations)
      SELECT compound AS fluid, "set" AS constants, max(value) FILTER (WHERE name = 'alpha_c') AS "αc",
        max(value) FILTER (WHERE name = 'm') AS m, max(value) FILTER (WHERE name = 'P_MPa') AS "P / %",
        max(value) FILTER (WHERE name = 'rho_liq_mol_m3') AS "ρ / %"
      FROM p GROUP BY 1, 2
    decimals: [null, null, 4, 4, 2, 2]
  isotherms:
    caption: >-
      A fit to each isotherm of each source, and the phase behaviour that it implies. AADP is over the points that have a
      bubble pressure; the others lie beyond the model's critical composition, and still count in the fit. One point at
      313.5 K is far from its neighbours, and is not left out.
    query: >-
      WITH e AS (
        SELECT 'GEOS' AS model, * FROM geos_each.estimates JOIN geos_each.summary USING (fit)
        UNION ALL SELECT 'PR', * FROM pr_each.estimates JOIN pr_each.summary USING (fit)
        UNION ALL SELECT 'SRK', * FROM srk_each.estimates JOIN srk_each.summary USING (fit)
        UNION ALL SELECT 'SRK/HV', * FROM hv_each.estimates JOIN hv_each.summary USING (fit)),
      d AS (SELECT 'GEOS' AS model, * FROM geos_each.deviations UNION ALL SELECT 'PR', * FROM pr_each.deviations
        UNION ALL SELECT 'SRK', * FROM srk_each.deviations UNION ALL SELECT 'SRK/HV', * FROM hv_each.deviations)
      SELECT e.model AS model, d.T_K AS "T / K", d.source AS source, d.n AS points, d.failed AS "not calculated",
        max(value) FILTER (WHERE parameter IN ('k12', 'u12')) AS "k₁₂ or u₁₂ / K",
        max(value) FILTER (WHERE parameter IN ('l12', 'u21')) AS "l₁₂ or u₂₁ / K", d.AAD AS "AADP / %",
        p.AAD AS "AADP with Table 1 / %", type, T_min_K AS "searched down to / K", ucep_T_K AS "UCEP / K"
      FROM e JOIN d ON d.model = e.model AND fit = printf('%g K, %s', d.T_K, d.source) AND d.quantity = 'P_MPa'
        JOIN predicted.deviations AS p ON (p.model, p.T_K, p.source, p.quantity) = (d.model, d.T_K, d.source, d.quantity)
      GROUP BY 1, 2, 3
    decimals: [null, 2, null, 0, 0, 4, 4, 2, 2, null, 0, 1]

figures:
  figure6:
    caption: >-
      Critical lines of carbon dioxide (1) + cyclohexane (2) with Table 1's parameters (the paper's Figure 6), searched down
      to 91 K. Solid lines are vapour-liquid, dashed ones liquid-liquid, and symbols the upper critical end points. Dotted
      lines are the pure vapour pressures from Peng-Robinson.
    panels:
      - title: (a) The whole diagram
        x_range: [100, 570]
        y_range: [-0.4, 17]
        layers:
          - {style: line, query: "SELECT T_K, P_MPa, model, curve FROM published.curves WHERE kind = 'critical-vl'"}
          - {style: dashed, query: "SELECT T_K, P_MPa, model, curve FROM published.curves WHERE kind = 'critical-ll'"}
          - {style: points, query: "SELECT ucep_T_K, ucep_P_MPa, model FROM published.summary"}
          - {style: dotted, query: "SELECT T_K, P_MPa, NULL, curve FROM published.curves WHERE kind = 'vapour-pressure' AND model = 'PR'"}
      - title: (b) The pressure maximum
        x_range: [370, 460]
        y_range: [14, 15.7]
        layers:
          - {style: line, query: "SELECT T_K, P_MPa, model, curve FROM published.curves WHERE kind = 'critical-vl'"}
  figures7_9:
    caption: >-
      Isotherms predicted with Table 1's parameters (the paper's Figures 7 to 9). The paper's measured points are not
      available. Not shown: at 273.15 K the liquid of PR splits above 70 MPa and that of SRK above 130 MPa, and at 293.15 K
      that of PR above 185 MPa.
    panels:
      - title: "{panel} {T} K"
        each: [{panel: (a), T: 273.15}, {panel: (b), T: 293.15}, {panel: (c), T: 313.15}, {panel: (d), T: 423.15}]
        x: x1, y1
        x_range: [0, 1]
        y_range: [0, null]
        layers:
          - style: line
            query: >-
              WITH c AS (SELECT * FROM published.curves WHERE at = :T AND kind = 'vapour-liquid')
              SELECT x1, P_MPa, model, curve, 1 FROM c UNION ALL SELECT y1, P_MPa, model, curve, 2 FROM c
  figures1_7_8:
    caption: >-
      Measured bubble points. In (a) and (b) each model is fitted to the isotherm shown (the paper's Figure 1). In (c) and
      (d) the lines are predicted with Table 1's parameters (its Figures 7 and 8), and the points lie within 0.35 K of them.
    panels:
      - title: "{panel} {T} K, correlated"
        each: [{panel: (a), T: 323.15}, {panel: (b), T: 353.15}]
        x: x1, y1
        x_range: [0, 1]
        y_range: [0, null]
        layers:
          - style: line
            query: >-
              WITH c AS (SELECT *, substr(model, 1, instr(model, ':') - 1) AS name FROM correlated.curves
                WHERE at = :T AND instr(model, printf(': %g K', :T)))
              SELECT x1, P_MPa, name, curve, 1 FROM c UNION ALL SELECT y1, P_MPa, name, curve, 2 FROM c
          - {style: open, query: "SELECT x1, P_MPa, 'doi:' || source FROM vle.rows WHERE T_K = :T"}
      - title: "{panel} {T} K, predicted"
        each: [{panel: (c), T: 293.15}, {panel: (d), T: 313.15}]
        x: x1, y1
        x_range: [0, 1]
        y_range: [0, null]
        layers:
          - style: line
            query: >-
              WITH c AS (SELECT * FROM published.curves WHERE at = :T AND kind = 'vapour-liquid')
              SELECT x1, P_MPa, model, curve, 1 FROM c UNION ALL SELECT y1, P_MPa, model, curve, 2 FROM c
          - {style: open, query: "SELECT x1, P_MPa, 'doi:' || source FROM vle.rows WHERE abs(T_K - :T) < 0.5"}
  figure2:
    caption: >-
      Critical lines with the parameters of single isotherms, searched down to 91 K. (a) GEOS and SRK at two temperatures
      (the paper's Figure 2). (b) Huron-Vidal at the lowest and the highest: type IV, with a gap of 0.4 K near 335 K,
      and type I. Solid lines are vapour-liquid, and dashed ones liquid-liquid.
    panels:
      - title: (a) van der Waals mixing
        x_range: [190, 570]
        y_range: [0, 20]
        layers:
          - style: line
            query: >-
              SELECT T_K, P_MPa, 'GEOS, ' || substr(fit, 1, 8), curve FROM geos_each.diagram WHERE fit LIKE '%jct%' AND kind = 'critical-vl'
              UNION ALL SELECT T_K, P_MPa, 'SRK, ' || substr(fit, 1, 8), curve FROM srk_each.diagram WHERE fit LIKE '%jct%' AND kind = 'critical-vl'
          - style: dashed
            query: >-
              SELECT T_K, P_MPa, 'GEOS, ' || substr(fit, 1, 8), curve FROM geos_each.diagram WHERE fit LIKE '%jct%' AND kind = 'critical-ll'
              UNION ALL SELECT T_K, P_MPa, 'SRK, ' || substr(fit, 1, 8), curve FROM srk_each.diagram WHERE fit LIKE '%jct%' AND kind = 'critical-ll'
      - title: (b) Huron-Vidal mixing
        x_range: [190, 570]
        y_range: [0, 20]
        layers:
          - style: line
            query: >-
              SELECT T_K, P_MPa, 'SRK/HV, ' || substr(fit, 1, 5), curve FROM hv_each.diagram
              WHERE substr(fit, 1, 5) IN ('293 K', '392 K') AND kind = 'critical-vl'
          - style: dashed
            query: >-
              SELECT T_K, P_MPa, 'SRK/HV, ' || substr(fit, 1, 5), curve FROM hv_each.diagram
              WHERE substr(fit, 1, 5) IN ('293 K', '392 K') AND kind = 'critical-ll'
  figures5_10:
    caption: >-
      AADP of each isotherm of each source: (a) with its own fit, and (b) with Table 1's parameters (the paper's Figures 5
      and 10). The set at 313.5 K holds an outlier.
    panels:
      - title: (a) Correlated
        x: T_K
        y_log: true
        y_range: [0.2, 50]
        layers:
          - {style: open, query: 'SELECT "T / K", "AADP / %", model FROM isotherms.rows'}
      - title: (b) Predicted
        x: T_K
        y: AADP / %
        y_log: true
        y_range: [0.2, 50]
        layers:
          - {style: open, query: 'SELECT "T / K", "AADP with Table 1 / %", model FROM isotherms.rows'}

claims:
  # Constants
  - claim: "Eqs. 14 and 15: {name} of SRK"
    computed: >-
      WITH RECURSIVE s(k, B) AS (VALUES (0, 0.25) UNION ALL SELECT k + 1, 0.25 - pow((1 - 3 * B) / (1 - B), 2) / 36 FROM s WHERE k < 30)
      SELECT CASE :name WHEN 'B' THEN B WHEN 'Ωa' THEN pow(1 - B, 3) ELSE 1.0 / 3 - B END FROM s WHERE k = 30
    because: half of the last printed digit.
    each:
      - {with: {name: B}, published: 0.2467, tolerance: 0.00005, expect: reproduced, value: 0.2467}
      - {with: {name: Ωa}, published: 0.42748, tolerance: 0.000005, expect: reproduced, value: 0.4275}
      - {with: {name: Ωb}, published: 0.08664, tolerance: 0.000005, expect: reproduced, value: 0.08664}
  - claim: "Table 2: {name} of {fluid}"
    computed: SELECT value FROM geos_constants.estimates WHERE fit = :fluid AND parameter = :name
    tolerance: 2%
    because: the paper gives neither its saturation data nor Zc, so no digit can be expected to match.
    note: >-
      Refitted to reference equations. Where it differs: GEOS misses these data by 1 to 3 %, so its best constants depend
      on the range and the weights, which the paper does not give.
    each:
      - {with: {name: alpha_c, fluid: carbon dioxide}, published: 7.0517, expect: reproduced, value: 7.091}
      - {with: {name: m, fluid: carbon dioxide}, published: 0.3146, expect: differs, value: 0.299}
      - {with: {name: alpha_c, fluid: cyclohexane}, published: 7.0100, expect: reproduced, value: 7.095}
      - {with: {name: m, fluid: cyclohexane}, published: 0.3228, expect: differs, value: 0.3355}

  # The semi-predictive parameters
  - claim: Table 1's parameters follow from the measured critical pressure maximum
    published: "yes"
    note: The paper prints none of its critical points. The next claims use its Peng-Robinson curve in their place.
    expect: no-data
  - claim: "Table 1: {name} of PR, from its own critical curve"
    computed: SELECT value FROM pr_semi.estimates WHERE parameter = :name
    tolerance: 0.00005
    because: half of the last printed digit.
    note: Model-derived, and started from zero. This tests the method, not the paper's data.
    each:
      - {with: {name: k12}, published: 0.1251, expect: reproduced, value: 0.1251}
      - {with: {name: l12}, published: -0.0276, expect: reproduced, value: -0.0276}
  - claim: "Table 1: {name} of {model}, from the PR critical curve"
    computed: >-
      SELECT value FROM (SELECT 'GEOS' AS model, * FROM geos_semi.estimates UNION ALL SELECT 'SRK', * FROM srk_semi.estimates
        UNION ALL SELECT 'SRK/HV', * FROM hv_semi.estimates) WHERE model = :model AND parameter = :name
    tolerance: 0.00005
    because: half of the last printed digit.
    note: >-
      Model-derived. The paper's two conditions, a maximum and a low UCEP, leave a line of solutions. This fit picks the one
      nearest to the PR curve and to the place of its maximum, and the paper does not say how it picked.
    each:
      - {with: {model: GEOS, name: k12}, published: 0.1205, expect: differs, value: 0.09386}
      - {with: {model: GEOS, name: l12}, published: 0.0050, expect: differs, value: 0.03872}
      - {with: {model: SRK, name: k12}, published: 0.1205, expect: differs, value: 0.1358}
      - {with: {model: SRK, name: l12}, published: -0.0250, expect: differs, value: -0.04922}
      - {with: {model: SRK/HV, name: u12}, published: 119.4, tolerance: 0.05, drift: 0.5, expect: differs, value: 29.6}
      - {with: {model: SRK/HV, name: u21}, published: 45.6, tolerance: 0.05, drift: 0.5, expect: differs, value: 177.2}

  # Phase behaviour with Table 1
  - claim: Type of {model} with Table 1, searched down to 91 K
    computed: SELECT type FROM published.summary WHERE model = :model AND round(T_min_K) = 91
    each:
      - {with: {model: PR}, published: II, expect: reproduced, value: II}
      - {with: {model: SRK}, published: II, expect: reproduced, value: II}
      - with: {model: GEOS}
        published: I
        note: >-
          Its liquid splits below an end point at 260.2 K and 2.20 MPa, which is warmer than those of PR and SRK. That is
          under cyclohexane's freezing point, 280 K, and a search that stops there finds type I.
        expect: differs
        value: II
  - claim: Type of {model} with Table 1, searched down to 280 K only
    computed: SELECT type FROM above_freezing.summary WHERE model = :model
    note: >-
      The paper does not say how low it searched. No end point lies in this range, but the liquid-liquid critical lines of PR
      and SRK enter it at high pressure.
    expect: reproduced
    each:
      - {with: {model: GEOS}, published: I, value: I}
      - {with: {model: PR}, published: II, value: II}
      - {with: {model: SRK}, published: II, value: II}
  - claim: The UCEP of {model} with Table 1 is at a low temperature, K
    published: 273.15
    test: at-most
    computed: SELECT ucep_T_K FROM published.summary WHERE model = :model
    note: The paper gives no number. The bound is the lowest temperature of its data.
    each:
      - {with: {model: PR}, expect: reproduced, value: 257.6}
      - {with: {model: SRK}, expect: reproduced, value: 245.5}
      - {with: {model: SRK/HV}, expect: reproduced, value: 126.5}
  - claim: The model with the lowest critical pressure maximum
    published: GEOS
    computed: SELECT model FROM published.summary ORDER BY maximum_P_MPa LIMIT 1
    note: It follows from the paper's statement that GEOS is nearest to the measured maximum and the others are above it.
    expect: reproduced
    value: GEOS
  - claim: All four sets represent one pressure maximum (highest over lowest, %)
    published: 2
    test: at-most
    computed: SELECT 100 * (max(maximum_P_MPa) / min(maximum_P_MPa) - 1) FROM published.summary
    note: The paper gives no number. The bound is the one that it uses for a good correlation of pressures.
    expect: reproduced
    value: 1.155
  - note: It needs the measured critical points, which the paper does not print.
    expect: no-data
    each:
      - {claim: The model nearest to the measured pressure maximum, published: GEOS}
      - {claim: "PR, SRK and SRK/HV overestimate the measured pressure maximum", published: "yes"}
      - {claim: "PR, SRK and SRK/HV are better than GEOS for the temperature of the maximum", published: "yes"}

  # What needs the paper's own collection of data
  - note: It needs the paper's 348 points, none of which is printed. Claims on 84 of them follow where they can.
    expect: no-data
    each:
      - {claim: Data sets correlated, published: 47}
      - {claim: Points correlated, published: 348}
      - {claim: "Mean AADP of the correlations, without reference 4, %", published: 1.2, test: at-most}
      - {claim: "Median AADP of the correlations, %", published: 1.0, test: at-most}
      - {claim: "Figure 5: share of the correlations with AADP below 2 %, in %", published: 50, test: at-least}
      - {claim: "Figure 1: all models correlate the dew points well", published: "yes"}
  - note: It needs the measurements of the paper's reference 4, which are not available.
    expect: no-data
    each:
      - {claim: "AADP of SRK for the data of reference 4, %", published: 10, test: at-least}
      - {claim: "Figure 3: type from a fit to the data of reference 4", published: III}
      - {claim: "Figure 4: the fit to reference 4 gives a false liquid-liquid split", published: "yes"}
  - claim: "Figure 9: the best predictions at 423.15 K, in order"
    published: GEOS, PR, SRK
    note: It needs the measurements of the paper's reference 12, which are not available.
    expect: no-data

  # The 84 points that are available
  - claim: "On 84 points: mean AADP of the correlations by {model}, %"
    published: 1.2
    test: at-most
    computed: SELECT avg("AADP / %") FROM isotherms.rows WHERE model = :model
    note: >-
      Over 10 of the 47 sets. The set at 313.5 K holds an outlier and has an AADP of 14 %; the other nine average 1.3 %.
    each:
      - {with: {model: GEOS}, expect: differs, value: 2.552}
      - {with: {model: PR}, expect: differs, value: 2.572}
      - {with: {model: SRK}, expect: differs, value: 2.576}
      - {with: {model: SRK/HV}, expect: differs, value: 2.589}
  - claim: "On 84 points: median AADP of the correlations, %"
    published: 1.0
    test: at-most
    computed: SELECT median("AADP / %") FROM isotherms.rows
    note: >-
      Over 10 of the 47 sets. All four models leave nearly the same deviation on each, which points to the scatter of these
      sets and not to the models.
    expect: differs
    value: 1.416
  - claim: "On 84 points: share of the correlations with AADP below 2 %, in %"
    published: 50
    test: at-least
    computed: SELECT 100 * avg("AADP / %" < 2) FROM isotherms.rows
    expect: reproduced
    value: 80
  - claim: "On 84 points: the models correlate alike (range of their mean AADP, percentage points)"
    published: 0.5
    test: at-most
    computed: SELECT max(mean) - min(mean) FROM (SELECT avg("AADP / %") AS mean FROM isotherms.rows GROUP BY model)
    note: The paper gives no number. The bound is half of its typical AADP.
    drift: 0.005
    expect: reproduced
    value: 0.03641
  - claim: "On 84 points: prediction is worse than correlation (least ratio of a model's mean AADP)"
    published: 1
    test: at-least
    computed: >-
      SELECT min(ratio) FROM (SELECT avg("AADP with Table 1 / %") / avg("AADP / %") AS ratio FROM isotherms.rows GROUP BY model)
    expect: reproduced
    value: 1.945
  - claim: "On 84 points: the worst predictions at 293 and 313 K (Figures 7 and 8)"
    published: SRK/HV
    computed: >-
      SELECT model FROM isotherms.rows WHERE round("T / K" / 10) IN (29, 31) GROUP BY model
      ORDER BY avg("AADP with Table 1 / %") DESC LIMIT 1
    expect: reproduced
    value: SRK/HV
  - claim: "On 84 points: fits to single isotherms imply more than one type (number of types, searched down to 91 K)"
    published: 2
    test: at-least
    computed: SELECT count(DISTINCT type) FROM isotherms.rows WHERE type != 'undetermined'
    note: Huron-Vidal gives type IV at 293 K, type I at 392 K and type II between. The other models always give type II.
    expect: reproduced
    value: 3
  - claim: "Figure 1: the model with the lowest critical pressure at {T} K"
    published: GEOS
    computed: >-
      SELECT substr(model, 1, instr(model, ':') - 1) FROM correlated.curves WHERE at = :T AND instr(model, printf(': %g K', :T))
      GROUP BY model ORDER BY max(P_MPa) LIMIT 1
    note: Fitted to the bubble points alone.
    each:
      - {with: {T: 323.15}, expect: reproduced, value: GEOS}
      - {with: {T: 353.15}, expect: reproduced, value: GEOS}
  - claim: "Figure 2: type of {model} fitted at {T} K, searched down to 91 K"
    computed: SELECT type FROM isotherms.rows WHERE model = :model AND "T / K" = :T AND round("searched down to / K") = 91
    each:
      - {with: {model: SRK, T: 323.15}, published: II, expect: reproduced, value: II}
      - {with: {model: SRK, T: 353.15}, published: II, expect: reproduced, value: II}
      - {with: {model: GEOS, T: 323.15}, published: I, note: "Its liquid splits below 236 K, close to SRK's 232 K.", expect: differs, value: II}
      - {with: {model: GEOS, T: 353.15}, published: I, note: "Its liquid splits below 218 K, close to SRK's 219 K.", expect: differs, value: II}
