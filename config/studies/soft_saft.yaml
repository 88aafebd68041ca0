format: 1
title: Strongly associating fluids with soft-SAFT
citation: Belkadi, Hadj-Kali, Llovell, Gerbaud and Vega, ESAT 2008, hal-04030717

findings:
  - >-
    Table 1 gives every liquid density to 3.4 % on average, but only NO₂'s vapour pressure. It is 24 to 45 % too low for
    the nitriles, 16 % for acetic acid and 5 to 24 % for the alkanols. The cause was not found.
  - >-
    The model is not at fault. With m, σ and ε refitted the nitriles meet the paper's bounds, and with five parameters all
    13 fluids are within 1 % in both properties on average.
  - >-
    The nitriles' parameters are not transferable. Eq. 2 puts the vapour pressures of C5 and C6 40 to 65 % too low, and lines
    refitted to C2 to C4 put them 29 to 71 % too high. Leaving acetonitrile off the lines still leaves 13 and 34 %.
  - >-
    Fitted to pressure and density alone, the nitriles' enthalpy of vaporisation is out by 44 %, because the model's vapour is
    mostly dimers. Fitting the enthalpy too brings that to 2 %, at a cost of 0.4 points in pressure.
  - >-
    The mixtures hang on the missing parameters for CO₂. With no binary parameter, measured bubble pressures (they need the
    literature folder) are missed by 9 to 31 %, from below without a quadrupole and from above with one. A fitted k12 leaves
    6.2 % for acetonitrile and 1.6 % for acetic acid.
errata:
  - >-
    Eq. 2 follows from Table 1 only with molar masses of 41, 53 and 65 g/mol, a step of 12 for each CH₂ group in place of 14.
    These, with 77 and 89 for C5 and C6, are called the apparent masses here.
  - Table 1 has no parameters for CO₂. They are fitted here, without a quadrupole and with one of 14.3e-40 C m².
  - >-
    Table 1's merged cells are read as 8425 K for every nitrile, 49 Å³ from propionitrile on, and 2300 Å³ from ethanol on.
    The available copy also shows 40 Å³ for the nitriles.
  - The row for NO₂/N₂O₄ describes the monomer, and what the paper calls its mole fraction is the share of NO₂ units that are unbonded.
  - In Eq. 4, M/2 belongs inside the sum over components.
  - The association strength, the mixing rules and the alkanols' sites are not given. The usual ones of soft-SAFT are used, with two sites for an alkanol.
  - The caption of Figure 1 mentions a crossover treatment, which the text rules out. None is used here.

# The paper's Table 1.
components:
  nitrogen dioxide: {sites: 1A, m: 1.29, sigma_A: 3.17, eps_K: 247.8, eps_hb_K: 6681, kappa_hb_A3: 1}
  acetonitrile: {sites: 1A, m: 1.45, sigma_A: 3.70, eps_K: 268.0, eps_hb_K: 8425, kappa_hb_A3: 69}
  propionitrile: {sites: 1A, m: 1.55, sigma_A: 3.97, eps_K: 272.0, eps_hb_K: 8425, kappa_hb_A3: 49}
  butyronitrile: {sites: 1A, m: 1.65, sigma_A: 4.22, eps_K: 279.3, eps_hb_K: 8425, kappa_hb_A3: 49}
  valeronitrile: {sites: 1A, eps_hb_K: 8425, kappa_hb_A3: 49}
  hexanenitrile: {sites: 1A, eps_hb_K: 8425, kappa_hb_A3: 49}
  acetic acid: {sites: 1A, m: 1.55, sigma_A: 3.73, eps_K: 290.7, eps_hb_K: 7701, kappa_hb_A3: 75}
  methanol: {sites: 2B, m: 1.48, sigma_A: 3.39, eps_K: 227.4, eps_hb_K: 3193, kappa_hb_A3: 4907}
  ethanol: {sites: 2B, m: 1.71, sigma_A: 3.66, eps_K: 240.0, eps_hb_K: 3470, kappa_hb_A3: 2300}
  1-propanol: {sites: 2B, m: 1.94, sigma_A: 3.82, eps_K: 249.8, eps_hb_K: 3600, kappa_hb_A3: 2300}
  1-butanol: {sites: 2B, m: 2.21, sigma_A: 3.93, eps_K: 266.5, eps_hb_K: 3600, kappa_hb_A3: 2300}
  1-pentanol: {sites: 2B, m: 2.47, sigma_A: 4.02, eps_K: 279.5, eps_hb_K: 3600, kappa_hb_A3: 2300}
  1-hexanol: {sites: 2B, m: 2.69, sigma_A: 4.11, eps_K: 291.0, eps_hb_K: 3600, kappa_hb_A3: 2300}
  1-heptanol: {sites: 2B, m: 2.92, sigma_A: 4.17, eps_K: 299.5, eps_hb_K: 3600, kappa_hb_A3: 2300}
  1-octanol: {sites: 2B, m: 3.15, sigma_A: 4.21, eps_K: 306.0, eps_hb_K: 3600, kappa_hb_A3: 2300}
  # Its row for carbon dioxide is empty. Two sets are fitted: "carbon dioxide" has no quadrupole, and "CO2" has one.
  CO2: {Q_Cm2: 14.3e-40, w: 1}
  # Under these names the mixtures keep Table 1's values, and take only those of carbon dioxide from a fit.
  printed acetonitrile: {sites: 1A, m: 1.45, sigma_A: 3.70, eps_K: 268.0, eps_hb_K: 8425, kappa_hb_A3: 69}
  printed acetic acid: {sites: 1A, m: 1.55, sigma_A: 3.73, eps_K: 290.7, eps_hb_K: 7701, kappa_hb_A3: 75}

data:
  vdi:
    generate: {property: saturation, source: vdi, fluids: [nitrogen dioxide], Tr: {from: 0.5, to: 0.9, count: 21}}
  perry:
    generate:
      property: saturation
      source: perry
      fluids: [acetonitrile, propionitrile, butyronitrile, acetic acid, 1-propanol, 1-butanol, 1-pentanol, 1-hexanol, 1-heptanol, 1-octanol]
      Tr: {from: 0.5, to: 0.9, count: 21}
  coolprop:
    generate: {property: saturation, fluids: [methanol, ethanol, carbon dioxide, CO2], Tr: {from: 0.5, to: 0.9, count: 21}}
  antoine:
    generate: {property: saturation, source: landolt, fluids: [valeronitrile, hexanenitrile], T_K: {count: 21}}
  crc:
    generate: {property: saturation, source: crc, fluids: [valeronitrile, hexanenitrile]}

  measured_pressures:
    literature: pure/vapour_pressure.csv
    dois:
      acetonitrile: [10.1016/j.jct.2011.09.022, 10.1021/je034144f]
      propionitrile: [10.1021/je301238f, 10.1021/je025660t]
      valeronitrile: [10.1021/acs.jced.8b00590]
      acetic acid: [10.1021/acs.jced.9b00152, 10.1021/je700411p]
      methanol: [10.1016/j.fluid.2014.09.014, 10.1021/je101304x]
      ethanol: [10.1021/je900719z, 10.1021/acs.jced.8b00005]
      1-propanol: [10.1016/j.fluid.2012.06.013, 10.1016/j.fluid.2013.07.044]
      1-butanol: [10.1016/j.fluid.2014.10.035, 10.1016/j.fluid.2012.09.026]
      1-pentanol: [10.1021/je049600u, 10.1016/j.fluid.2010.03.001]
      1-hexanol: [10.1021/je900050z, 10.1016/j.fluid.2015.05.026]
      1-heptanol: [10.1021/je049600u, 10.1016/j.fluid.2010.06.019]
      1-octanol: [10.1016/j.tca.2013.03.018, 10.1021/je049600u]
    read: {property: saturation}
    kind: measured
    citation: >-
      Vapour pressures by way of NIST's ThermoML archive; each row has its DOI. The DOIs listed for download are only the
      main sources of each compound, so a downloaded table is smaller.
  measured_densities:
    literature: pure/liquid_density.csv
    dois:
      acetonitrile: [10.1021/je7001946, 10.1021/je0496950]
      propionitrile: [10.1016/j.tca.2009.10.001, 10.1016/j.jct.2005.05.007]
      butyronitrile: [10.1021/acs.jced.5b00009, 10.1021/acs.jced.6b00718]
      valeronitrile: [10.1021/acs.jced.8b00590, 10.1021/je100489z]
      acetic acid: [10.1021/je8003782, 10.1016/j.jct.2017.07.035]
      methanol: [10.1021/je900732r, 10.1016/j.jct.2007.05.011]
      ethanol: [10.1016/j.jct.2007.05.011, 10.1016/j.jct.2010.03.022]
      1-propanol: [10.1021/acs.jced.6b00121, 10.1021/acs.jced.8b00537]
      1-butanol: [10.1021/acs.jced.6b00121, 10.1021/je5010214]
      1-pentanol: [10.1021/acs.jced.6b00121, 10.1016/j.fluid.2008.06.007]
      1-hexanol: [10.1021/acs.jced.6b00121, 10.1016/j.jct.2012.09.027]
      1-heptanol: [10.1021/acs.jced.6b00834, 10.1016/j.jct.2011.10.023]
      1-octanol: [10.1021/acs.jced.6b00834, 10.1016/j.fluid.2007.04.030]
    read: {property: density}
    kind: measured
    citation: >-
      Liquid densities near 0.1 MPa by way of NIST's ThermoML archive; each row has its DOI. The DOIs listed for download
      are only the main sources of each compound, so a downloaded table is smaller.
  co2_acetonitrile:
    literature: vle/co2_acetonitrile.csv
    dois: [10.1021/je020150k, 10.1021/je0498560]
    read: {components: [carbon dioxide, acetonitrile]}
    kind: measured
    citation: Bubble points from two papers, by way of NIST's ThermoML archive; each row has its DOI.
  co2_acetic_acid:
    literature: vle/co2_acetic_acid.csv
    dois: [10.1016/j.fluid.2006.04.011]
    read: {components: [carbon dioxide, acetic acid]}
    kind: measured
    citation: Bubble points of doi:10.1016/j.fluid.2006.04.011, by way of NIST's ThermoML archive.

models:
  table1:
    eos: soft-saft
    fluids:
      [nitrogen dioxide, acetonitrile, propionitrile, butyronitrile, acetic acid, methanol, ethanol, 1-propanol, 1-butanol,
       1-pentanol, 1-hexanol, 1-heptanol, 1-octanol]
  # With no values, a fit starts from the general rules for each parameter.
  unknown: {like: table1, each: {m: null, sigma_A: null, eps_K: null, eps_hb_K: null, kappa_hb_A3: null}}
  table1_and_co2:
    eos: soft-saft
    fluids:
      [nitrogen dioxide, acetonitrile, propionitrile, butyronitrile, acetic acid, methanol, ethanol, 1-propanol, 1-butanol,
       1-pentanol, 1-hexanol, 1-heptanol, 1-octanol, carbon dioxide, CO2]

  light: {like: unknown, fluids: [acetonitrile, propionitrile, butyronitrile]}
  heavy: {eos: soft-saft, fluids: [valeronitrile, hexanenitrile]}
  heavy_shared: {like: heavy, take: [shared]}
  heavy_shared_h: {like: heavy, take: [shared_h]}
  heavy_direct: {like: heavy, take: [direct]}
  heavy_direct_h: {like: heavy, take: [direct_h]}

  with_acetonitrile: {eos: soft-saft, components: [carbon dioxide, printed acetonitrile], take: [refit3]}
  with_acid: {eos: soft-saft, components: [carbon dioxide, printed acetic acid], take: [refit3]}
  polar_with_acetonitrile: {like: with_acetonitrile, components: [CO2, printed acetonitrile]}
  polar_with_acid: {like: with_acid, components: [CO2, printed acetic acid]}

# The paper's objective is the sum of squared relative errors in vapour pressure and liquid density.
fits:
  refit3:
    model: table1_and_co2
    data: [vdi, perry, coolprop]
    free: [m, sigma_A, eps_K]
    weights: {rho_vap: 0, h_vap: 0}
    data_checks: false
    note: With the printed association parameters. Carbon dioxide has no sites, and the set named CO2 has a quadrupole.
  refit5:
    model: unknown
    data: [vdi, perry, coolprop]
    free: [m, sigma_A, eps_K, eps_hb_K, kappa_hb_A3]
    weights: {rho_vap: 0, h_vap: 0}
    data_checks: false
    note: From general starting values.

  shared:
    model: light
    data: perry
    free: [m, sigma_A, eps_K, eps_hb_K, kappa_hb_A3]
    shared: [eps_hb_K, kappa_hb_A3]
    weights: {h_vap: 0}
    data_checks: false
    note: Three nitriles with one association energy and volume.
  shared_h:
    model: light
    data: perry
    free: [m, sigma_A, eps_K, eps_hb_K, kappa_hb_A3]
    shared: [eps_hb_K, kappa_hb_A3]
    data_checks: false
    note: Three nitriles with one association energy and volume, fitted to the enthalpy of vaporisation too.
  direct:
    model: light
    data: perry
    series: true
    free: [eps_hb_K, kappa_hb_A3]
    shared: [eps_hb_K, kappa_hb_A3]
    weights: {h_vap: 0}
    data_checks: false
    note: The three lines in the molar mass, fitted to the data of three nitriles.
  direct_h:
    model: light
    data: perry
    series: true
    free: [eps_hb_K, kappa_hb_A3]
    shared: [eps_hb_K, kappa_hb_A3]
    data_checks: false
    note: The three lines in the molar mass, fitted to the enthalpy of vaporisation too.

  k12_acetonitrile: {model: with_acetonitrile, data: co2_acetonitrile, free: [k12]}
  k12_acid: {model: with_acid, data: co2_acetic_acid, where: x1 < 1, free: [k12]}

series:
  rebuilt_true: {model: table1, members: [acetonitrile, propionitrile, butyronitrile]}
  rebuilt_apparent:
    model: table1
    members: [acetonitrile, propionitrile, butyronitrile]
    masses: {acetonitrile: 41, propionitrile: 53, butyronitrile: 65}
  eq2_true:
    model: table1
    members: [acetonitrile, propionitrile, butyronitrile]
    lines: {m: [0.0083, 1.1083], m_sigma3: [2.1143, -13.878], m_eps: [3.025, 263.53]}
    predict: heavy
  eq2_apparent:
    model: table1
    members: [acetonitrile, propionitrile, butyronitrile]
    masses: {acetonitrile: 41, propionitrile: 53, butyronitrile: 65, valeronitrile: 77, hexanenitrile: 89}
    lines: {m: [0.0083, 1.1083], m_sigma3: [2.1143, -13.878], m_eps: [3.025, 263.53]}
    predict: heavy
  from_shared: {model: shared, predict: heavy_shared}
  from_shared_h: {model: shared_h, predict: heavy_shared_h}
  from_upper_h: {model: shared_h, members: [propionitrile, butyronitrile], predict: heavy_shared_h}
  from_direct: {model: direct, predict: heavy_direct}
  from_direct_h: {model: direct_h, predict: heavy_direct_h}

predictions:
  printed: {model: table1, data: [vdi, perry, coolprop]}
  heavier:
    model:
      Eq. 2, true M: eq2_true
      Eq. 2, apparent M: eq2_apparent
      shared: from_shared
      shared, with ΔH: from_shared_h
      direct: from_direct
      direct, with ΔH: from_direct_h
      shared, with ΔH, C3 and C4: from_upper_h
    data: [antoine, crc]
  curves:
    model: {printed: table1, refitted: refit5, predicted: eq2_apparent}
    only: [nitrogen dioxide, acetonitrile, propionitrile, butyronitrile, valeronitrile, hexanenitrile, acetic acid]
    calculate: saturation
    grid: {Tr: {from: 0.45, to: 0.99999, count: 400}}
  validation:
    model:
      printed: table1
      refit3: refit3
      refit5: refit5
      Eq. 2, true M: eq2_true
      Eq. 2, apparent M: eq2_apparent
      shared: from_shared
      shared, with ΔH: from_shared_h
      direct: from_direct
      direct, with ΔH: from_direct_h
      shared, with ΔH, C3 and C4: from_upper_h
    data: [measured_pressures, measured_densities]
  predicted_acetonitrile:
    model: {no quadrupole: with_acetonitrile, quadrupole: polar_with_acetonitrile}
    data: co2_acetonitrile
  predicted_acid:
    model: {no quadrupole: with_acid, quadrupole: polar_with_acid}
    data: co2_acetic_acid
    where: x1 < 1

diagrams:
  critical_points: {model: {printed: table1, refit3: refit3, refit5: refit5}, critical: true}
  mixtures:
    model:
      acetonitrile: with_acetonitrile
      acetic acid: with_acid
      polar acetonitrile: polar_with_acetonitrile
      polar acetic acid: polar_with_acid
    isotherms_K: [298, 308, 323.15, 343, 348.15, 373]

tables:
  deviations:
    caption: >-
      Mean absolute deviations in vapour pressure (P) and liquid density (ρ), in %, with the printed parameters and with
      three or five refitted. Each fluid has 21 temperatures from 0.5 Tc, or its triple point, to 0.9 Tc. The references
      are correlations and reference equations, and the refits are judged on the points that they were fitted to.
    query: >-
      WITH d AS (SELECT 0 AS free, compound, source, quantity, AAD FROM printed.deviations
        UNION ALL SELECT 3, compound, source, quantity, AAD FROM refit3.deviations
        UNION ALL SELECT 5, compound, source, quantity, AAD FROM refit5.deviations),
      e AS (SELECT *, row_number() OVER () AS place, iif(quantity = 'P_MPa', AAD, NULL) AS P,
        iif(quantity = 'rho_liq_mol_m3', AAD, NULL) AS rho FROM d WHERE source NOT NULL)
      SELECT iif(compound = 'CO2', 'carbon dioxide, quadrupolar', compound) AS fluid,
        max(P) FILTER (WHERE free = 0) AS "P, printed", max(rho) FILTER (WHERE free = 0) AS "ρ, printed",
        max(P) FILTER (WHERE free = 3) AS "P, three", max(rho) FILTER (WHERE free = 3) AS "ρ, three",
        max(P) FILTER (WHERE free = 5) AS "P, five", max(rho) FILTER (WHERE free = 5) AS "ρ, five", source AS reference
      FROM e GROUP BY compound ORDER BY min(place)
    decimals: [null, 2, 2, 2, 2, 2, 2, null]
  parameters:
    caption: >-
      Parameters, as printed and refitted (the paper's Table 1), with the model's critical temperature.
      In the five-parameter sets the association energy and volume lie on a ridge, and mean little apart.
    query: >-
      WITH p AS (SELECT 'printed' AS "set", component, parameter, value FROM printed.parameters
        UNION ALL SELECT 'refit3', component, parameter, value FROM refit3.parameters
        UNION ALL SELECT 'refit5', component, parameter, value FROM refit5.parameters),
      q AS (SELECT *, row_number() OVER () AS place FROM p)
      SELECT iif(component = 'CO2', 'carbon dioxide, quadrupolar', component) AS fluid,
        CASE "set" WHEN 'refit3' THEN 'three refitted' WHEN 'refit5' THEN 'five refitted' ELSE "set" END AS parameters,
        max(value) FILTER (WHERE parameter = 'm') AS m, max(value) FILTER (WHERE parameter = 'sigma_A') AS "σ / Å",
        max(value) FILTER (WHERE parameter = 'eps_K') AS "ε / K", max(value) FILTER (WHERE parameter = 'eps_hb_K') AS "εHB / K",
        max(value) FILTER (WHERE parameter = 'kappa_hb_A3') AS "κHB / Å³", c.T_K AS "Tc / K"
      FROM q LEFT JOIN critical_points.summary AS c ON c.model = "set" AND c.compound = component
      GROUP BY component, "set" ORDER BY min(min(place)) OVER (PARTITION BY component), "set"
    decimals: [null, null, 4, 4, 2, 0, 2, 1]
  transferability:
    caption: >-
      Mean absolute deviations, in %, of valeronitrile (C5) and hexanenitrile (C6), which no fit has seen, from Antoine
      equations and one handbook density each. "Shared" fits C2 to C4 with one association energy and volume, and then draws
      the lines; "direct" fits the lines themselves. ΔH is the enthalpy of vaporisation. The last row draws its lines
      through two members only, and was added after the others had failed.
    query: >-
      WITH fitted AS (SELECT 'shared' AS fit, quantity, AAD FROM shared.deviations
        UNION ALL SELECT 'shared, with ΔH', quantity, AAD FROM shared_h.deviations
        UNION ALL SELECT 'direct', quantity, AAD FROM direct.deviations
        UNION ALL SELECT 'direct, with ΔH', quantity, AAD FROM direct_h.deviations),
      mean AS (SELECT fit, avg(AAD) FILTER (WHERE quantity = 'P_MPa') AS P, avg(AAD) FILTER (WHERE quantity = 'h_vap_J_mol') AS h
        FROM fitted GROUP BY fit)
      SELECT model AS lines, P AS "P, C2 to C4", h AS "ΔH, C2 to C4",
        max(AAD) FILTER (WHERE compound = 'valeronitrile' AND quantity = 'P_MPa') AS "P, C5",
        max(AAD) FILTER (WHERE compound = 'hexanenitrile' AND quantity = 'P_MPa') AS "P, C6",
        max(AAD) FILTER (WHERE compound = 'valeronitrile' AND quantity = 'rho_liq_mol_m3') AS "ρ, C5",
        max(AAD) FILTER (WHERE compound = 'hexanenitrile' AND quantity = 'rho_liq_mol_m3') AS "ρ, C6"
      FROM heavier.deviations AS d LEFT JOIN mean ON fit = replace(model, ', C3 and C4', '')
      WHERE "group" = 'all' GROUP BY model ORDER BY min(d.rowid)
    decimals: [null, 1, 1, 1, 1, 1, 1]
  measured:
    caption: >-
      Median absolute deviations from measurements that no fit has seen, in %. Medians are used because the sources
      include outliers, none of which is left out.
    query: >-
      SELECT compound AS fluid,
        CASE model WHEN 'refit3' THEN 'three refitted' WHEN 'refit5' THEN 'five refitted' ELSE model END AS parameters,
        sum(calculation = 'saturation') AS "vapour pressures", median(100 * abs(P_calc_MPa / P_MPa - 1)) AS "P / %",
        sum(calculation = 'density') AS densities, median(100 * abs(rho_calc_mol_m3 / rho_mol_m3 - 1)) AS "ρ / %",
        sum(status != 'ok') AS "not calculated"
      FROM validation.points GROUP BY compound, model ORDER BY min(min(rowid)) OVER (PARTITION BY compound), min(rowid)
    decimals: [null, null, 0, 2, 0, 2, 0]
  measured_mixtures:
    caption: >-
      Deviations from measured bubble pressures, with Table 1's parameters for the second component. No point is left out;
      the three lowest pressures of doi:10.1021/je0498560 do not follow the trend of the others.
    query: >-
      SELECT 'acetonitrile' AS "CO₂ with", model AS "CO₂ model", 0 AS "k₁₂", NULL AS "standard error", n AS points,
          failed AS "not calculated", AAD AS "AAD / %", bias AS "bias / %"
        FROM predicted_acetonitrile.deviations WHERE "group" = 'all'
      UNION ALL SELECT 'acetonitrile', 'no quadrupole', value, stderr, n, failed, AAD, bias
        FROM k12_acetonitrile.deviations JOIN k12_acetonitrile.estimates WHERE "group" = 'all'
      UNION ALL SELECT 'acetic acid', model, 0, NULL, n, failed, AAD, bias FROM predicted_acid.deviations WHERE "group" = 'all'
      UNION ALL SELECT 'acetic acid', 'no quadrupole', value, stderr, n, failed, AAD, bias
        FROM k12_acid.deviations JOIN k12_acid.estimates WHERE "group" = 'all'
    decimals: [null, null, 4, 4, 0, 0, 1, 1]

figures:
  figure1:
    caption: >-
      NO₂/N₂O₄, counted as NO₂ units (the paper's Figure 1). Symbols are the VDI correlations. The unbonded fraction is
      drawn for the vapour (solid) and the liquid (dashed); the paper's measurements of it are not available.
    panels:
      - title: (a) Coexisting densities
        x: rho_mol_m3
        y_range: [250, 460]
        x_range: [0, 35000]
        layers:
          - style: line
            query: >-
              SELECT rho_liq_calc_mol_m3, T_K, model, 1 FROM curves.points WHERE compound = 'nitrogen dioxide'
              UNION ALL SELECT rho_vap_calc_mol_m3, T_K, model, 2 FROM curves.points WHERE compound = 'nitrogen dioxide'
          - {style: open, query: "SELECT rho_liq_mol_m3, T_K, 'correlation' FROM vdi.rows"}
      - title: (b) Vapour pressure
        y_log: true
        layers:
          - {style: line, query: "SELECT T_K, P_calc_MPa, model FROM curves.points WHERE compound = 'nitrogen dioxide' AND T_K > 250"}
          - {style: open, query: "SELECT T_K, P_MPa, 'correlation' FROM vdi.rows"}
      - title: (c) Monomer in both phases
        y: unbonded fraction of NO₂
        layers:
          - {style: line, query: "SELECT T_K, unbonded_vap_calc, model FROM curves.points WHERE compound = 'nitrogen dioxide' AND T_K > 250"}
          - {style: dashed, query: "SELECT T_K, unbonded_liq_calc, model FROM curves.points WHERE compound = 'nitrogen dioxide' AND T_K > 250"}
      - title: (d) Monomer in the cold liquid
        y: unbonded fraction of NO₂
        layers:
          - style: dashed
            query: SELECT T_K, unbonded_liq_calc, model FROM curves.points WHERE compound = 'nitrogen dioxide' AND T_K BETWEEN 245 AND 300
  figures2_3:
    caption: >-
      Saturation of the nitriles and of acetic acid (the two figures that the paper numbers 2). Symbols are handbook
      correlations. Solid lines use Table 1, or Eq. 2 on the apparent molar masses for the two heaviest nitriles, and
      dashed lines the five-parameter refits.
    panels:
      - title: "{title}"
        each: [{title: (a) Nitriles, fluids: "%nitrile"}, {title: (b) Acetic acid, fluids: acetic acid}]
        x: rho_mol_m3
        y_range: [260, 700]
        x_range: [0, null]
        layers:
          - style: open
            query: >-
              SELECT rho_liq_mol_m3, T_K, compound FROM perry.rows WHERE compound LIKE :fluids
              UNION ALL SELECT rho_liq_mol_m3, T_K, compound FROM crc.rows WHERE compound LIKE :fluids
          - style: line
            query: >-
              WITH c AS (SELECT * FROM curves.points WHERE compound LIKE :fluids AND model != 'refitted')
              SELECT rho_liq_calc_mol_m3, T_K, compound, 1 FROM c UNION ALL SELECT rho_vap_calc_mol_m3, T_K, compound, 2 FROM c
          - style: dashed
            query: >-
              WITH c AS (SELECT * FROM curves.points WHERE compound LIKE :fluids AND model = 'refitted')
              SELECT rho_liq_calc_mol_m3, T_K, compound, 1 FROM c UNION ALL SELECT rho_vap_calc_mol_m3, T_K, compound, 2 FROM c
      - title: "{title}"
        each: [{title: (c) Nitriles, fluids: "%nitrile"}, {title: (d) Acetic acid, fluids: acetic acid}]
        y_log: true
        y_range: [0.0002, 10]
        layers:
          - style: open
            query: >-
              SELECT T_K, P_MPa, compound FROM perry.rows WHERE compound LIKE :fluids
              UNION ALL SELECT T_K, P_MPa, compound FROM antoine.rows WHERE compound LIKE :fluids AND rowid % 2
          - {style: line, query: "SELECT T_K, P_calc_MPa, compound FROM curves.points WHERE compound LIKE :fluids AND model != 'refitted'"}
          - {style: dashed, query: "SELECT T_K, P_calc_MPa, compound FROM curves.points WHERE compound LIKE :fluids AND model = 'refitted'"}
  figure4:
    caption: >-
      Isotherms predicted with no binary parameter (the paper's Figure 4), for carbon dioxide without a quadrupole (solid)
      and with one (dashed). The paper's measured points are not available.
    panels:
      - title: "{panel} CO₂ (1) + {fluid} (2)"
        each:
          - {panel: (a), fluid: acetonitrile, shown: "298 308 343 373"}
          - {panel: (b), fluid: acetic acid, shown: "298 323.15 348.15"}
        x: x1, y1
        x_range: [0, 1]
        y_range: [0, null]
        layers:
          - style: line
            query: >-
              WITH c AS (SELECT *, printf('%g K', at) AS T FROM mixtures.curves WHERE model = :fluid AND instr(:shown, printf('%g', at)))
              SELECT x1, P_MPa, T, curve, 1 FROM c UNION ALL SELECT y1, P_MPa, T, curve, 2 FROM c
          - style: dashed
            query: >-
              WITH c AS (SELECT *, printf('%g K', at) AS T FROM mixtures.curves
                WHERE model = 'polar ' || :fluid AND instr(:shown, printf('%g', at)))
              SELECT x1, P_MPa, T, curve, 1 FROM c UNION ALL SELECT y1, P_MPa, T, curve, 2 FROM c
  heavier_nitriles:
    caption: Predicted vapour pressures of the two nitriles that no fit has seen, against Antoine equations.
    panels:
      - title: "{panel} {fluid}"
        each: [{panel: (a), fluid: valeronitrile}, {panel: (b), fluid: hexanenitrile}]
        y: "deviation:P_MPa"
        guide: zero
        y_range: [-90, 120]
        layers:
          - style: joined
            query: >-
              SELECT T_K, 100 * (P_calc_MPa / P_MPa - 1), model FROM heavier.points WHERE compound = :fluid AND P_MPa NOT NULL
  bubble_points:
    caption: Calculated against measured bubble pressures of the two mixtures, with Table 1's parameters for the second component.
    panels:
      - title: (a) CO₂ + acetonitrile
        x: measured P / MPa
        y: calculated P / MPa
        guide: diagonal
        layers:
          - {style: open, query: "SELECT P_MPa, P_calc_MPa, model || ', k₁₂ = 0' FROM predicted_acetonitrile.points"}
          - {style: points, query: "SELECT P_MPa, P_calc_MPa, 'no quadrupole, k₁₂ fitted' FROM k12_acetonitrile.points"}
      - title: (b) CO₂ + acetic acid
        x: measured P / MPa
        y: calculated P / MPa
        guide: diagonal
        layers:
          - {style: open, query: "SELECT P_MPa, P_calc_MPa, model || ', k₁₂ = 0' FROM predicted_acid.points"}
          - {style: points, query: "SELECT P_MPa, P_calc_MPa, 'no quadrupole, k₁₂ fitted' FROM k12_acid.points"}

claims:
  # Pure fluids
  - claim: "{fluid} with Table 1: deviation in liquid density, %"
    published: 1
    test: at-most
    computed: SELECT "ρ, printed" FROM deviations.rows WHERE fluid = :fluid
    note: Where it differs, the printed m, σ and ε are not the best ones for this reference; a refit meets the bound.
    each:
      - {with: {fluid: acetonitrile}, expect: differs, value: 1.299}
      - {with: {fluid: propionitrile}, expect: differs, value: 2.158}
      - {with: {fluid: butyronitrile}, expect: reproduced, value: 0.8015}
      - {with: {fluid: acetic acid}, note: The paper gives no number. The bound is that of its nitriles., expect: reproduced, value: 0.7534}
      - {with: {fluid: nitrogen dioxide}, note: "The bound is that of the nitriles. Every density is too high; a refit of m, σ and ε meets the bound.", expect: differs, value: 3.337}
  - claim: "{fluid} with Table 1: deviation in vapour pressure, %"
    published: 4
    test: at-most
    computed: SELECT "P, printed" FROM deviations.rows WHERE fluid = :fluid
    note: >-
      The paper gives 2 to 4 %. The printed set is too low at every temperature, by more than rounding can explain; the
      cause was not found.
    each:
      - {with: {fluid: acetonitrile}, expect: differs, value: 24.06}
      - {with: {fluid: propionitrile}, expect: differs, value: 36.04}
      - {with: {fluid: butyronitrile}, expect: differs, value: 45.22}
  - claim: "{fluid} with Table 1: deviation in vapour pressure, %"
    published: 4
    test: at-most
    computed: SELECT "P, printed" FROM deviations.rows WHERE fluid = :fluid
    note: >-
      The paper gives no number, so the bound is that of its nitriles. Where it differs, the printed set is too low at every
      temperature; the cause was not found.
    each:
      - {with: {fluid: nitrogen dioxide}, expect: reproduced, value: 1.313}
      - {with: {fluid: acetic acid}, expect: differs, value: 15.85}
      - {with: {fluid: methanol}, expect: differs, value: 4.974}
      - {with: {fluid: ethanol}, expect: differs, value: 13.24}
      - {with: {fluid: 1-propanol}, expect: differs, value: 22.22}
      - {with: {fluid: 1-butanol}, expect: differs, value: 22.6}
      - {with: {fluid: 1-pentanol}, expect: differs, value: 24.33}
      - {with: {fluid: 1-hexanol}, expect: differs, value: 24.19}
      - {with: {fluid: 1-heptanol}, expect: differs, value: 23.64}
      - {with: {fluid: 1-octanol}, expect: differs, value: 24.2}
  - claim: "{fluid} with m, σ and ε refitted: deviation in {name}, %"
    test: at-most
    computed: SELECT iif(:name = 'liquid density', "ρ, three", "P, three") FROM deviations.rows WHERE fluid = :fluid
    each:
      - {with: {fluid: acetonitrile, name: liquid density}, published: 1, expect: reproduced, value: 0.9488}
      - {with: {fluid: propionitrile, name: liquid density}, published: 1, expect: reproduced, value: 0.4425}
      - {with: {fluid: butyronitrile, name: liquid density}, published: 1, expect: reproduced, value: 0.8078}
      - {with: {fluid: acetonitrile, name: vapour pressure}, published: 4, expect: reproduced, value: 0.8699}
      - {with: {fluid: propionitrile, name: vapour pressure}, published: 4, expect: reproduced, value: 1.627}
      - {with: {fluid: butyronitrile, name: vapour pressure}, published: 4, expect: reproduced, value: 3.118}
  - claim: "soft-SAFT can describe all 13 fluids: worst deviation in {name} with five parameters refitted, %"
    test: at-most
    computed: SELECT max(iif(:name = 'liquid density', "ρ, five", "P, five")) FROM deviations.rows
    note: The bound is that of the paper's nitriles.
    each:
      - {with: {name: liquid density}, published: 1, expect: reproduced, value: 0.7889}
      - {with: {name: vapour pressure}, published: 4, expect: reproduced, value: 0.9678}
  - claim: "On measured data: the worst nitrile's median deviation in {name} with {parameters} parameters, %"
    test: at-most
    computed: >-
      SELECT max(iif(:name = 'liquid density', "ρ / %", "P / %")) FROM measured.rows
      WHERE fluid LIKE '%nitrile' AND parameters = :parameters
    note: >-
      The paper's bounds, on points that it did not use. Where it differs: the printed sets give too low a pressure, and the
      densities are all near room temperature, at the cold end of the fitted range.
    each:
      - {with: {name: vapour pressure, parameters: printed}, published: 4, expect: differs, value: 45.6}
      - {with: {name: vapour pressure, parameters: three refitted}, published: 4, expect: reproduced, value: 2.496}
      - {with: {name: liquid density, parameters: printed}, published: 1, expect: differs, value: 1.206}
      - {with: {name: liquid density, parameters: three refitted}, published: 1, expect: differs, value: 1.406}
  - claim: The equation fails near the critical point (excess of NO₂'s critical temperature, %)
    published: 1
    test: at-least
    computed: >-
      SELECT 100 * (c.T_K / avg(v.T_K / v.Tr) - 1) FROM critical_points.summary AS c JOIN vdi.rows AS v USING (compound)
      WHERE model = 'printed'
    note: The paper gives no number. The bound is the one that it uses for a good density.
    expect: reproduced
    value: 4.079

  # Association
  - claim: Monomer in saturated NO₂ vapour at 430 K, %
    published: 56
    computed: >-
      SELECT 100 * unbonded_vap_calc FROM curves.points WHERE model = 'printed' AND compound = 'nitrogen dioxide'
      ORDER BY abs(T_K - 430) LIMIT 1
    tolerance: 0.5
    because: half of the last printed digit.
    note: Out by one in the last digit. The association volume is printed as 1 Å³, and a change of 5 % in it would close the gap.
    expect: differs
    value: 55.19
  - claim: Temperature of the most monomer in NO₂, K
    published: 430
    computed: >-
      SELECT T_K FROM curves.points WHERE model = 'printed' AND compound = 'nitrogen dioxide' ORDER BY unbonded_vap_calc DESC LIMIT 1
    tolerance: 5
    because: it is printed as a multiple of ten.
    drift: 1
    expect: reproduced
    value: 430.2
  - claim: The most monomer is found below the model's critical point (by so many K)
    published: 1
    test: at-least
    computed: >-
      SELECT T_K / Tr - T_K FROM curves.points WHERE model = 'printed' AND compound = 'nitrogen dioxide'
      ORDER BY unbonded_vap_calc DESC LIMIT 1
    note: The paper gives no number. The bound is a little more than the spacing of the calculated points.
    drift: 1
    expect: reproduced
    value: 18.56
  - claim: Monomer in cold liquid NO₂ differs from the measured fraction by a factor of
    published: 10
    note: The measurements of the paper's reference 19 are not available.
    expect: no-data
  - claim: The nitrile with the strongest association, in the five-parameter refits
    published: acetonitrile
    computed: >-
      SELECT fluid FROM parameters.rows WHERE fluid LIKE '%nitrile' AND parameters = 'five refitted'
      ORDER BY "κHB / Å³" * exp("εHB / K" / 400) DESC LIMIT 1
    note: >-
      The paper finds a larger volume for it at a common energy. The data do not fix the two apart, so their joint strength
      at 400 K is compared.
    expect: reproduced
    value: acetonitrile
  - claim: One-site fluids with a higher association energy than every alkanol, in the five-parameter refits
    published: 5
    computed: >-
      WITH p AS (SELECT * FROM parameters.rows WHERE parameters = 'five refitted')
      SELECT count(*) FROM p WHERE "εHB / K" > (SELECT max("εHB / K") FROM p WHERE fluid LIKE '%anol')
    expect: reproduced
    value: 5
  - claim: One-site fluids with a smaller association volume than every alkanol, in the five-parameter refits
    published: 5
    computed: >-
      WITH p AS (SELECT * FROM parameters.rows WHERE parameters = 'five refitted')
      SELECT count(*) FROM p WHERE "κHB / Å³" < (SELECT min("κHB / Å³") FROM p WHERE fluid LIKE '%anol')
    note: >-
      Only NO₂ and acetonitrile. Volume trades against energy over orders of magnitude, so saturation data do not show that
      it is small.
    expect: differs
    value: 2

  # The nitriles as a series
  - claim: "Eq. 2: correlation coefficient of {quantity} with the molar mass"
    published: 0.98
    test: at-least
    computed: SELECT sqrt(r2) FROM rebuilt_true.lines WHERE quantity = :quantity
    note: There are only three points.
    each:
      - {with: {quantity: m}, expect: reproduced, value: 1}
      - {with: {quantity: m_sigma3}, expect: reproduced, value: 0.9992}
      - {with: {quantity: m_eps}, expect: reproduced, value: 0.9988}
  - claim: "Eq. 2: {part} of {quantity}, from Table 1 and the true molar masses"
    computed: SELECT iif(:part = 'slope', slope, intercept) FROM rebuilt_true.lines WHERE quantity = :quantity
    because: the most that the rounding of Table 1 can move it.
    note: The printed lines follow from molar masses of 41, 53 and 65 g/mol, and the true ones are 41.05, 55.08 and 69.11.
    each:
      - {with: {quantity: m, part: slope}, published: 0.0083, tolerance: 0.0004, expect: differs, value: 0.007129}
      - {with: {quantity: m, part: intercept}, published: 1.1083, tolerance: 0.024, expect: differs, value: 1.157}
      - {with: {quantity: m_sigma3, part: slope}, published: 2.1143, tolerance: 0.06, expect: differs, value: 1.802}
      - {with: {quantity: m_sigma3, part: intercept}, published: -13.878, tolerance: 3.2, drift: 0.02, expect: differs, value: -1.11}
      - {with: {quantity: m_eps, part: slope}, published: 3.025, tolerance: 0.12, expect: differs, value: 2.575}
      - {with: {quantity: m_eps, part: intercept}, published: 263.53, tolerance: 6.8, expect: differs, value: 281.8}
  - claim: "Eq. 2: {part} of {quantity}, from Table 1 and molar masses of 41, 53 and 65"
    computed: SELECT iif(:part = 'slope', slope, intercept) FROM rebuilt_apparent.lines WHERE quantity = :quantity
    because: the most that the rounding of Table 1 can move it.
    each:
      - {with: {quantity: m, part: slope}, published: 0.0083, tolerance: 0.0004, expect: reproduced, value: 0.008333}
      - {with: {quantity: m, part: intercept}, published: 1.1083, tolerance: 0.024, expect: reproduced, value: 1.108}
      - {with: {quantity: m_sigma3, part: slope}, published: 2.1143, tolerance: 0.06, expect: reproduced, value: 2.106}
      - {with: {quantity: m_sigma3, part: intercept}, published: -13.878, tolerance: 3.2, expect: reproduced, value: -13.49}
      - {with: {quantity: m_eps, part: slope}, published: 3.025, tolerance: 0.12, expect: reproduced, value: 3.01}
      - {with: {quantity: m_eps, part: intercept}, published: 263.53, tolerance: 6.8, expect: reproduced, value: 264.1}
  - claim: "{fluid} from Eq. 2 on its {mass} molar mass: deviation in vapour pressure, %"
    published: 4
    test: at-most
    computed: >-
      SELECT AAD FROM heavier.deviations
      WHERE model = 'Eq. 2, ' || :mass || ' M' AND compound = :fluid AND quantity = 'P_MPa' AND "group" = 'all'
    note: The lines carry on the low pressures of the three printed sets that they are drawn through.
    each:
      - {with: {fluid: valeronitrile, mass: "true"}, expect: differs, value: 65.31}
      - {with: {fluid: hexanenitrile, mass: "true"}, expect: differs, value: 59}
      - {with: {fluid: valeronitrile, mass: apparent}, expect: differs, value: 51.19}
      - {with: {fluid: hexanenitrile, mass: apparent}, expect: differs, value: 40.42}
  - claim: "{fluid} from Eq. 2 on its {mass} molar mass: deviation in liquid density, %"
    published: 1
    test: at-most
    computed: >-
      SELECT AAD FROM heavier.deviations
      WHERE model = 'Eq. 2, ' || :mass || ' M' AND compound = :fluid AND quantity = 'rho_liq_mol_m3' AND "group" = 'all'
    note: >-
      At one point, 293.15 K. The lines were drawn for 12 g/mol a CH₂ group, so true masses make the molecules too large.
      With the apparent ones, 77 and 89, the error is like those of the printed sets.
    each:
      - {with: {fluid: valeronitrile, mass: "true"}, expect: differs, value: 8.808}
      - {with: {fluid: hexanenitrile, mass: "true"}, expect: differs, value: 9.773}
      - {with: {fluid: valeronitrile, mass: apparent}, expect: differs, value: 1.213}
      - {with: {fluid: hexanenitrile, mass: apparent}, expect: differs, value: 1.233}
  - claim: "The parameters are transferable: the worse of C5 and C6 in vapour pressure with refitted lines ({lines}), %"
    published: 4
    test: at-most
    computed: SELECT max("P, C5", "P, C6") FROM transferability.rows WHERE lines = :lines
    note: The step in volatility from one light nitrile to the next is smaller than that between the heavier ones.
    drift: 0.2
    each:
      - {with: {lines: shared}, expect: differs, value: 70.79}
      - {with: {lines: "shared, with ΔH"}, expect: differs, value: 62.32}
      - {with: {lines: direct}, expect: differs, value: 70.02}
      - {with: {lines: "direct, with ΔH"}, expect: differs, value: 63}
      - {with: {lines: "shared, with ΔH, C3 and C4"}, expect: differs, value: 34.48}

  # Mixtures
  - claim: "Figure 4: CO₂ + {fluid} is predicted well with no binary parameter"
    published: "yes"
    note: The paper prints neither its measurements nor its parameters for CO₂.
    expect: no-data
    each: [{with: {fluid: acetonitrile}}, {with: {fluid: acetic acid}}]
  - claim: "On other measurements: CO₂ ({co2}) + {fluid} with no binary parameter, deviation in bubble pressure, %"
    published: 4
    test: at-most
    computed: SELECT "AAD / %" FROM measured_mixtures.rows WHERE "CO₂ with" = :fluid AND "CO₂ model" = :co2 AND "k₁₂" = 0
    note: >-
      The paper gives no number, so the bound is that of its pure nitriles. The result hangs on the parameters for CO₂, which
      it leaves out: the pressures are too low without a quadrupole and too high with one.
    each:
      - {with: {fluid: acetonitrile, co2: no quadrupole}, expect: differs, value: 16.84}
      - {with: {fluid: acetonitrile, co2: quadrupole}, expect: differs, value: 30.61}
      - {with: {fluid: acetic acid, co2: no quadrupole}, expect: differs, value: 31.02}
      - {with: {fluid: acetic acid, co2: quadrupole}, expect: differs, value: 8.572}
