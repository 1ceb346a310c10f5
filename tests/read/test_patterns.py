from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from rfzones import InputError
from rfzones.read.patterns import read_pattern
from tests.support import decibels, lobe_db, mast, msi_text, on_bearing, site, write

ACROSS, DOWN = lobe_db(30, 60), lobe_db(5, 10)  # a beam 30° to the right and 5° down


def field(loss_db):
    return 10 ** (-loss_db / 20)


def lines(*parts):
    return "\n".join(line for part in parts for line in ([part] if isinstance(part, str) else part))


FILES = {
    "a.msi": msi_text(ACROSS, DOWN),
    "a.txt": msi_text(ACROSS, DOWN).replace(" ", "\t").replace(".", ",").lower(),
    "a.adf": lines(
        "GUNITS:,DBD/DBR\nMDGAIN:,10\nNUMCUT:,2\nPATCUT:,H\nNUPOIN:,360",
        (f"{a},{-ACROSS(a)}" for a in range(-179, 181)),
        "PATCUT:,V\nNUPOIN:,181",
        (f"{a},{-DOWN(-a)}" for a in range(-90, 91)),
        "ENDFIL:,EOF",
    ),
    "a.pat": lines(
        "'my antenna', 12.15, 1",
        (f"{a}, {field(ACROSS(a))}" for a in range(360)),
        "999\n1, 181\n0",
        (f"{a}, {field(DOWN(-a))}" for a in range(90, -91, -1)),
    ),
    "a.ant": lines((f"{-ACROSS(a)}" for a in range(360)), (f"{-DOWN(a - 90)}" for a in range(360))),
    "a.az": lines("20", (f"{a} {field(ACROSS(a + 20))}" for a in range(361))),
    "a.el": lines("0.0 0.0", (f"{a} {field(DOWN(a))}" for a in range(-90, 91))),
    "beside.csv": lines(
        "azimuth,field,elevation,field",
        (
            f"{a},{field(ACROSS(a))}" + (f",{a - 90},{field(DOWN(90 - a))}" if a < 181 else ",,")
            for a in range(360)
        ),
    ),
    "under.csv": lines(
        "水平面方向图\n角度;dB",
        (f"{a};{-ACROSS(a)}" for a in range(0, 360, 5)),
        "\n垂直面方向图\n俯角;dB",
        (f"{a};{-DOWN(a)}" for a in range(-90, 91, 5)),
    ),
    "marked.csv": lines(
        "cut,angle,loss_db",
        (f"H,{a},{ACROSS(a)}" for a in range(360)),
        (f"V,{a},{DOWN(a)}" for a in range(-90, 91)),
    ),
}


def read(name, text):
    pattern, notices = read_pattern(write(name, text))
    return pattern, {found.key for found in notices}


@pytest.mark.parametrize("name", FILES)
def test_every_format_points_the_same_way(name):
    for other, text in FILES.items():
        write(other, text)
    pattern, notices = read_pattern(Path(name))
    assert decibels(pattern.horizontal.at([0, 30, 60, 330])) == approx([-3, 0, -3, -12], abs=1e-3)
    assert decibels(pattern.vertical.at([0, 5, 10, -5])) == approx([-3, 0, -3, -12], abs=1e-3)
    assert pattern.gain_dbi == (approx(12.15) if name[2:] in ("msi", "txt", "adf", "pat") else None)
    assert [found.key for found in notices] == (
        ["pattern_downward"] if name == "marked.csv" else []
    )


@pytest.mark.parametrize("name", ["a.msi", "a.adf", "a.pat", "a.ant", "a.az"])
@pytest.mark.parametrize("kept", [0, 200])
def test_a_file_cut_short_is_an_error_that_names_it(name, kept):
    with pytest.raises(InputError, match=name):
        read(name, "\n".join(FILES[name].splitlines()[:kept]))


def test_angles_not_covered_get_the_full_field():
    pattern, keys = read(
        "a.csv",
        "azimuth,field\n0,1\n30,0.5\n60,0.1\n90,0.1\ndepression,field\n-10,0.1\n0,1\n10,0.1",
    )
    assert pattern.horizontal.at([60, 180, 300]) == approx([0.1, 1, 1])
    assert pattern.vertical.at([-45, 10, 45]) == approx([1, 0.1, 1])
    assert keys == {"pattern_gap_horizontal", "pattern_gap_vertical"}


@pytest.mark.parametrize(
    ("text", "key", "expected_db"),
    [
        (msi_text(lambda a: ACROSS(a) + 9), "pattern_low_horizontal", -3),
        (msi_text(lambda a: ACROSS(a) - 9), "pattern_high_horizontal", -3),
        (msi_text(lambda a: -ACROSS(a)), "pattern_read_as_db", -3),
        (msi_text(ACROSS, lobe_db(270, 10)), "pattern_straight_up", -3),
        (msi_text(ACROSS, lobe_db(-5, 10)), "pattern_upward", -3),
        (
            lines("azimuth,dB", (f"{a},{ACROSS(a)}" for a in range(360))),
            "pattern_read_as_loss_db",
            -3,
        ),
        (
            lines("azimuth,dB", (f"{a},{field(ACROSS(a))}" for a in range(360))),
            "pattern_like_field",
            -0.29,
        ),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_pattern_that_looks_wrong_gets_a_message(text, key, expected_db):
    pattern, keys = read("a.txt", text)
    assert key in keys
    assert decibels(pattern.horizontal.at(0)) == approx(expected_db, abs=0.01)


@pytest.mark.parametrize(
    ("head", "upward"),
    [
        ("azimuth,field,depression,field", False),
        ("方位角,场强,俯角,场强\n(°),(E/Emax),(°),(E/Emax)", False),
        ("水平方向图,,垂直方向图,\n角度,幅度,角度,幅度", False),
        ("方位角,垂直极化场强,与水平面夹角,水平极化场强", False),
        ("azimuth,E (V/m),Angle of elevation,H-pol field", True),
    ],
)
def test_a_data_sheet_whose_cuts_differ_in_length(head, upward):
    across, down = (
        ["0,1", "90,0.9", "180,0.8", "270,0.9"],
        {-90: 0.1, -45: 0.2, -10: 0.5, 0: 1, 10: 0.7, 45: 0.3, 90: 0.1},
    )
    rows = (
        f"{[*across, *[','] * 3][at]},{-a if upward else a},{f}"
        for at, (a, f) in enumerate(down.items())
    )
    pattern, _ = read("a.csv", lines(head, rows))
    assert (pattern.horizontal.at(45), *pattern.vertical.at([-10, 10])) == approx((0.95, 0.5, 0.7))


@pytest.mark.parametrize(
    ("head", "side"),
    [
        ("azimuth,relative power", ("1", "0.25")),
        ("序号,方位,ERP (kW)", ("50", "12.5")),
        ("方位角,相对值", ("98%", "49%")),
        ("方位角,增益(dBd)", ("6.0206", "0")),
        ("Azimuth (deg)  Relative Field", ("1", "0.5")),
    ],
)
def test_kinds_of_level(head, side):
    delimiter, number = "," if "," in head else " ", "7," * head.startswith("序号")
    rows = (f"{number}{a}{delimiter}{side[a > 0]}" for a in (0, 90, 180, 270))
    assert read("a.csv", lines(head, rows))[0].horizontal.at([0, 180]) == approx([1, 0.5])


@pytest.mark.parametrize(
    "text",
    [
        "azimuth,field\n0,1\n9O,0.5\n180,0.5",
        "azimuth,field\n(0),1\n90,0.5\n180,0.5",
        "azimuth,dB\n0,0.2\n180,10.2",
        "0,50\n180,20",
        "field,depression,field,azimuth\n1,0,1,0\n0.5,10,0.5,90",
    ],
)
def test_a_table_that_cannot_be_trusted_is_refused(text):
    with pytest.raises(InputError):
        read("a.csv", text)


def test_a_splat_files_own_tilt():
    write("a.el", lines("10 90", (f"{a} {field(lobe_db(0, 10)(a))}" for a in range(-90, 91))))
    found, angles = (
        site(mast(pattern="a.el", height_m=2000), method="full"),
        np.radians(np.arange(-20, 21)),
    )
    for bearing_deg, expected_deg in ((90, 10), (270, -10), (0, 0)):
        fields = on_bearing(
            found, 999 * np.cos(angles), bearing_deg, 2000 - 999 * np.sin(angles)
        ).e_v_per_m
        assert fields.argmax() - 20 == expected_deg


@pytest.mark.parametrize(
    ("name", "beam_deg", "down_deg", "gain_dbi", "keys"),
    [
        ("huawei_AMB4520R8v06_1845_M45_04T_y1.msi", 32, 4, 19.02, set()),
        ("amphenol_B800A065-18-4E.pln", 3, 4, 15.75, set()),
        ("anonymous_crlf.msi", None, 0, 9.84, set()),
        ("DB413-B.ant", 0, 0, None, set()),
        ("wnju-dt.az", 110, 0.5, None, {"pattern_gap_vertical"}),
        ("tongyu_TQJ-8010_0791.msi", None, 0, 10, {"pattern_straight_up"}),
        (
            "tongyu_TQJ-8010_0791_converted.adf",
            None,
            -1,
            10,
            {"pattern_high_horizontal", "pattern_high_vertical", "pattern_upward"},
        ),
    ],
)
def test_real_files(samples, name, beam_deg, down_deg, gain_dbi, keys):
    pattern, notices = read_pattern(samples / "patterns" / name)
    assert {found.key for found in notices} == keys
    assert (pattern.peak_depression_deg, pattern.gain_dbi) == (
        approx(down_deg, abs=0.5),
        approx(gain_dbi, abs=0.01),
    )
    if beam_deg is not None:
        assert pattern.horizontal.at(beam_deg) > 0.98
