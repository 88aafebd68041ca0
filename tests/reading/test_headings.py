import pytest
from read_tables import M_CO2, M_ETHANOL, M_WATER, PAIR, _, assert_canonical

import tieline
from tieline import quantities
from tieline.errors import InputError

BY_MASS = M_ETHANOL / (M_CO2 + M_ETHANOL)
# What 0.5 under each heading is.
SAME = {
    ("T_K", 0.5): "T / K90|Temperature, K|T90/K|Tsat (K)|T sat / K|TempK|Boiling point (K)|out_T/K|T_exp [K]"
    "|Equilibrium temperature, K|[K]|T_eq/K|Liquid temperature (K)|T (K) ",
    ("T_K", 273.65): "°C|(°C)|T_C|TempC|Temperature (C)|t_b/°C|Температура, °С|T / deg C",
    ("P_MPa", 0.05): "bar|Pbar|P sat / bar|p_v (bar)|Vapor Pressure (bar)|VaporPressure_bar|P_total/bar"
    "|Equilibrium pressure, bar|P^{\\mathrm{sat}}/bar|Sat. pressure [bar]|pressure_bar|P (bubble) / bar",
    ("rho_mol_m3", 500): "mol/L|Density (mol/l)|d/(mol/dm3)|rho_m (kmol/m3)|Molar density, mol/dm<SUP>3</SUP>"
    "|rho_mix/(mol/L)|ρ·10⁻³/(mol·m⁻³)|Density, mol/L => Liquid",
    ("rho_mol_m3", 2000): "Volume (l/mol)|V/(dm3/mol)|Molar volume, m3/kmol|v_m [L/mol]",
    ("rho_liq_mol_m3", 500): "Density (l, mol/l)|rhoL/(mol/L)|ρ L (mol/L)|rho_l_mol_l|liq_density (mol/L)"
    "|Density (liquid) [mol/L]|Density (mol/L) liquid|ρ′/(mol/L)|rho_sat_liq/(mol/L)|LiquidDensity (mol/L)"
    "|Saturated liquid density / mol/L|rho^L [mol/L]|Density of liquid (mol/L)|Density [liq., mol/L]",
    ("rho_vap_mol_m3", 500): "Density (v, mol/l)|rhoV/(mol/L)|rho_g (mol/L)|vap_rho/(mol/L)|ρ″/(mol/L)"
    "|Gas density [mol/L]|rho (vapour) / mol/L",
    ("h_vap_J_mol", 500): "Δ vap H (kJ/mol)|∆Hvap/(kJ/mol)|dHv [kJ/mol]|Hvap (kJ/mol)|delta_h_vap_kJ_mol",
    ("h_mix_J_mol", 0.5): "HE/(J/mol)|H E (J/mol)|Hᴱ/J·mol⁻¹|hM / J/mol|H_m^E/(J mol-1)|ΔmixH/(J/mol)"
    "|Excess molar enthalpy, J/mol|Heat of mixing [J/mol]|h_ex (J/mol)|dH_mix/(J/mol)",
    ("cp_mix_J_mol_K", 0.5): "cpM / J/mol/K|CpE/(J/(mol K))|Excess heat capacity, J/K/mol|Cp,m^E/J·K-1·mol-1",
    ("cp_J_mol_K", 0.5): "C p (J/mol*K)|Cpm/(J/mol/K)|Heat capacity at constant pressure, J/K/mol",
    ("v_mix_cm3_mol", 0.5): "VE/(cm3/mol)|V_m^E/cm³·mol⁻¹|Excess volume [mL/mol]|10⁶VE/(m3/mol)",
    ("sound_m_s", 0.5): "Sound Spd. (m/s)|u/(m·s⁻¹)|u (m/s)|w (m/s)|c/m s-1|Speed of sound, m/s",
    ("gamma1_inf", 0.5): "γ1∞|γ∞|gamma_inf|gamma_1^inf|Limiting activity coefficient|gamma_inf_CO2",
    ("gamma2_inf", 0.5): "γ₂^∞|gamma_inf_2|Limiting activity coefficient of ethanol",
    ("henry1_MPa", 0.05): "H1/bar|kH (bar)|Henry's constant [bar]"
    "|Henry's Law constant (mole fraction scale), bar",
    ("x1_alpha", 0.5): "x1_I|x1^I|x₁ᵅ|x1α|x1 (I)|xI1|x1,alpha|x_CO2_L1|x1 (phase 1)|x1 liquid I",
    ("x1_beta", 0.5): "x1_II|x_1^{II}|x₁ᵝ|x2β|x1 (phase II)|Mole fraction of CO2 => phase 2",
    ("x1", BY_MASS): "Weight fraction of ethanol|w_CO2|CO2 mass fraction (liquid)",
}
# What 0.25 is.
FRACTIONS = {
    ("x1", 0.25): "liq_CO2|CO2_liq|x_carbon_dioxide|xL|x_liq|x1_L|CO2 (liquid)|Liquid composition"
    "|z1|z_CO2|xA|x_i|Mole fraction of carbon dioxide => Liquid"
    "|x[CO2]|x[1]|x 1|x_bubble|Solubility (mole fraction)|x1 [-]",
    ("x1", 0.75): "xB|liq_ethanol|x_2,exp|Mole fraction of ethanol|X_EtOH (mol/mol)",
    ("y1", 0.25): "vap_CO2|CO2 vapour|xV|x1 (vap)|x_CO2_gas|x_dew"
    "|Mole fraction of CO2 => Gas|y_A|Vapor composition",
    ("x1", 0.00025): "x1·10³|1000x1|x1 × 10^3",
}
OTHERS = (
    "Tm/K|Tg (K)|Tr|Tc/K|Pc/MPa|rhoc/(mol/L)|K|V/mL|v (m/min)|He|He (ppm)|H (kJ/mol)|WATER|YEAR|m/g"
    "|Volume (l, L)|Liquid viscosity (mPa s)|Vapor fraction|z|Z|Internal Energy (kJ/mol)|Cv (J/mol*K)"
    "|P1/MPa|ln(P/MPa)|1/T|u (kJ/kg)|c (mol/L)|d/mm|m1 (mol/kg)|x0|w|Td/K|bar|T"
)


@pytest.mark.parametrize(
    ("heading", "cell", "column", "value"),
    [
        (heading, cell, *meaning)
        for cell, table in ((0.5, SAME), (0.25, FRACTIONS))
        for meaning, headings in table.items()
        for heading in headings.split("|")
    ],
)
def test_a_heading_gives_its_column(heading, cell, column, value):
    frame = tieline.read({heading: [cell]}, components=PAIR)
    assert frame.to_dict("list") == {column: pytest.approx([value])}


@pytest.mark.parametrize("heading", OTHERS.split("|"))
def test_a_heading_of_something_else_leaves_the_table_alone(read, heading):
    table = read(f"T/K;P/MPa;x1;{heading}\n300;1;0.5;0.75\n310;2;0.6;0.75\n", components=PAIR)
    assert_canonical(table, {"T_K": [300, 310], "P_MPa": [1, 2], "x1": [0.5, 0.6]})


def test_every_thermoml_name_has_a_unit_of_its_quantity():
    from tieline.reading import units

    for quantity in quantities.QUANTITIES:
        for name in quantity.thermoml if quantity.unit else ():
            assert units.parse(quantity.dimension.name, name.rpartition(", ")[2]), name


@pytest.mark.parametrize(
    ("heading", "cell", "mole_ratio"),
    [
        ("m1/(mol·kg⁻¹)", 2, 2 * M_ETHANOL),
        ("MolaLity of carbon dioxide, mol/kg", 2, 2 * M_ETHANOL),
        ("CO2 solubility (mol/kg solvent)", 2, 2 * M_ETHANOL),
        ("m_ethanol (mmol/kg)", 2000, 1 / (2 * M_CO2)),
        ("Mass ratio of CO2 to solvent (g/g)", 0.1, 0.1 * M_ETHANOL / M_CO2),
        ("mass ratio", 0.1, 0.1 * M_ETHANOL / M_CO2),
        ("Solubility (g/100 g solvent)", 10, 0.1 * M_ETHANOL / M_CO2),
        ("Mole ratio of CO2", 3, 3),
    ],
)
def test_an_amount_for_each_amount_of_solvent_gives_a_mole_fraction(heading, cell, mole_ratio):
    frame = tieline.read({heading: [cell]}, components=PAIR)
    assert frame.to_dict("list") == {"x1": pytest.approx([mole_ratio / (1 + mole_ratio)])}


def test_a_molality_in_a_mixed_solvent(read):
    text = 'Solvent: Weight fraction of ethanol,"Molality of CO2, mol/kg"\n0.3,2\n'
    moles = [2, 0.3 / M_ETHANOL, 0.7 / M_WATER]
    expected = {"x1": [moles[0] / sum(moles)], "x2": [moles[1] / sum(moles)]}
    assert_canonical(read(text, components=[*PAIR, "water"]), expected)


def test_a_specific_volume_and_its_uncertainty_give_a_density(read):
    table = read("T/K,v/(cm3/g),u(v/(cm3/g))\n300,1.25,0.0125\n", components=["ethanol"])
    assert_canonical(table, {"T_K": [300], "rho_mol_m3": [800 / M_ETHANOL], "u_rho_mol_m3": [8 / M_ETHANOL]})


def test_a_molar_mass_of_the_users_own_is_used(read):
    table = read("w1\n0.5\n", components=["water", "my oil"], molar_masses={"my oil": 9 * 18.01528})
    assert_canonical(table, {"x1": [0.9]})


def test_critical_constants_along_a_locus_are_critical_points(read):
    table = read("x1,Tc/K,pc/MPa\n0.2,500,6\n0.4,450,9\n")
    assert_canonical(table, {"T_K": [500, 450], "P_MPa": [6, 9], "x1": [0.2, 0.4], "point": ["critical"] * 2})


@pytest.mark.parametrize(
    "headings",
    [
        "T/K,x1 (organic),x2 (organic),x1 (aqueous),x2 (aqueous)",
        "T/K,x1_org,x2_org,x1_aq,x2_aq",
        "T/K,CO2-rich phase,,Ethanol-rich phase,\n,x1,x2,x1,x2",
        ",Phase I,,Phase II,\nT/K,x1,x2,x1,x2",
        "T/K,Upper layer (mole fraction),,Lower layer (mole fraction),\n,CO2,ethanol,CO2,ethanol",
        "Liquid-liquid equilibria\nT/K,x1',x2',x1'',x2''",
    ],
)
def test_two_liquids_by_their_names(read, headings):
    table = read(f"{headings}\n300,0.9,0.1,0.2,0.8\n", components=PAIR)
    assert_canonical(table, {"T_K": [300], "x1_alpha": [0.9], "x1_beta": [0.2]})


def test_primes_alone_do_not_say_whether_the_second_phase_is_a_liquid(read):
    with pytest.raises(InputError, match="two liquids, or a liquid and its vapour"):
        read("T/K,x1′,x1″\n300,0.2,0.9\n")


@pytest.mark.parametrize(
    "text",
    [
        "# a remark\n# T/K P/MPa x1\n300 1 0.5\n",
        "#T/K\tP/MPa\tx1\n300\t1\t0.5\n",
        "#\tT/K\tP/MPa\tx1\n300\t1\t0.5\n",
        "#\tT/K\tP/MPa\tx1\n7\t300\t1\t0.5\n",
        "% T/K, P/MPa, x1\n300 1 0.5\n",
        "! T (K)  P (MPa)  x1\n300,1,0.5\n",
        "// T/K;P/MPa;x1\n300;1;0.5\n",
        "## T / K   P / MPa   x 1\n# measured in May\n300 1 0.5\n",
        "K,MPa,x1\n300,1,0.5\n",
        "T/K,p / Pa,x1,p / MPa\n300,1000000,0.5,1.000\n",
        "T,T_unit,P,P_unit,x1\n300,K,10,bar,0.5\n",
    ],
)
def test_headings_behind_comment_marks_and_units_in_other_places(read, text):
    assert_canonical(read(text), {"T_K": [300], "P_MPa": [1], "x1": [0.5]})


def test_the_files_own_order_of_components_is_put_in_the_users(read):
    text = "fluid[0],fluid[1],fluid[2],T / K90,x[0],x[1],x[2]\nETHANOL,CO2,,300,0.1,0.9,\n"
    assert_canonical(read(text), {"T_K": [300], "x1": [0.1]})
    assert_canonical(read(text, components=PAIR), {"T_K": [300], "x1": [0.9]})


def test_a_file_of_clapeyron_is_in_si_units(read):
    text = "Clapeyron Estimator,,\n[method=saturation_p_rhol, species=propane],,\nT,out_p,out_rho\n"
    text += "250,2e5,12600\n"
    assert_canonical(read(text), {"T_K": [250], "P_MPa": [0.2], "rho_liq_mol_m3": [12600]})
    with pytest.raises(InputError, match='"out_rho" has no unit'):
        read(text.replace("12600", "12.6"))


def test_a_webbook_isotherm_gives_each_property_once(read):
    text = (
        "Temperature (C)\tPressure (bar)\tDensity (mol/l)\tVolume (l/mol)\tEnthalpy (kJ/mol)\tCv (J/mol*K)\t"
        "Cp (J/mol*K)\tSound Spd. (m/s)\tJoule-Thomson (K/bar)\tViscosity (uPa*s)\tPhase\n"
        "25\t10\t0.5\t2\t20\t30\t40\t260\tundefined\t15\tvapor\n"
    )
    expected = {
        "T_K": 298.15,
        "P_MPa": 1,
        "rho_mol_m3": 500,
        "cp_J_mol_K": 40,
        "mu_JT_K_MPa": _,
        "sound_m_s": 260,
    }
    assert_canonical(read(text), {name: [value] for name, value in expected.items()})


def test_columns_may_give_the_basis_and_the_components(read):
    table = read("component_1_name,component_2_name,basis,x\nethanol,CO2,mass,0.5\n", components=PAIR)
    assert_canonical(table, {"x1": [BY_MASS]})
