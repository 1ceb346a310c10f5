import os
import subprocess
import sys
from pathlib import Path

import ezdxf
import pytest
import shapely
from pytest import approx

from rfzones.errors import InputError, SetupError
from rfzones.write.publish import publishing
from tests.support import contents, layer_file, mast, run, site_file, spawn, write

OUT = Path("out")
KILLED = """
import os, pathlib, sys
from rfzones.write.publish import publishing
left, replace = int(sys.argv[1]), pathlib.Path.replace
def dying(path, target):
    global left
    left -= 1
    return replace(path, target) if left else os._exit(9)
pathlib.Path.replace = dying
with publishing(pathlib.Path("out"), []) as result:
    for name in "ab":
        (result.folder / name).write_text("new")
    result.records["summary.json"] = {}
"""


def publish(text, names="ab"):
    with publishing(OUT, []) as result:
        for name in names:
            write(result.folder / name, text)
        result.records["summary.json"] = {"text": text}
    return contents(OUT)


@pytest.mark.parametrize("failing", range(1, 8))
@pytest.mark.parametrize("error", [PermissionError(13, "in use"), KeyboardInterrupt()])
def test_a_lock_or_ctrl_c_at_any_rename_leaves_the_earlier_result(monkeypatch, failing, error):
    before, calls, replace = publish("old"), [], Path.replace

    def flaky(path, target):
        calls.append(path)
        if len(calls) == failing:
            raise error
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", flaky)
    with pytest.raises((SetupError, KeyboardInterrupt)):
        publish("new", "abc")
    assert contents(OUT) == before
    assert len(list(OUT.iterdir())) == len(before)


@pytest.mark.parametrize("fatal", range(1, 8))
def test_a_killed_swap_never_looks_finished_and_the_next_run_undoes_it(fatal):
    before = publish("old")
    assert subprocess.run([sys.executable, "-c", KILLED, str(fatal)]).returncode == 9
    assert contents(OUT) == before or "summary.json" not in contents(OUT)
    with pytest.raises(ZeroDivisionError), publishing(OUT, []):
        raise ZeroDivisionError
    assert contents(OUT) == before
    assert len(list(OUT.iterdir())) == len(before)


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on file size")
def test_a_full_disk_leaves_the_earlier_result():
    import resource

    run("map", site_file(mast()), "-o", OUT)
    before = contents(OUT)
    site_file(mast(erp_kw=20))
    done = spawn(
        "map",
        "site.toml",
        "-o",
        OUT,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50_000,) * 2),
    )
    assert (done.returncode, b"Traceback" in done.stderr) == (1, False)
    assert b"earlier result is unchanged" in done.stderr
    assert contents(OUT) == before


def test_a_new_run_replaces_its_own_files_and_no_others():
    run("map", site_file(mast()), "-o", OUT, "--format", "kml")
    write(OUT / "zones.dxf", "the user's own")
    run("map", "site.toml", "-o", OUT)
    assert "zones.kml" not in contents(OUT)
    assert contents(OUT)["zones.dxf"] == b"the user's own"


def test_bad_input_harms_no_earlier_result():
    run("map", site_file(mast()), "-o", OUT)
    before = contents(OUT)
    run("map", "site.toml", "-o", OUT, "--cell", 0.001, status=2)
    run("map", "site.toml", "-o", OUT, "--basemap", "missing.tif", status=2)
    run("map", site_file(mast(erp_kw=-1)), "-o", OUT, status=2)
    assert contents(OUT) == before


def test_an_output_never_overwrites_an_input():
    points = write("p.csv", "east_m,north_m\n1,2\n")
    assert (
        "is an input"
        in run("probe", site_file(mast()), "--points", points, "-o", "./p.csv", status=2).err
    )
    assert points.read_text() == "east_m,north_m\n1,2\n"
    assert (
        "is an input" in run("map", site_file(mast(), path="summary.json"), "-o", ".", status=2).err
    )


def test_what_a_gis_derived_from_a_replaced_file_goes_with_it():
    publish("old", ["a.shp", "b.tif", "c.gpkg"])
    derived = ["a.qix", "a.sbn", "a.SBX", "b.tif.ovr", "b.tif.aux.xml", "c.gpkg-wal"]
    kept = ["a.shp.xml", "a.lyr", "mine.qix", "mine.tif.ovr", "b.qix"]
    for name in derived + kept:
        write(OUT / name, "from a GIS")
    after = publish("new", ["a.shp", "b.tif", "c.gpkg"])
    assert set(after) == {"a.shp", "b.tif", "c.gpkg", "summary.json", *kept}


def test_derived_files_come_back_with_the_earlier_result(monkeypatch):
    publish("old", ["a.shp"])
    write(OUT / "a.qix", "an index")
    before, replace = contents(OUT), Path.replace

    def locked(path, target):
        if path.parent.name == "new":
            raise PermissionError(13, "in use")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(SetupError):
        publish("new", ["a.shp"])
    assert contents(OUT) == before


def test_a_folder_given_as_a_layer_is_an_input_too():
    OUT.mkdir()
    layer_file(OUT / "buildings.geojson", [shapely.box(90, 0, 99, 9)], floors=[2])
    assert (
        "is an input"
        in run("assess", site_file(mast()), "--buildings", OUT, "-o", OUT, status=2).err
    )


def test_a_dxf_in_degrees_stays_in_one_piece_on_the_180th_meridian():
    run("map", site_file(mast(lon=179.9998, lat=-16, height_m=30)), "-o", OUT, "--format", "dxf")
    space = ezdxf.readfile(OUT / "zones.dxf").modelspace()
    (outline,) = space.query('LWPOLYLINE[layer=="public"]')
    assert shapely.Polygon(outline.get_points("xy")).centroid.x == approx(179.9998, abs=1e-6)
    assert space.query("TEXT")[0].dxf.height < 1e-4


def test_only_a_folder_that_an_earlier_result_made_is_replaced():
    def publish(inputs=(), with_folder=True):
        with publishing(OUT, inputs, ["details"]) as result:
            if with_folder:
                (result.folder / "details").mkdir()
                write(result.folder / "details/0.js", "ours")
            result.records["summary.json"] = {}

    (OUT / "details").mkdir(parents=True)
    with pytest.raises(InputError, match="is a folder"):
        publish()
    (OUT / "details").rmdir()
    publish()
    with pytest.raises(InputError):
        publish([write(OUT / "details/stations.csv", "theirs")])
    assert (OUT / "details/stations.csv").exists()
    publish(with_folder=False)
    assert not (OUT / "details").exists()
