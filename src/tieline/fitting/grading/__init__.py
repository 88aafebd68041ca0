"""The grading of Jaubert et al., Ind. Eng. Chem. Res. 59 (2020) 14981, and fits that aim at its marks."""
