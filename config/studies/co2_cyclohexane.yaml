format: 1
title: Carbon dioxide + cyclohexane, with GEOS, SRK and Peng-Robinson
citation: Crisciu, Sima, Deaconu, Chirila, Deaconu, Secuianu and Feroiu, Rev. Chim. (Bucharest) 67 (10), 2016

summary:
  text: >-
    With the paper's parameters, Peng-Robinson and SRK give the type II behaviour that it reports, and GEOS has the lowest
    critical pressure maximum. But GEOS is type II as well, where the paper says type I: its liquid splits below 260 K.
    The paper prints none of its measurements, so its agreement with them can be checked only in part.
  see: [table1, geos_type]
cover: figure6
findings:
  - text: >-
      With Table 1's parameters all four models are type II. The end point of GEOS, at 260 K, is warmer than those that the
      paper reports for PR and SRK, and it stays between 259 and 261 K when Zc, which the paper leaves out, moves by a tenth.
    see: [table1, geos_type]
  - text: The four critical pressure maxima lie between 15.32 and 15.50 MPa, and GEOS has the lowest, as the paper implies.
    see: [table1, lowest_maximum]
  - text: >-
      A pressure maximum and a low end point do not fix two parameters. Fitted here to the maximum of Peng-Robinson's curve,
      GEOS gets k12 = 0.094 and l12 = 0.039, far from Table 1's 0.1205 and 0.005, while its maximum moves only from 15.32 to 15.50 MPa.
    see: table1
  - text: Raising SRK's k12 from 0.1205 to 0.18 turns type II into type III, with a false liquid-liquid split.
    see: [k12_and_type, figures3_4]
  - text: >-
      On the 84 measured points that are available, the four models correlate an isotherm equally well, but do not agree on
      the phase behaviour. Huron-Vidal fitted at 293 K is type IV, and fitted at 392 K type I. Each of those is one isotherm of one source.
    see: [correlations, alike, isotherms]
  - text: >-
      The four correlations also agree on the vapour: their y₁ are within 0.6 mol % of Peng-Robinson's on average. Whether
      they agree with measured dew points cannot be tested.
    see: vapour
  - text: >-
      The paper puts the poor predictions of Huron-Vidal down to its constant energies. On the available points Eq. 21 hardly
      helps: an isotherm that is left out is predicted to 8.1 % with it, and to 8.2 % without.
    see: huron_vidal
errata:
  - GEOS needs Zc, which the paper leaves out. Used here are 0.274 for carbon dioxide and 0.273 for cyclohexane.
  - The UNIQUAC areas are left out too. Used here are 1.292 and 3.24.
  - >-
    None of the 348 points, and no critical point, is printed. The fits to the critical curve use that of the printed
    Peng-Robinson set, so they are model-derived.
  - Equation 23 defines AADY, but the paper gives no value of it. Its Table 1 has no temperature terms for Equation 21.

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

  # Zc is the one constant of GEOS that the paper leaves out. These sets move each fluid's by a tenth.
  geos_low_Zc: {like: geos_printed, each: {Zc: 0.246}}
  geos_high_Zc: {like: geos_printed, each: {Zc: 0.301}}
  geos_apart_Zc: {like: geos_printed, parameters: {"Zc[1]": 0.246, "Zc[2]": 0.301}}

  # The paper's fit to its reference 4 is not printed. These values of k12 are ours, and only show the same effect.
  srk_higher: {like: srk_printed, parameters: {k12: 0.15}}
  srk_highest: {like: srk_printed, parameters: {k12: 0.18}}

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

  hv_constant: {model: hv_printed, data: vle, free: [u12, u21], data_checks: false, note: One pair for all isotherms.}
  hv_thermal:
    model: hv_constant
    data: vle
    free: [u12, u21, u12_invT, u21_invT]
    data_checks: false
    note: "The paper's Eq. 21, u = u0 + u1/T, on all isotherms."

comparisons:
  temperature_dependence:
    fits: {constant: hv_constant, u0 + u1/T: hv_thermal}
    hold_out: isotherm

predictions:
  pure: {model: pure_printed, data: saturation}
  pr_curve: {model: pr_printed, calculate: critical, grid: {x1: {from: 0.05, to: 0.95, count: 19}}}
  crest:
    model: {GEOS: geos_printed, PR: pr_printed, SRK: srk_printed, SRK/HV: hv_printed}
    calculate: critical
    grid: {x1: {from: 0.5, to: 0.88, count: 77}}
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
  other_Zc:
    model: {both lower: geos_low_Zc, both higher: geos_high_Zc, "CO₂'s lower, cyclohexane's higher": geos_apart_Zc}
    critical: true
  larger_k12:
    model: {k₁₂ = 0.1205: srk_printed, k₁₂ = 0.15: srk_higher, k₁₂ = 0.18: srk_highest}
    critical: true
    isotherms_K: [293.15]
  correlated:
    model: {GEOS: geos_each, PR: pr_each, SRK: srk_each, SRK/HV: hv_each}
    only: ["323.15 K, 10.1016/j.jct.2015.07.018", "353.15 K, 10.1016/j.jct.2015.07.018"]
    isotherms_K: [323.15, 353.15]

tables:
  table1:
    caption: >-
      The paper's Table 1 and the phase behaviour that it implies, beside the semi-predictive fits. Those match the critical
      curve of the printed Peng-Robinson set, so they are derived from a model and not from measurements. A type holds down
      to the lowest temperature searched, and no further. Cyclohexane freezes at 280 K.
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
  correlations:
    caption: >-
      The table of isotherms in brief: the mean and median AADP, in %, over the ten sets. The set at 313.5 K holds an outlier.
    query: >-
      SELECT model, count(*) AS sets, sum(points + "not calculated") AS points, avg("AADP / %") AS mean, median("AADP / %") AS median,
        avg("AADP / %") FILTER (WHERE "T / K" != 313.5) AS "mean without 313.5 K", avg("AADP with Table 1 / %") AS "mean with Table 1"
      FROM isotherms.rows GROUP BY model
    decimals: [null, 0, 0, 2, 2, 2, 2]
  vapour:
    caption: >-
      The models' part of AADY (the paper's Eq. 23). No measured vapour composition is available, so each correlation's y₁
      is compared with that of Peng-Robinson, at the measured bubble points: 100 times the size of the difference.
    query: >-
      WITH y AS (SELECT 'GEOS' AS model, line, y1_calc FROM geos_each.points UNION ALL SELECT 'SRK', line, y1_calc FROM srk_each.points
        UNION ALL SELECT 'SRK/HV', line, y1_calc FROM hv_each.points)
      SELECT model, count(y.y1_calc - pr.y1_calc) AS points, avg(100 * abs(y.y1_calc - pr.y1_calc)) AS mean,
        max(100 * abs(y.y1_calc - pr.y1_calc)) AS largest
      FROM y JOIN pr_each.points AS pr USING (line) GROUP BY model
    decimals: [null, 0, 2, 2]
  huron_vidal:
    caption: >-
      SRK with Huron-Vidal mixing, fitted to all isotherms at once with constant energies and with the paper's Eq. 21. The
      mean deviations in pressure are of the fitted points, and of each isotherm while it is left out. A point that has no
      bubble pressure counts as 100 %.
    query: >-
      WITH e AS (SELECT 'constant' AS model, parameter, value, type FROM hv_constant.estimates JOIN hv_constant.summary
        UNION ALL SELECT 'u0 + u1/T', parameter, value, type FROM hv_thermal.estimates JOIN hv_thermal.summary)
      SELECT model AS u, max(value) FILTER (WHERE parameter = 'u12') AS "u⁰₁₂ / K",
        max(value) FILTER (WHERE parameter = 'u12_invT') AS "u¹₁₂ / K²", max(value) FILTER (WHERE parameter = 'u21') AS "u⁰₂₁ / K",
        max(value) FILTER (WHERE parameter = 'u21_invT') AS "u¹₂₁ / K²", fitted_error AS "fitted / %",
        held_out_error AS "held out / %", type
      FROM e JOIN temperature_dependence.ranking USING (model) GROUP BY model
    decimals: [null, 1, 0, 1, 0, 2, 2, null]
  geos_type:
    caption: >-
      The phase behaviour of GEOS with Table 1's parameters, when Zc, which the paper leaves out, is moved by a tenth, to 0.246
      or 0.301.
    query: >-
      SELECT 'as used here' AS Zc, type, ucep_T_K AS "UCEP / K", maximum_P_MPa AS "maximum P / MPa" FROM published.summary WHERE model = 'GEOS'
      UNION ALL SELECT model, type, ucep_T_K, maximum_P_MPa FROM other_Zc.summary
    decimals: [null, null, 1, 2]
  k12_and_type:
    caption: The phase behaviour of SRK with Table 1's l₁₂, as k₁₂ rises from the printed value. The larger values are ours.
    query: SELECT model AS SRK, type, ucep_T_K AS "UCEP / K" FROM larger_k12.summary
    decimals: [null, null, 1]

figures:
  figure6:
    caption: >-
      Critical lines of carbon dioxide (1) + cyclohexane (2) with Table 1's parameters (the paper's Figure 6), searched down
      to 91 K. The pure vapour pressures are from Peng-Robinson. The measured critical points are not available.
    panels:
      - title: (a) The whole diagram
        x_range: [100, 570]
        y_range: [-0.4, 17]
        layers:
          - style: line
            note: vapour-liquid critical line
            query: SELECT T_K, P_MPa, model, curve FROM published.curves WHERE kind = 'critical-vl'
          - style: dashed
            note: liquid-liquid critical line
            query: SELECT T_K, P_MPa, model, curve FROM published.curves WHERE kind = 'critical-ll'
          - {style: points, note: upper critical end point, query: "SELECT ucep_T_K, ucep_P_MPa, model FROM published.summary"}
          - style: dotted
            note: vapour pressure
            query: SELECT T_K, P_MPa, NULL, curve FROM published.curves WHERE kind = 'vapour-pressure' AND model = 'PR'
      - title: (b) The pressure maximum
        x_range: [370, 460]
        y_range: [14, 15.7]
        layers:
          - {style: line, query: "SELECT T_calc_K AS T_K, P_calc_MPa AS P_MPa, model FROM crest.points"}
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
      Measured bubble points, with the calculated bubble and dew curves. No measured dew point is available. In (a) and (b) each model is fitted to the isotherm shown (the paper's Figure 1). In (c) and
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
      and type I.
    panels:
      - title: (a) van der Waals mixing
        x_range: [190, 570]
        y_range: [0, 20]
        layers:
          - style: line
            note: vapour-liquid
            query: >-
              SELECT T_K, P_MPa, 'GEOS, ' || substr(fit, 1, 8), curve FROM geos_each.diagram WHERE fit LIKE '%jct%' AND kind = 'critical-vl'
              UNION ALL SELECT T_K, P_MPa, 'SRK, ' || substr(fit, 1, 8), curve FROM srk_each.diagram WHERE fit LIKE '%jct%' AND kind = 'critical-vl'
          - style: dashed
            note: liquid-liquid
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
  figures3_4:
    caption: >-
      What too large a k₁₂ does to SRK: (a) the critical line breaks, and (b) a false liquid-liquid split appears (the
      paper's Figures 3 and 4). The paper shows this with a fit to its reference 4, whose data and parameters are not
      available. So the two larger values of k₁₂, and the temperature of (b), are ours. Only stable states are drawn.
    panels:
      - title: (a) Critical lines
        x_range: [220, 570]
        y_range: [0, 30]
        layers:
          - style: line
            note: vapour-liquid
            query: SELECT T_K, P_MPa, model, curve FROM larger_k12.curves WHERE kind = 'critical-vl'
          - style: dashed
            note: liquid-liquid
            query: SELECT T_K, P_MPa, model, curve FROM larger_k12.curves WHERE kind = 'critical-ll'
          - style: dotted
            note: three phases
            query: SELECT T_K, P_MPa, model, curve FROM larger_k12.curves WHERE kind = 'three-phase' AND diagram = 'critical'
      - title: (b) 293.15 K
        x: x1, y1
        x_range: [0, 1.01]
        y_range: [0, 9]
        layers:
          - style: line
            query: >-
              WITH c AS (SELECT * FROM larger_k12.curves WHERE kind = 'vapour-liquid')
              SELECT x1, P_MPa, model, curve, 1 FROM c UNION ALL SELECT y1, P_MPa, model, curve, 2 FROM c
          - style: dashed
            query: >-
              WITH c AS (SELECT * FROM larger_k12.curves WHERE kind = 'liquid-liquid')
              SELECT x1, P_MPa, model, curve, 1 FROM c UNION ALL SELECT y1, P_MPa, model, curve, 2 FROM c
          - style: dotted
            query: SELECT x1, P_MPa, model, curve FROM larger_k12.curves WHERE kind = 'three-phase' AND diagram = 'isotherm'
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
  # Constants and parameters
  - claim: "Table 2: GEOS's m and αc fit the saturation curves (largest gap to a refit, %)"
    published: 0
    computed: >-
      SELECT max(100 * abs(e.value / p.value - 1)) FROM geos_constants.estimates AS e
        JOIN pure.parameters AS p ON p.component = e.fit AND p.parameter = e.parameter
    tolerance: 0.02
    because: half of the last printed digit.
    note: The paper gives neither its saturation data, nor its weights, nor Zc. The refit is to reference equations.
    cause: inputs
    see: table2
    expect: differs
    value: 4.955
  - claim: Table 1's parameters follow from the measured critical pressure maximum
    published: "yes"
    note: The paper prints none of its critical points.
    expect: no-data

  # Phase behaviour with Table 1
  - claim: Type of {model} with Table 1, searched down to 91 K
    computed: SELECT type FROM published.summary WHERE model = :model AND round(T_min_K) = 91
    each:
      - {with: {model: PR}, published: II, expect: reproduced, value: II}
      - {with: {model: SRK}, published: II, expect: reproduced, value: II}
      - with: {model: GEOS}
        published: I
        note: >-
          Its liquid splits below an end point at 260 K, whatever Zc is taken. That is warmer than the end points of PR and
          SRK, at 258 and 246 K, which the paper does report.
        cause: paper
        see: [table1, geos_type]
        expect: differs
        value: II
  - claim: The UCEP of {model} with Table 1 is at a low temperature, K
    published: 273.15
    test: at-most
    computed: SELECT ucep_T_K FROM published.summary WHERE model = :model
    note: The paper gives no number. The bound is the lowest temperature of its data.
    each:
      - {with: {model: PR}, expect: reproduced, value: 257.6}
      - {with: {model: SRK}, expect: reproduced, value: 245.5}
  - claim: The model with the lowest critical pressure maximum
    id: lowest_maximum
    published: GEOS
    computed: SELECT model FROM published.summary ORDER BY maximum_P_MPa LIMIT 1
    note: It follows from the paper's statement that GEOS is nearest to the measured maximum and the others are above it.
    expect: reproduced
    value: GEOS
  - note: It needs the measured critical points, which the paper does not print.
    expect: no-data
    each:
      - {claim: The model nearest to the measured pressure maximum, published: GEOS}
      - {claim: "PR, SRK and SRK/HV are better than GEOS for the temperature of the maximum", published: "yes"}

  # What needs other measurements of the paper's collection
  - claim: "Figure 1 and Eq. 23: all models correlate the dew points well"
    published: "yes"
    note: No measured vapour composition is available, and the paper prints no AADY.
    expect: no-data
  - note: It needs the measurements of the paper's reference 4, which are not available.
    expect: no-data
    each:
      - {claim: "AADP of SRK for the data of reference 4, %", published: 10, test: at-least}
      - {claim: "Figures 3 and 4: type from a fit to the data of reference 4, with a false liquid-liquid split", published: III}
  - claim: "Figure 9: the best predictions at 423.15 K, in order"
    published: GEOS, PR, SRK
    note: It needs the measurements of the paper's reference 12, which are not available.
    expect: no-data

  # The 84 points that are available, of the paper's 348
  - claim: "On 84 of the 348 points: mean AADP of the correlations, %"
    published: 1.2
    test: at-most
    computed: SELECT avg("AADP / %") FROM isotherms.rows
    note: These are ten of the paper's sets. The one at 313.5 K holds an outlier, and the other nine average 1.3 %.
    cause: inputs
    see: correlations
    expect: differs
    value: 2.572
  - claim: "On 84 of the 348 points: median AADP of the correlations, %"
    published: 1.0
    test: at-most
    computed: SELECT median("AADP / %") FROM isotherms.rows
    note: These are ten of the paper's sets, and half of them come from one source.
    cause: inputs
    see: isotherms
    expect: differs
    value: 1.416
  - claim: "On 84 of the 348 points: share of the correlations with AADP below 2 %, in % (Figure 5)"
    published: 50
    test: at-least
    computed: SELECT 100 * avg("AADP / %" < 2) FROM isotherms.rows
    note: The paper says "most".
    expect: reproduced
    value: 80
  - claim: "On 84 of the 348 points: the models correlate alike (largest paired t between the AADP of two)"
    id: alike
    published: 2.26
    test: at-most
    computed: >-
      WITH d AS (SELECT a.model AS one, b.model AS other, a."AADP / %" - b."AADP / %" AS gap
        FROM isotherms.rows AS a JOIN isotherms.rows AS b USING ("T / K", source) WHERE a.model < b.model)
      SELECT max(t) FROM (SELECT abs(avg(gap)) * sqrt((count(*) - 1) / (avg(gap * gap) - avg(gap) * avg(gap))) AS t
        FROM d GROUP BY one, other)
    note: The paper gives no number. The bound is Student's t at 95 % for ten sets.
    drift: 0.05
    expect: reproduced
    value: 1.129
  - claim: "On 84 of the 348 points: the worst predictions at 293 and 313 K (Figures 7 and 8)"
    published: SRK/HV
    computed: >-
      SELECT model FROM isotherms.rows WHERE round("T / K" / 10) IN (29, 31) GROUP BY model
      ORDER BY avg("AADP with Table 1 / %") DESC LIMIT 1
    expect: reproduced
    value: SRK/HV
  - claim: "On 84 of the 348 points: fits to single isotherms imply more than one type (how many, searched down to 91 K)"
    published: 2
    test: at-least
    computed: SELECT count(DISTINCT type) FROM isotherms.rows WHERE type != 'undetermined'
    note: Huron-Vidal gives type IV at 293 K, type I at 392 K and type II between. The other models always give type II.
    see: isotherms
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
  - claim: "Figure 2: type of {model} fitted at 323.15 and at 353.15 K, searched down to 91 K"
    computed: >-
      SELECT group_concat(DISTINCT type) FROM isotherms.rows
      WHERE model = :model AND "T / K" IN (323.15, 353.15) AND round("searched down to / K") = 91
    each:
      - {with: {model: SRK}, published: II, expect: reproduced, value: II}
      - with: {model: GEOS}
        published: I
        note: >-
          The paper's fitted parameters are not printed. With ours its liquid splits below 236 and 218 K, close to the 232 and
          219 K of SRK.
        cause: inputs
        see: isotherms
        expect: differs
        value: II
