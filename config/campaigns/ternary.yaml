format: 1
title: NRTL fitted to the tie lines of 91 ternaries
citation: The ThermoML Archive of NIST. Each row names its own source.
kind: measured
data: {literature: lle/ternary.csv}  # its rows name their components
jobs: 2
models:
  nrtl:
    model: nrtl+absent  # the liquids alone, so that no vapour pressure is needed
    fixed: {alpha12: 0.2, alpha13: 0.2, alpha23: 0.2}
    data_checks: true
