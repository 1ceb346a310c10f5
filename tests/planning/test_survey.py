"""All readings here are made up."""

from pathlib import Path

import pytest
from pytest import approx

from tests.support import curtain, mast, run, site_file, write

E_V_PER_M = 444 * 10**0.5 / 200


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("e_v_per_m", f"{2 * E_V_PER_M}"),
        ("H (A/m)", f"{2 * E_V_PER_M / 377}"),
        ("功率密度(µW/cm²)", f"{400 * E_V_PER_M**2 / 377}"),
        ("measured_s_w_per_m2", f"{4 * E_V_PER_M**2 / 377}"),
        ("场强", "142.9476 dBμV/m"),
        ("value,unit", f"{4 * E_V_PER_M**2 / 377},W/m²"),
    ],
)
def test_twice_the_field_is_6_db_in_any_unit(header, cells):
    write("m.csv", f"east_m,north_m,{header}\n200,0,{cells}\n")
    (row,) = run("compare", site_file(mast()), "--measurements", "m.csv").rows
    assert float(row["difference_db"]) == approx(6.0206, abs=1e-3)
    assert (row["above_prediction"], row["above_limit"]) == ("true", "true")


def test_bias_spread_and_a_plot():
    rows = [
        f"200,{bearing},{E_V_PER_M * 10 ** (db / 20)}"
        for bearing, db in ((0, -5), (90, -2), (180, 1))
    ]
    write("m.csv", "\n".join(["distance_m,azimuth_deg,V/m", *rows]))
    result = run("compare", site_file(mast()), "--measurements", "m.csv", "--plot", "m.svg")
    assert (
        "Bias -2.0 dB, spread 3.0 dB. Above the prediction: 1. Above the public limit: 0."
        in result.err
    )
    assert "Rows above the prediction: 4" in result.err
    assert b"<svg" in Path("m.svg").read_bytes()


def test_a_selective_reading_is_set_against_its_own_channel():
    write("m.csv", "east_m,north_m,frequency_mhz,e_v_per_m\n200,0,100,1\n200,0,,1\n")
    rows = run(
        "compare", site_file(mast(channel=[{}, {"frequency_mhz": 90}])), "--measurements", "m.csv"
    ).rows
    assert [float(row["predicted"]) for row in rows] == approx([E_V_PER_M, E_V_PER_M * 2**0.5])


def test_readings_below_the_meters_range_are_left_out():
    write("m.csv", "east_m,north_m,电场强度E(V/m)\n200,0,1\n900,0,<0.2\n")
    result = run("compare", site_file(mast()), "--measurements", "m.csv")
    assert len(result.rows) == 1 and "in these rows: 3" in result.err


def test_what_cannot_be_compared():
    write("m.csv", "east_m,north_m,h_a_per_m\n0,200,0.1\n")
    result = run("compare", site_file(curtain()), "--measurements", "m.csv")
    assert (result.rows[0]["predicted"], result.rows[0]["above_limit"]) == ("", "true")
    assert "--method full" in result.err
    write("m.csv", "east_m,north_m,场强\n0,200,5\n")
    assert "no known unit" in run("compare", "site.toml", "--measurements", "m.csv", status=2).err
