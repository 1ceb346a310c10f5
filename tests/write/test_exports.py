import json
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import geopandas as gpd
import numpy as np
import pytest
import rasterio
import shapely
from pyproj import CRS
from pytest import approx

import rfzones
from rfzones.write.layer import ExportLayer
from tests.support import (
    HOSTILE,
    LOCAL,
    layer_file,
    mast,
    mast_reach_m,
    moved,
    read_csv,
    read_json,
    run,
    site_file,
    tower,
    write,
)

ALL = ("--format", "gpkg,kml,dxf", "--basemap", "none")
KML = "{http://www.opengis.net/kml/2.2}"


def gdal(*command):
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stderr == ""
    return done.stdout


def islands_and_a_hole():
    """A disc under a mast, inside the ring where its tilted beam lands; and a distant tower."""
    write("a.csv", "depression,field\n-90,0\n-40,0\n0,0\n28,0\n32,1\n36,0\n60,0\n80,0\n90,0.7")
    return mast(pattern="a.csv", erp_kw=100), tower(power_kw=10, **moved(2000, 0))


@pytest.mark.parametrize("crs", ["cgcs2000", "EPSG:4326"])
def test_every_format_reads_back_the_same_in_debians_gdal(program, crs):
    run(
        "map",
        site_file(*islands_and_a_hole(), name=HOSTILE, method="full"),
        "-o",
        "out",
        "--crs",
        crs,
        *ALL,
    )
    expected_m2 = read_json("out/summary.json")["zones"]["public"]["area_m2"]
    reference = gpd.read_file("out/zones.geojson").to_crs(LOCAL).geometry[0]
    assert sorted(len(part.interiors) for part in reference.geoms) == [0, 0, 1]
    for suffix in ("geojson", "shp", "gpkg", "kml", "dxf"):
        path = f"out/zones.{suffix}"
        gdal(program("ogrinfo"), "-al", "-so", path)
        source = ["-s_srs", crs.replace("cgcs2000", "EPSG:4527")] if suffix == "dxf" else ["zones"]
        text = gdal(
            program("ogr2ogr"), "-f", "GeoJSON", "-t_srs", LOCAL, "/vsistdout/", path, *source
        )
        public = [
            feature
            for feature in json.loads(text)["features"]
            if "public"
            in (feature["properties"].get("exposure"), feature["properties"].get("Layer"))
            and "Polygon" in feature["geometry"]["type"]
        ]
        shape = shapely.union_all(
            [shapely.geometry.shape(feature["geometry"]) for feature in public]
        )
        assert shape.area == approx(expected_m2, rel=1e-3), suffix
        assert shapely.hausdorff_distance(shape, reference) < 0.1, suffix
        if suffix != "dxf":
            made_by = [
                public[0]["properties"][name] for name in ("station", "limits", "method", "version")
            ]
            assert made_by == [HOSTILE, "gy5054", "full", rfzones.__version__]
    assert "Band 2" in gdal(program("gdalinfo"), "out/ratio.tif")
    placemark = ElementTree.parse("out/zones.kml").find(f".//{KML}Placemark")
    assert len(placemark.findall(f".//{KML}innerBoundaryIs")) == 1


def test_the_miami_files_read_without_a_warning(program, samples):
    run("map", samples / "sites/miami_fm.toml", "-o", "out")
    for name in ("zones.geojson", "zones.shp"):
        assert "Feature Count: 2" in gdal(program("ogrinfo"), "-al", "-so", f"out/{name}")
    assert "Band 2" in gdal(program("gdalinfo"), "out/ratio.tif")


def test_what_a_chinese_gis_expects():
    run(
        "map",
        site_file(mast(lon=117, lat=40), name="保护区"),
        "-o",
        "out",
        "--crs",
        "4527",
        "--lang",
        "zh",
        *ALL,
    )
    centre = gpd.read_file("out/zones.shp").centroid[0]
    assert (centre.x, centre.y) == approx((39_500_000, 4_429_529.03), abs=0.01)
    assert Path("out/zones.prj").read_text().startswith('PROJCS["CGCS2000_3_Degree_GK_Zone_39"')
    assert Path("out/zones.cpg").read_text() == "UTF-8"
    assert int.from_bytes(Path("out/zones.gpkg").read_bytes()[60:64]) == 10200
    style = ElementTree.fromstring(
        gpd.read_file("out/zones.gpkg", layer="layer_styles").styleQML[0]
    )
    assert [c.get("label") for c in style.iter("category")] == ["公众照射防护区", "职业照射防护区"]

    drawing = ezdxf.readfile("out/zones.dxf")
    title = drawing.modelspace().query("TEXT")[0]
    assert (drawing.dxfversion, title.dxf.text) == ("AC1024", "保护区")
    assert drawing.styles.get(title.dxf.style).dxf.font == "simsun.ttc"
    assert "station=保护区" in [
        tag.value for tag in drawing.modelspace().query("HATCH")[0].get_xdata("RFZONES")
    ]

    points = [row for row in read_csv("out/boundary_points.csv") if row["exposure"] == "public"]
    ring = shapely.LinearRing(
        [(float(row["easting_m"]), float(row["northing_m"])) for row in points]
    )
    assert [float(row["distance_m"]) for row in points] == approx(
        [mast_reach_m(10)] * len(points), abs=0.002
    )
    assert ring.distance(centre) > mast_reach_m(10) - 0.12


@pytest.mark.parametrize("options", [(), ("--crs", "cgcs2000"), ("--extent", 10, "--cell", 0.5)])
def test_the_raster_is_centred_on_a_tower_and_clips_nothing(options):
    result = run("map", site_file(tower()), "-o", "out", *options)
    assert ("has grown" in result.err) == ("--extent" in options)
    with rasterio.open("out/ratio.tif") as raster:
        inside = raster.read() > 1
        zones = gpd.read_file("out/zones.geojson").to_crs(raster.crs)
        foot = gpd.GeoSeries.from_xy([116.3], [39.9], crs=4326).to_crs(raster.crs)[0]
        rows, columns = np.nonzero(inside[0])
        assert raster.xy(rows.mean(), columns.mean()) == approx((foot.x, foot.y), abs=0.01)
        assert zones.centroid[0].distance(foot) < 0.01
        assert inside.sum(axis=(1, 2)) * raster.res[0] ** 2 == approx(zones.area, rel=0.005)
        assert not inside[:, [0, -1]].any() and not inside[:, :, [0, -1]].any()


def test_no_zone_gives_valid_empty_layers(program):
    result = run("map", site_file(mast(erp_kw=0.0001, height_m=300)), "-o", "out", *ALL)
    summary = read_json("out/summary.json")
    assert summary["zones"] == {
        tier: {"area_m2": 0, "max_distance_m": 0} for tier in ("public", "occupational")
    }
    assert "No limit is exceeded" in result.err and "No limit is exceeded" in " ".join(
        summary["warnings"]
    )
    for suffix in ("geojson", "shp", "gpkg", "dxf"):
        assert "Feature Count: 0" in gdal(program("ogrinfo"), "-al", "-so", f"out/zones.{suffix}")
    gdal(program("ogrinfo"), "-al", "out/zones.kml")


def test_a_zone_on_the_180th_meridian():
    run("map", site_file(mast(lon=179.9995, lat=-17)), "-o", "out", "--crs", "EPSG:32760")
    public = gpd.read_file("out/zones.geojson").geometry[0]
    assert sorted(round(part.centroid.x) for part in public.geoms) == [-180, 180]
    assert all(part.exterior.is_ccw for part in public.geoms)
    assert gpd.read_file("out/zones.shp").geometry[0].geom_type == "Polygon"


def test_a_citys_own_system_from_a_prj_file():
    city = CRS("+proj=tmerc +lon_0=116.3 +lat_0=39.9 +x_0=50000 +y_0=30000 +ellps=krass")
    write("城市.prj", city.to_wkt("WKT1_ESRI"))
    assert "only approximate" in run("map", site_file(mast()), "-o", "out", "--crs", "城市.prj").err
    centre = gpd.read_file("out/zones.shp").centroid[0]
    assert (centre.x, centre.y) == approx((50_000, 30_000), abs=0.01)


def test_a_citys_datum_shift_stays_in_the_prj_file():
    write(
        "city.prj",
        CRS("+proj=tmerc +lon_0=116.3 +ellps=krass +towgs84=15.8,-154.4,-82.3").to_wkt("WKT1_GDAL"),
    )
    assert "approximate" not in run("map", site_file(mast()), "-o", "out", "--crs", "city.prj").err
    assert (
        gpd.read_file("out/zones.shp").to_crs(LOCAL).centroid[0].distance(shapely.Point(0, 0)) < 0.1
    )


def test_shapefile_text_is_cut_between_characters_and_names_stay_distinct():
    fields = {
        "发射机功率": ["一"],
        "发射机型号": ["长" * 100],
        "name": ["=1+1"],
        "fid": ["a"],
        "public_ratio": [7],
    }
    layer_file("b.geojson", [shapely.box(0, 50, 9, 59)], height=[3], **fields)
    result = run(
        "assess", site_file(mast()), "--buildings", "b.geojson", "-o", "out", "--format", "shp,gpkg"
    )
    (row,) = gpd.read_file("out/buildings.shp").to_dict("records")
    assert (row["发射机"], row["发射机1"]) == ("一", "长" * 84)
    assert "254 bytes" in result.err and "发射机型号 → 发射机1" in result.err
    (row,) = gpd.read_file("out/buildings.gpkg", layer="buildings").to_dict("records")
    assert (row["发射机型号"], row["input_public_ratio"]) == ("长" * 100, 7)
    assert read_csv("out/floors.csv")[0]["name"] == "'=1+1"
    assert Path("out/floors.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_dxf_codes_in_a_name_stay_text():
    run("map", site_file(mast(), name="a\n0\nEOF 50%%d ^I"), "-o", "out", "--format", "dxf")
    assert (
        ezdxf.readfile("out/zones.dxf").modelspace().query("TEXT")[0].dxf.text
        == "a 0 EOF 50%%%%%%d ^ I"
    )


def test_a_shape_that_nearly_touches_itself_stays_valid_in_another_system():
    """A parallel bows south on this grid, and so carries the notch across the straight side."""
    ring = [(116, 40), (116.01, 40), (116.01, 40.01), (116.005, 40 + 1e-9), (116, 40.01)]
    features = gpd.GeoDataFrame(geometry=[shapely.Polygon(ring)], crs="EPSG:4326")
    plain = features.to_crs("EPSG:4548").geometry[0]
    (found,) = ExportLayer("zones", features, "", {}, "").in_crs("EPSG:4548").geometry
    assert found.is_valid and not plain.is_valid
    assert found.area == approx(plain.area, rel=1e-6)
