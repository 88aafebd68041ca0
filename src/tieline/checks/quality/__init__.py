"""The consistency tests that journals ask of low-pressure vapour-liquid data, and NIST's quality factor.

After Kang et al., J. Chem. Eng. Data 55 (2010) 3631. The fitted model has no part in them.
"""
