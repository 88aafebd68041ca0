"""Small ThermoML files. The numbers in them are invented."""

T, P = ("Temperature, K", None, None), ("Pressure, kPa", None, None)
PSAT, TB = (
    ("Vapor or sublimation pressure, kPa", "Liquid", None),
    ("Boiling temperature at pressure P, K", "Liquid", None),
)
X1, X2, Y1 = ("Mole fraction", "Liquid", 1), ("Mole fraction", "Liquid", 2), ("Mole fraction", "Gas", 1)
RHO = ("Mass density, kg/m3", "Liquid", None)
M_CO2, M_ETHANOL = 0.0440095, 0.04606844


def tag(name, *content):
    return f"<{name}>{''.join(map(str, content))}</{name}>" if content[0] is not None else ""


def compound(number):
    return tag("RegNum", tag("nOrgNum", number)) if number else ""


def condition(kind, short, quantity, *rest):
    name, phase, number = quantity
    identity = tag(f"{kind}ID", tag(f"{kind}Type", tag("eName", name)), compound(number))
    return tag(kind, identity, tag(f"{short}PhaseID", tag(f"e{short}Phase", phase)), *rest)


def data_set(system, measured, variables, rows, phases=("Liquid", "Gas"), fixed=None, expanded=None):
    name, phase, number = measured
    assessment = tag("nCombUncertAssessNum", 1)
    parts = [tag("Component", compound(each)) for each in system]
    method = tag(
        "Property-MethodID", tag("PropertyGroup", tag("Group", tag("ePropName", name))), compound(number)
    )
    level = tag("CombinedUncertainty", assessment, tag("nCombUncertLevOfConfid", 95))
    parts += [
        tag("Property", tag("nPropNumber", 1), method, tag("PropPhaseID", tag("ePropPhase", phase)), level)
    ]
    parts += [tag("PhaseID", tag("ePhase", each)) for each in phases]
    parts += [
        condition("Constraint", "Constraint", q, tag("nConstraintValue", v)) for q, v in (fixed or {}).items()
    ]
    parts += [condition("Variable", "Var", q, tag("nVarNumber", i)) for i, q in enumerate(variables, 1)]
    error = tag("CombinedUncertainty", assessment, tag("nCombExpandUncertValue", expanded))
    for *state, value in rows:
        values = [
            tag("VariableValue", tag("nVarNumber", i), tag("nVarValue", v)) for i, v in enumerate(state, 1)
        ]
        parts += [
            "\n",
            tag(
                "NumValues",
                *values,
                tag("PropertyValue", tag("nPropNumber", 1), tag("nPropValue", value), error),
            ),
        ]
    return tag("PureOrMixtureData", *parts)


def report(*sets):
    cited = [
        tag("sAuthor", "Müller, A.[Anna]"),
        tag("sPubName", "J. Tests"),
        tag("yrPubYr", 2020),
        tag("sDOI", "10.1000/test"),
    ]
    named = [("carbon dioxide", "CO2"), ("ethyl alcohol", "C2H6O"), ("water", "H2O")]
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<DataReport '
        'xmlns="http://www.iupac.org/namespaces/ThermoML">'
        + tag("Version", tag("nVersionMajor", 2), tag("nVersionMinor", 0))
        + tag("Citation", *cited)
        + "".join(
            tag("Compound", compound(i), tag("sCommonName", n), tag("sFormulaMolec", f))
            for i, (n, f) in enumerate(named, 1)
        )
        + "".join(sets)
        + "</DataReport>"
    )


ISOTHERM = (
    data_set([2, 1], PSAT, [T, X1], [(300, 0.3, 1000), (300, 0.4, 2000), (300, 0.5, 3000)], expanded=20),
    data_set([1, 2], Y1, [X2], [(0.6, 0.95), (0.7, 0.9)], fixed={T: 300}),
)
