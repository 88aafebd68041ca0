format: 1
eos: soft-saft
components:
- name: methanol
  m: 1.491
  sigma_A: 3.375
  eps_K: 220.4
  eps_hb_K: 3213.0
  kappa_hb_A3: 4847.0
  sites: 2B
parameters: {}
