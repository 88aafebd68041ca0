format: 1
title: Strongly associating fluids with soft-SAFT
citation: Belkadi, Hadj-Kali, Llovell, Gerbaud and Vega, ESAT 2008, hal-04030717

summary:
  text: >-
    The printed parameters give liquid densities within 3.3 %, and NO₂'s monomer peaks at 430 K as the paper says. But they put the
    vapour pressures of the nitriles 24 to 45 % too low, where the paper reports at most 4 %, and its lines for the heavier nitriles
    rest on wrong molar masses. With m, σ and ε refitted, the model does reach the paper's accuracy.
  see: [deviations, monomer, equation2, nitriles_refitted, figures2_3]
cover: figures2_3
findings:
  - text: >-
      Table 1 gives every fluid's liquid density to 3.3 % or better on average, but only NO₂'s vapour pressure. It is 24 to 45 % too
      low for the nitriles and 16 % for acetic acid. The cause is not known. The alkanols, which the paper only quotes, are 5 to
      24 % off.
    see: [deviations, figures2_3]
  - text: >-
      With m, σ and ε refitted the nitriles meet the paper's bounds. With five parameters refitted, no fluid is more than
      0.97 % off in either property, on the points of the fit.
    see: [nitriles_refitted, deviations]
  - text: Table 1 puts the critical temperatures 3.0 to 4.4 % too high, and the critical pressures 9 to 28 %.
    see: critical_temperatures
  - text: >-
      A refit only moves that error elsewhere. With the real critical point among the
      data, at the default weights, Tc comes within 0.8 %. But Pc is still up to 13 % off, and the liquid density is 0.7 to 2.8 %
      off, where it was within 0.8 %.
    see: critical_refits
  - text: >-
      Eq. 2 follows from Table 1 only with molar masses of 41, 53 and 65 g/mol, which are not the true ones.
    see: equation2
  - text: >-
      The nitriles' parameters are not transferable. Eq. 2 misses the vapour pressures of C5 and C6 by 40 to 65 %, and lines
      refitted to C2 to C4 by 29 to 71 %. Leaving acetonitrile off the lines still leaves 13 and 34 %.
    see: [transferability, heavier_nitriles]
  - text: >-
      Fitted to pressure and density alone, the nitriles' enthalpy of vaporisation is out by 44 %. Fitting the enthalpy too
      brings that to 1.8 %, while the pressure goes from 0.9 to 1.3 %.
    see: transferability
  - text: >-
      CO₂'s usual set gives its vapour pressure and liquid density to 0.7 %, once its moment is read in the convention of
      soft-SAFT papers. A fit of the moment returns 4.397 for the printed 4.4.
    see: carbon_dioxide
  - text: >-
      With that set and no binary parameter, CO₂ + acetic acid is predicted to 2.9 %, on 9 points of one composition, and
      CO₂ + acetonitrile to 2.5 % on 19 points with x₁ from 0.49. The choice for CO₂ matters: with the two other sets the acid
      is missed by 8.6 and 31 %.
    see: [measured_mixtures, without_k12]
  - text: >-
      Dilute CO₂ in acetonitrile is not predicted. On a second source the deviation grows steadily as x₁ falls, to 194 % at 0.04,
      and is 45 % on average. No other source is there to say whether the model or those measurements are at fault.
    see: [measured_mixtures, bubble_points]
errata:
  - >-
    Eq. 2 follows from Table 1 only with molar masses of 41, 53 and 65 g/mol, a step of 12 for each CH₂ group in place of 14.
    These, with 77 and 89 for C5 and C6, are called the apparent masses here.
  - >-
    Table 1 has no parameters for CO₂. The set that is usual in soft-SAFT is used: m = 1.571, σ = 3.184 Å, ε = 160.2 K, and a
    moment of 4.4e-40 C m² on a third of the segments. It could not be checked against the paper's reference 21.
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
  # Its row for carbon dioxide is empty. This is the set that is usual in soft-SAFT, not checked against the paper's reference 21.
  usual CO2: {cas: 124-38-9, m: 1.571, sigma_A: 3.184, eps_K: 160.2, Q_published_Cm2: 4.4e-40, x_p: 0.33333}
  # Two more sets are fitted, to see how much the choice matters: "carbon dioxide" has no quadrupole, and "CO2" has one.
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
  critical_constants:
    generate:
      property: critical
      source: tabulated
      fluids: [nitrogen dioxide, acetonitrile, propionitrile, butyronitrile, valeronitrile, hexanenitrile, acetic acid]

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

  one_site:
    eos: soft-saft
    fluids: [nitrogen dioxide, acetonitrile, propionitrile, butyronitrile, acetic acid]
    take: [refit5]
  light: {like: unknown, fluids: [acetonitrile, propionitrile, butyronitrile]}
  heavy: {eos: soft-saft, fluids: [valeronitrile, hexanenitrile]}
  heavy_shared: {like: heavy, take: [shared]}
  heavy_shared_h: {like: heavy, take: [shared_h]}
  heavy_direct: {like: heavy, take: [direct]}
  heavy_direct_h: {like: heavy, take: [direct_h]}

  usual_co2:
    eos: soft-saft
    components: [{name: carbon dioxide, m: 1.571, sigma_A: 3.184, eps_K: 160.2, Q_published_Cm2: 4.4e-40, x_p: 0.33333}]
  usual_co2_si:
    eos: soft-saft
    components: [{name: carbon dioxide, m: 1.571, sigma_A: 3.184, eps_K: 160.2, Q_Cm2: 4.4e-40, w: 0.52367}]
  usual_with_acetonitrile: {eos: soft-saft, components: [usual CO2, acetonitrile]}
  usual_with_acid: {eos: soft-saft, components: [usual CO2, acetic acid]}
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
  with_critical:
    model: one_site
    data: [vdi, perry, critical_constants]
    free: [m, sigma_A, eps_K, eps_hb_K, kappa_hb_A3]
    weights: {h_vap: 0, rho: 0}
    starts: 1
    data_checks: false
    note: With the real critical temperature and pressure beside the saturation data.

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

  moment:
    model: usual_co2
    data: coolprop
    where: compound = 'carbon dioxide'
    free: {Q_published_Cm2: {start: 3.0e-40}}
    weights: {rho_vap: 0, h_vap: 0}
    data_checks: false
    note: The moment of CO₂'s usual set, as a test of the convention in which it is read.
  k12_acetonitrile: {model: usual_with_acetonitrile, data: co2_acetonitrile, free: [k12]}
  k12_acid: {model: usual_with_acid, data: co2_acetic_acid, where: x1 < 1, free: [k12]}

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
  co2_sets:
    model: {"as in soft-SAFT papers": usual_co2, "as an SI moment": usual_co2_si}
    data: coolprop
    where: compound = 'carbon dioxide'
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
    model: {usual: usual_with_acetonitrile, no quadrupole: with_acetonitrile, quadrupole: polar_with_acetonitrile}
    data: co2_acetonitrile
  predicted_acid:
    model: {usual: usual_with_acid, no quadrupole: with_acid, quadrupole: polar_with_acid}
    data: co2_acetic_acid
    where: x1 < 1

diagrams:
  critical_points: {model: {printed: table1, refit3: refit3, refit5: refit5}, critical: true}
  mixtures:
    model: {acetonitrile: usual_with_acetonitrile, acetic acid: usual_with_acid}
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
  critical_temperatures:
    caption: The model's critical points with Table 1, beside the real ones.
    query: >-
      SELECT compound AS fluid, c.T_K AS "real Tc / K", m.T_K AS "model's Tc / K", 100 * (m.T_K / c.T_K - 1) AS "excess in Tc / %",
        c.P_MPa AS "real Pc / MPa", m.P_MPa AS "model's Pc / MPa", 100 * (m.P_MPa / c.P_MPa - 1) AS "excess in Pc / %"
      FROM critical_constants.rows AS c JOIN critical_points.summary AS m USING (compound) WHERE model = 'printed'
    decimals: [null, 1, 1, 1, 2, 2, 0]
  critical_refits:
    caption: >-
      Five-parameter refits to saturation data up to 0.9 Tc, without and with the real critical temperature and pressure
      among the data: the excess of the model's Tc and Pc, and its mean absolute deviations in vapour pressure and liquid
      density, all in %.
    query: >-
      WITH s AS (SELECT compound, avg(100 * abs(P_calc_MPa / P_MPa - 1)) AS P,
          avg(100 * abs(rho_liq_calc_mol_m3 / rho_liq_mol_m3 - 1)) AS rho
        FROM with_critical.points WHERE calculation = 'saturation' GROUP BY compound)
      SELECT compound AS fluid, 100 * (m.T_K / c.T_K - 1) AS "Tc, without", 100 * (c.T_calc_K / c.T_K - 1) AS "Tc, with",
        100 * (m.P_MPa / c.P_MPa - 1) AS "Pc, without", 100 * (c.P_calc_MPa / c.P_MPa - 1) AS "Pc, with",
        "P, five" AS "P, without", P AS "P, with", "ρ, five" AS "ρ, without", rho AS "ρ, with"
      FROM with_critical.points AS c JOIN s USING (compound) JOIN critical_points.summary AS m USING (compound)
        JOIN deviations.rows ON fluid = compound
      WHERE c.point = 'critical' AND m.model = 'refit5' ORDER BY c.rowid
    decimals: [null, 1, 1, 1, 1, 1, 1, 1, 1]
  equation2:
    caption: >-
      The paper's Eq. 2, beside the lines through Table 1's three nitriles with their true molar masses, and with 41, 53 and
      65 g/mol. Those masses are inferred from the line for m, so only the other two lines confirm them. The last column is
      the most that the rounding of Table 1 can move a coefficient.
    query: >-
      WITH allowed(quantity, slope, intercept) AS (VALUES ('m', 0.0004, 0.024), ('m_sigma3', 0.06, 3.2), ('m_eps', 0.12, 6.8)),
        part(name) AS (VALUES ('slope'), ('intercept'))
      SELECT replace(replace(quantity, '_sigma3', 'σ³'), '_eps', 'ε') AS line, name AS coefficient,
        iif(name = 'slope', p.slope, p.intercept) AS printed, iif(name = 'slope', t.slope, t.intercept) AS "true masses",
        iif(name = 'slope', a.slope, a.intercept) AS "apparent masses", iif(name = 'slope', allowed.slope, allowed.intercept) AS rounding
      FROM eq2_true.lines AS p JOIN rebuilt_true.lines AS t USING (quantity) JOIN rebuilt_apparent.lines AS a USING (quantity)
        JOIN allowed USING (quantity) JOIN part ORDER BY p.rowid, name DESC
  carbon_dioxide:
    caption: >-
      CO₂'s usual set against its reference equation, from the triple point to 0.9 Tc, with the moment read in two ways and
      fitted. In the convention of soft-SAFT papers, the SI moment is √(4π) times the printed one.
    query: >-
      WITH d AS (SELECT model, 4.4 AS Q, quantity, AAD FROM co2_sets.deviations WHERE "group" = 'all'
        UNION ALL SELECT 'as in soft-SAFT papers, fitted', 1e40 * value, quantity, AAD
          FROM moment.deviations JOIN moment.estimates WHERE "group" = 'all')
      SELECT model AS "moment read", Q AS "moment / 10⁻⁴⁰ C m²", max(AAD) FILTER (WHERE quantity = 'P_MPa') AS "P / %",
        max(AAD) FILTER (WHERE quantity = 'rho_liq_mol_m3') AS "ρ / %"
      FROM d GROUP BY model
    decimals: [null, 3, 2, 2]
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
      Deviations from measured bubble pressures, with Table 1's parameters for the second component. The usual set for CO₂
      is from the literature, and the other two are fitted here to pure CO₂. No point is left out.
    query: >-
      WITH p AS (SELECT 'acetic acid' AS fluid, model, 0 AS k12, source, x1, P_MPa, P_calc_MPa FROM predicted_acid.points
        UNION ALL SELECT 'acetic acid', 'usual', value, source, x1, P_MPa, P_calc_MPa FROM k12_acid.points JOIN k12_acid.estimates
        UNION ALL SELECT 'acetonitrile', model, 0, source, x1, P_MPa, P_calc_MPa FROM predicted_acetonitrile.points
        UNION ALL SELECT 'acetonitrile', 'usual', value, source, x1, P_MPa, P_calc_MPa
          FROM k12_acetonitrile.points JOIN k12_acetonitrile.estimates)
      SELECT fluid AS "CO₂ with", source, model AS "CO₂ model", k12 AS "k₁₂", min(x1) AS "x₁ from", max(x1) AS "x₁ to",
        count(P_calc_MPa) AS points, count(*) - count(P_calc_MPa) AS "not calculated", avg(100 * abs(P_calc_MPa / P_MPa - 1)) AS "AAD / %",
        avg(100 * (P_calc_MPa / P_MPa - 1)) AS "bias / %", max(100 * abs(P_calc_MPa / P_MPa - 1)) AS "largest / %"
      FROM p GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, k12 != 0, 3 DESC
    decimals: [null, null, null, 4, 2, 2, 0, 0, 1, 1, 1]

figures:
  figure1:
    caption: >-
      NO₂/N₂O₄, counted as NO₂ units (the paper's Figure 1), with Table 1's parameters and with five refitted. The
      paper's measurements of the unbonded fraction are not available.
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
          - style: points
            note: real critical point
            query: SELECT rho_mol_m3, T_K FROM critical_constants.rows WHERE compound = 'nitrogen dioxide'
      - title: (b) Vapour pressure
        y_log: true
        layers:
          - {style: line, query: "SELECT T_K, P_calc_MPa, model FROM curves.points WHERE compound = 'nitrogen dioxide' AND T_K > 250"}
          - {style: open, query: "SELECT T_K, P_MPa, 'correlation' FROM vdi.rows"}
          - style: points
            note: real critical point
            query: SELECT T_K, P_MPa FROM critical_constants.rows WHERE compound = 'nitrogen dioxide'
      - title: (c) Monomer in both phases
        y: unbonded fraction of NO₂
        layers:
          - style: dotted
            note: in the vapour
            query: SELECT T_K, unbonded_vap_calc, model FROM curves.points WHERE compound = 'nitrogen dioxide' AND T_K > 250
          - style: dashed
            note: in the liquid
            query: SELECT T_K, unbonded_liq_calc, model FROM curves.points WHERE compound = 'nitrogen dioxide' AND T_K > 250
      - title: (d) Monomer in the cold liquid
        y: unbonded fraction of NO₂
        layers:
          - style: dashed
            query: SELECT T_K, unbonded_liq_calc, model FROM curves.points WHERE compound = 'nitrogen dioxide' AND T_K BETWEEN 245 AND 300
  figures2_3:
    caption: >-
      Saturation of the nitriles and of acetic acid (the two figures that the paper numbers 2). The paper's parameters are
      Table 1's, or for the two heaviest nitriles those of Eq. 2 on the apparent molar masses. Their vapour pressures look
      right on a logarithmic scale, and (c) and (f) show how far off they are.
    panels:
      - title: (a) Nitriles
        x: rho_mol_m3
        y_range: [260, 700]
        x_range: [0, null]
        layers:
          - style: open
            note: handbook correlation
            query: >-
              SELECT rho_liq_mol_m3, T_K, compound FROM perry.rows WHERE compound LIKE '%nitrile'
              UNION ALL SELECT rho_liq_mol_m3, T_K, compound FROM crc.rows WHERE compound LIKE '%nitrile'
          - style: points
            note: real critical point
            query: SELECT rho_mol_m3, T_K, compound FROM critical_constants.rows WHERE compound LIKE '%nitrile'
          - style: line
            note: the paper's parameters
            query: >-
              WITH c AS (SELECT * FROM curves.points WHERE compound LIKE '%nitrile' AND model != 'refitted')
              SELECT rho_liq_calc_mol_m3, T_K, compound, 1 FROM c UNION ALL SELECT rho_vap_calc_mol_m3, T_K, compound, 2 FROM c
          - style: dashed
            note: five parameters refitted
            query: >-
              WITH c AS (SELECT * FROM curves.points WHERE compound LIKE '%nitrile' AND model = 'refitted')
              SELECT rho_liq_calc_mol_m3, T_K, compound, 1 FROM c UNION ALL SELECT rho_vap_calc_mol_m3, T_K, compound, 2 FROM c
      - title: (b) Nitriles
        y_log: true
        y_range: [0.0002, 15]
        layers:
          - style: open
            query: >-
              SELECT T_K, P_MPa, compound FROM perry.rows WHERE compound LIKE '%nitrile'
              UNION ALL SELECT T_K, P_MPa, compound FROM antoine.rows WHERE compound LIKE '%nitrile' AND rowid % 2
          - {style: points, query: "SELECT T_K, P_MPa, compound FROM critical_constants.rows WHERE compound LIKE '%nitrile'"}
          - {style: line, query: "SELECT T_K, P_calc_MPa, compound FROM curves.points WHERE compound LIKE '%nitrile' AND model != 'refitted'"}
          - {style: dashed, query: "SELECT T_K, P_calc_MPa, compound FROM curves.points WHERE compound LIKE '%nitrile' AND model = 'refitted'"}
      - title: (c) Nitriles
        y: deviation:P_MPa
        y_range: [-75, 10]
        guide: zero
        layers:
          - style: line
            query: >-
              SELECT T_K, 100 * (P_calc_MPa / P_MPa - 1), compound FROM printed.points WHERE compound LIKE '%nitrile'
              UNION ALL SELECT T_K, 100 * (P_calc_MPa / P_MPa - 1), compound FROM heavier.points
                WHERE compound LIKE '%nitrile' AND model = 'Eq. 2, apparent M' AND P_MPa NOT NULL
          - {style: dashed, query: "SELECT T_K, 100 * (P_calc_MPa / P_MPa - 1), compound FROM refit5.points WHERE compound LIKE '%nitrile'"}
      - title: (d) Acetic acid
        x: rho_mol_m3
        y_range: [260, 700]
        x_range: [0, null]
        layers:
          - style: open
            note: handbook correlation
            query: >-
              SELECT rho_liq_mol_m3, T_K, compound FROM perry.rows WHERE compound = 'acetic acid'
              UNION ALL SELECT rho_liq_mol_m3, T_K, compound FROM crc.rows WHERE compound = 'acetic acid'
          - style: points
            note: real critical point
            query: SELECT rho_mol_m3, T_K, compound FROM critical_constants.rows WHERE compound = 'acetic acid'
          - style: line
            note: the paper's parameters
            query: >-
              WITH c AS (SELECT * FROM curves.points WHERE compound = 'acetic acid' AND model != 'refitted')
              SELECT rho_liq_calc_mol_m3, T_K, compound, 1 FROM c UNION ALL SELECT rho_vap_calc_mol_m3, T_K, compound, 2 FROM c
          - style: dashed
            note: five parameters refitted
            query: >-
              WITH c AS (SELECT * FROM curves.points WHERE compound = 'acetic acid' AND model = 'refitted')
              SELECT rho_liq_calc_mol_m3, T_K, compound, 1 FROM c UNION ALL SELECT rho_vap_calc_mol_m3, T_K, compound, 2 FROM c
      - title: (e) Acetic acid
        y_log: true
        y_range: [0.0002, 15]
        layers:
          - style: open
            query: >-
              SELECT T_K, P_MPa, compound FROM perry.rows WHERE compound = 'acetic acid'
              UNION ALL SELECT T_K, P_MPa, compound FROM antoine.rows WHERE compound = 'acetic acid' AND rowid % 2
          - {style: points, query: "SELECT T_K, P_MPa, compound FROM critical_constants.rows WHERE compound = 'acetic acid'"}
          - {style: line, query: "SELECT T_K, P_calc_MPa, compound FROM curves.points WHERE compound = 'acetic acid' AND model != 'refitted'"}
          - {style: dashed, query: "SELECT T_K, P_calc_MPa, compound FROM curves.points WHERE compound = 'acetic acid' AND model = 'refitted'"}
      - title: (f) Acetic acid
        y: deviation:P_MPa
        y_range: [-75, 10]
        guide: zero
        layers:
          - style: line
            query: >-
              SELECT T_K, 100 * (P_calc_MPa / P_MPa - 1), compound FROM printed.points WHERE compound = 'acetic acid'
              UNION ALL SELECT T_K, 100 * (P_calc_MPa / P_MPa - 1), compound FROM heavier.points
                WHERE compound = 'acetic acid' AND model = 'Eq. 2, apparent M' AND P_MPa NOT NULL
          - {style: dashed, query: "SELECT T_K, 100 * (P_calc_MPa / P_MPa - 1), compound FROM refit5.points WHERE compound = 'acetic acid'"}
  figure4:
    caption: >-
      Isotherms predicted with no binary parameter, from Table 1 and CO₂'s usual set (the paper's Figure 4). The paper's
      measured points are not available. The model's critical temperature of CO₂ is too high, so at 308 K its pure liquid still boils.
    panels:
      - title: "{panel} CO₂ (1) + {fluid} (2)"
        each:
          - {panel: (a), fluid: acetonitrile, shown: "298 308 343 373"}
          - {panel: (b), fluid: acetic acid, shown: "298 323.15 348.15"}
        x: x1, y1
        x_range: [0, 1.01]
        y_range: [0, null]
        layers:
          - style: line
            note: bubble curve
            query: >-
              SELECT x1, P_MPa, printf('%g K', at), curve FROM mixtures.curves WHERE model = :fluid AND instr(:shown, printf('%g', at))
          - style: dashed
            note: dew curve
            query: >-
              SELECT y1, P_MPa, printf('%g K', at), curve FROM mixtures.curves WHERE model = :fluid AND instr(:shown, printf('%g', at))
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
    caption: >-
      Deviations from measured bubble pressures with no binary parameter, from Table 1 and three sets for CO₂.
    panels:
      - title: (a) Acetic acid, x₁ = 0.5038
        y: deviation:P_MPa
        guide: zero
        layers:
          - {style: open, query: "SELECT T_K, 100 * (P_calc_MPa / P_MPa - 1), 'CO₂: ' || model FROM predicted_acid.points"}
      - title: "{panel} Acetonitrile, {source}"
        each: [{panel: (b), source: 10.1021/je020150k}, {panel: (c), source: 10.1021/je0498560}]
        y: deviation:P_MPa
        guide: zero
        layers:
          - style: open
            query: >-
              SELECT x1, 100 * (P_calc_MPa / P_MPa - 1), 'CO₂: ' || model FROM predicted_acetonitrile.points WHERE source = :source

claims:
  # Pure fluids. The paper gives deviations for its nitriles alone, and no accuracy for the alkanols, which it only quotes.
  - claim: "The three light nitriles with Table 1: mean deviation in {name}, %"
    test: at-most
    computed: SELECT avg(iif(:name = 'liquid density', "ρ, printed", "P, printed")) FROM deviations.rows WHERE fluid LIKE '%nitrile'
    cause: unknown
    see: deviations
    expect: differs
    each:
      - with: {name: liquid density}
        published: 1
        note: Only butyronitrile meets the bound.
        value: 1.419
      - with: {name: vapour pressure}
        published: 4
        note: All three are too low, by 24 to 45 %, against correlations of the kind that the paper used.
        value: 35.11
  - claim: "The same with m, σ and ε refitted: worst deviation in {name}, %"
    id: nitriles_refitted
    test: at-most
    computed: SELECT max(iif(:name = 'liquid density', "ρ, three", "P, three")) FROM deviations.rows WHERE fluid LIKE '%nitrile'
    note: This tests whether the paper's deviations can be reached with its association parameters.
    expect: reproduced
    each:
      - {with: {name: liquid density}, published: 1, value: 0.9488}
      - {with: {name: vapour pressure}, published: 4, value: 3.118}
  - claim: "{fluid} with Table 1 agrees well: deviation in {name}, %"
    test: at-most
    computed: >-
      SELECT AAD FROM printed.deviations
      WHERE compound = :fluid AND "group" = 'all' AND quantity = iif(:name = 'liquid density', 'rho_liq_mol_m3', 'P_MPa')
    note: The paper gives no number. The bound is that of its nitriles.
    each:
      - {with: {fluid: nitrogen dioxide, name: vapour pressure}, published: 4, expect: reproduced, value: 1.313}
      - with: {fluid: nitrogen dioxide, name: liquid density}
        published: 1
        note: The paper gives no number, so the bound is that of its nitriles. A correlation stands in for its measurements.
        cause: inputs
        expect: differs
        value: 3.337
      - {with: {fluid: acetic acid, name: vapour pressure}, published: 4, cause: unknown, expect: differs, value: 15.85}
      - {with: {fluid: acetic acid, name: liquid density}, published: 1, expect: reproduced, value: 0.7534}
  - claim: The equation fails near the critical point (excess of NO₂'s critical pressure, %)
    published: 4
    test: at-least
    computed: SELECT "excess in Pc / %" FROM critical_temperatures.rows WHERE fluid = 'nitrogen dioxide'
    note: The paper gives no number. The bound is the one that it uses for a good vapour pressure.
    expect: reproduced
    value: 28.14

  # Association
  - claim: Largest share of monomer in saturated NO₂ vapour, %
    id: monomer
    published: 56
    computed: SELECT 100 * max(unbonded_vap_calc) FROM curves.points WHERE model = 'printed' AND compound = 'nitrogen dioxide'
    tolerance: 0.5
    because: half of the last printed digit.
    note: Out by one in the last digit. The association volume is printed to one digit.
    cause: unknown
    expect: differs
    value: 55.19
  - claim: Temperature of the most monomer in NO₂, K
    id: monomer
    published: 430
    computed: >-
      SELECT T_K FROM curves.points WHERE model = 'printed' AND compound = 'nitrogen dioxide' ORDER BY unbonded_vap_calc DESC LIMIT 1
    tolerance: 5
    because: it is printed as a multiple of ten.
    drift: 1
    expect: reproduced
    value: 430.2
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
      Only NO₂ and acetonitrile. The refits are ours, and their volumes for the nitriles run from 0.4 to 30,000 Å³, so
      saturation data do not show that the volume is small.
    cause: inputs
    see: parameters
    expect: differs
    value: 2

  # The nitriles as a series
  - claim: "Eq. 2: the least correlation coefficient of m, mσ³ and mε with the molar mass"
    published: 0.98
    test: at-least
    computed: SELECT min(sqrt(r2)) FROM rebuilt_true.lines
    note: There are only three points.
    expect: reproduced
    value: 0.9988
  - claim: "Eq. 2 follows from Table 1 (how many of its six coefficients do, within the rounding)"
    published: 6
    computed: SELECT sum(abs(printed - "true masses") <= rounding) FROM equation2.rows
    note: They all follow from molar masses of 41, 53 and 65 g/mol, which are not the true ones.
    cause: paper
    see: equation2
    expect: differs
    value: 0
  - claim: "Eq. 2 predicts C5 and C6: mean deviation in {name} with the better of the two kinds of mass, %"
    test: at-most
    computed: >-
      SELECT min(iif(:name = 'liquid density', "ρ, C5" + "ρ, C6", "P, C5" + "P, C6")) / 2 FROM transferability.rows
      WHERE lines LIKE 'Eq. 2%'
    see: transferability
    expect: differs
    each:
      - with: {name: vapour pressure}
        published: 4
        note: The pressures are too low, like those of the three sets that the lines are drawn through.
        cause: unknown
        value: 45.81
      - with: {name: liquid density}
        published: 1
        note: Each fluid has one handbook density, near room temperature, in place of the paper's whole curve.
        cause: inputs
        value: 1.223
  - claim: "The parameters are transferable: the worse of C5 and C6 in vapour pressure, with the best refitted lines, %"
    published: 4
    test: at-most
    computed: SELECT min(max("P, C5", "P, C6")) FROM transferability.rows WHERE lines NOT LIKE 'Eq. 2%'
    note: Five ways of drawing the lines were tried, all through parameters that are refitted here.
    cause: inputs
    see: transferability
    drift: 0.2
    expect: differs
    value: 34.48

  # Mixtures
  - claim: "Figure 4: both mixtures with CO₂ agree very well with the paper's measurements"
    published: "yes"
    note: The paper does not print its measurements.
    expect: no-data
  - claim: "On other measurements ({source}): CO₂ + {fluid} with no binary parameter, deviation in bubble pressure, %"
    id: without_k12
    published: 4
    test: at-most
    computed: >-
      SELECT "AAD / %" FROM measured_mixtures.rows
      WHERE "CO₂ with" = :fluid AND source = :source AND "CO₂ model" = 'usual' AND "k₁₂" = 0
    note: The paper gives no number, so the bound is that of its pure nitriles.
    each:
      - {with: {fluid: acetic acid, source: 10.1016/j.fluid.2006.04.011}, expect: reproduced, value: 2.893}
      - {with: {fluid: acetonitrile, source: 10.1021/je020150k}, expect: reproduced, value: 2.471}
      - with: {fluid: acetonitrile, source: 10.1021/je0498560}
        note: The deviation grows steadily as the liquid gets more dilute, where the other source has no points.
        cause: unknown
        see: bubble_points
        expect: differs
        value: 45.5
