"""map.html in a real browser. Every request is blocked, but for a tile server on localhost."""

import io
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
import pytest
import shapely
from PIL import Image
from playwright.sync_api import expect
from pyproj import Transformer
from pytest import approx

from rfzones import evaluate, load_site
from rfzones.write.page import overview
from tests.support import (
    DATA,
    HOSTILE,
    curtain,
    dem_file,
    layer_file,
    mast,
    mast_reach_m,
    moved,
    run,
    site_file,
    tower,
    write,
)


@pytest.fixture
def opened(browser):
    pages, errors = [], []

    def open_page(size=(1200, 800), allowed=None):
        page = browser.new_page(viewport={"width": size[0], "height": size[1]})
        page.requests = []

        def gate(route):
            page.requests.append(route.request.url)
            route.continue_() if allowed and route.request.url.startswith(
                allowed
            ) else route.abort()

        page.route(re.compile("^https?:"), gate)
        page.on("pageerror", lambda error: errors.append(error))
        page.on("dialog", lambda dialog: errors.append(dialog))
        page.goto(Path("out/map.html").absolute().as_uri())
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert errors == []


def popup_at(page, place):
    """The popup's text after a click on the map."""
    script = """({lon, lat}) => {
        map.fire("click", {latlng: L.latLng(lat, lon)});
        return [...document.querySelectorAll(".leaflet-popup-content")].pop().innerText;
    }"""
    text = page.evaluate(script, place)
    assert "undefined" not in text
    return text


def painted(page):
    return np.array(Image.open(io.BytesIO(page.screenshot())).convert("RGB"), int)


@pytest.mark.parametrize("size", [(1200, 800), (390, 800)])
def test_everything_works_with_no_network(opened, size):
    run("map", DATA / "mixed.toml", "-o", "out")
    page = opened(size)
    assert all("arcgisonline" in url for url in page.requests) and page.requests
    expect(page.locator(".legend")).to_contain_text("Occupational zone")
    expect(page.locator(".leaflet-control-scale")).to_be_visible()
    expect(page.locator(".mast")).to_have_count(3)
    assert page.get_attribute(".beam", "transform") == "rotate(60)"
    assert page.get_attribute("path.full-public", "stroke-dasharray")
    zone, panel = (page.locator(name).bounding_box() for name in ("path.public", ".panel"))
    assert zone["x"] > panel["x"] + panel["width"] or zone["y"] + zone["height"] < panel["y"]
    assert page.evaluate("document.documentElement.scrollWidth") == size[0]

    before = painted(page)
    page.check("#show-heat")
    page.wait_for_timeout(500)
    assert (abs(painted(page) - before).sum(axis=2) > 30).mean() > 0.3
    page.mouse.click(zone["x"] + 0.25 * zone["width"], zone["y"] + 0.5 * zone["height"])
    expect(page.locator(".leaflet-popup")).to_contain_text("Inside the")
    page.locator(".mast").nth(1).dispatch_event("click")
    expect(page.locator(".leaflet-popup").last).to_contain_text("9.65 MHz")


def test_a_click_anywhere_gives_the_ratio(opened):
    """Two digits are shown, so rounding alone can be 5% off."""
    run("map", DATA / "mixed.toml", "-o", "out", "--basemap", "none")
    page, found = opened(), load_site(DATA / "mixed.toml")
    random = np.random.default_rng(2)
    for east_m, north_m in [
        *random.uniform(-400, 600, (60, 2)),
        *random.uniform(-9000, 9000, (10, 2)),
    ]:
        shown = re.search(r"Public ratio\s+([\d.]+)", popup_at(page, moved(east_m, north_m)))[1]
        assert float(shown) == approx(evaluate(found, east_m, north_m).public_ratio, rel=0.07)
    assert page.requests == []


def test_names_are_shown_letter_for_letter(opened):
    run("map", site_file(curtain(id=HOSTILE), name=HOSTILE), "-o", "out", "--lang", "zh")
    page = opened()
    assert page.text_content("h1") == page.text_content(".name") == page.title() == HOSTILE
    assert HOSTILE in page.text_content(".warnings")
    assert "公众照射防护区" in page.text_content(".legend")


def test_xyz_tiles_from_a_local_server(opened):
    tile = io.BytesIO()
    Image.new("RGB", (256, 256), (0, 200, 0)).save(tile, "PNG")

    class Tiles(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.end_headers()
            self.wfile.write(tile.getvalue())

    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/"
        run("map", site_file(mast()), "-o", "out", "--basemap", address + "{z}/{x}/{y}.png")
        page = opened(allowed=address)
        expect(page.locator(".leaflet-tile-loaded").first).to_have_css("opacity", "1")
        page.wait_for_timeout(500)
        assert (painted(page) == (0, 200, 0)).all(axis=2).mean() > 0.3
        server.shutdown()


@pytest.mark.parametrize(
    ("name", "drawn"), [("gaode", (116.41024, 39.91640)), ("tianditu", (116.404, 39.915))]
)
def test_only_gaode_shifts_the_layers(opened, monkeypatch, name, drawn):
    monkeypatch.setenv("TIANDITU_KEY", "abc123")
    result = run("map", site_file(mast(lon=116.404, lat=39.915)), "-o", "out", "--basemap", name)
    page = opened()
    centres = page.evaluate(
        "[L.latLngBounds(data.zones[0].points[0]).getCenter(), L.latLng(data.masts[0].at)]"
    )
    assert [(at["lng"], at["lat"]) for at in centres] == [approx(drawn, abs=6e-6)] * 2
    assert "> 1000" in popup_at(page, {"lon": centres[1]["lng"], "lat": centres[1]["lat"]})
    exported = shapely.from_geojson(Path("out/zones.geojson").read_text()).centroid
    assert (exported.x, exported.y) == approx((116.404, 39.915), abs=1e-6)
    assert (
        ("tk=abc123" in page.requests[0])
        == ("holds your Tianditu key" in result.err)
        == (name == "tianditu")
    )


def test_tianditu_needs_its_key(monkeypatch):
    monkeypatch.delenv("TIANDITU_KEY", raising=False)
    assert (
        "TIANDITU_KEY"
        in run("map", site_file(mast()), "-o", "out", "--basemap", "tianditu", status=2).err
    )


@pytest.mark.parametrize("kind", ["raster", "vector"])
def test_the_users_own_base_layer_is_embedded_in_its_place(opened, kind):
    """Either one is darker in the north-east."""
    if kind == "raster":
        path = dem_file(lambda e, n: np.where((e > 0) & (n > 0), 0, 9))
    else:
        path = layer_file(
            "base.gpkg", [shapely.box(0, 0, 900, 900), shapely.LineString([(0, -999), (9, -999)])]
        )
    run("map", site_file(mast()), "-o", "out", "--basemap", path)
    page = opened()
    page.wait_for_timeout(300)
    mark, picture = page.locator(".mast").bounding_box(), painted(page).sum(axis=2)
    x, y = round(mark["x"]), round(mark["y"])
    assert picture[y - 300, x + 300] + 30 < min(
        picture[y + 300, x + 300], picture[y - 300, x - 300]
    )
    assert page.requests == []


def test_buildings_and_parcels(opened):
    layer_file("b.geojson", [shapely.box(90, -10, 110, 10)], name=[HOSTILE], floors=[12])
    layer_file("p.geojson", [shapely.box(60, 20, 80, 40), shapely.box(300, 0, 330, 30)])
    run(
        "assess",
        site_file(mast()),
        "--buildings",
        "b.geojson",
        "--parcels",
        "p.geojson",
        "-o",
        "out",
    )
    page = opened()
    building = popup_at(page, moved(100, 0))
    assert HOSTILE in building and "Floor 12" in building and "Over the limit" in building
    assert re.search(r"whole parcel\s+Up to 2.7 m", popup_at(page, moved(70, 30)))
    assert re.search(r"whole parcel\s+No limit", popup_at(page, moved(310, 10)))
    assert re.search(r"Floors over the public limit\s+10–12", building)
    expect(page.locator(".caption span").last).to_contain_text("No limit")


def test_a_click_gives_the_height_that_may_be_built_and_why(opened):
    """Under the mast that is a sphere's foot, and 1 km from the tower it is 750 m × tan 3°."""
    antennas = tower(power_kw=1), mast(height_m=150, **moved(4000, 0))
    path = site_file(*antennas, building_rules="order-295")
    run("map", path, "-o", "out", "--basemap", "none")
    page = opened()
    told = popup_at(page, moved(0, 1000))
    assert "up to 39 m, about 13 floors" in told and re.search(r"Order 295\s+Antenna\s+mw", told)
    assert "Public ratio" in told
    for out_m in (0, 50, 90):
        true_m = 148 - np.sqrt(mast_reach_m(10) ** 2 - out_m**2)
        told = popup_at(page, moved(4000, out_m))
        assert 0.7 * true_m < int(re.search(r"up to (\d+) m", told)[1]) <= true_m
        assert re.search(r"Exposure limit\s+Antenna\s+fm", told)
    assert "No limit" in popup_at(page, moved(-25_000, 0))

    run("map", path, "-o", "out", "--basemap", "gaode", "--crs", "cgcs2000")
    page, place = opened(), moved(0, -2000)
    x, y = Transformer.from_crs(4326, 4527, always_xy=True).transform(place["lon"], place["lat"])
    for typed in (f"{y:.1f}，{x:.1f}", "{lon} {lat}".format(**place)):
        page.fill("#typed-place", typed)
        page.keyboard.press("Enter")
        expect(page.locator(".leaflet-popup").last).to_contain_text("up to 91 m")

    # This parcel's corners are over 1,400 m from the tower, but its side is 1,000 m from it.
    corners = [moved(*at) for at in ((-1000, 1000), (1000, 1000), (1000, 1500), (-1000, 1500))]
    typed = [f"J{at}: {corner['lon']}, {corner['lat']}" for at, corner in enumerate(corners)]
    page.fill("#typed-place", "; ".join(typed))
    page.keyboard.press("Enter")
    expect(page.locator(".leaflet-popup").last).to_contain_text("up to 39 m")
    page.fill("#typed-place", "; ".join(typed[:2]))
    page.keyboard.press("Enter")
    expect(page.locator(".leaflet-popup")).to_have_count(0)


def test_a_typed_height_is_shaded_where_it_is_barred_and_a_line_gives_its_section(opened):
    path = site_file(tower(power_kw=1), building_rules="order-295")
    run("map", path, "-o", "out", "--basemap", "none")
    page = opened()

    def pixel(east_m, north_m):
        at = page.evaluate("(at) => map.latLngToContainerPoint(at)", moved(east_m, north_m))
        return round(at["x"]), round(at["y"])

    page.fill("#typed-height", "39.3")
    page.wait_for_timeout(600)
    picture = painted(page)
    (red, green, _), (far_red, far_green, _) = (picture[pixel(0, m)[::-1]] for m in (950, 1050))
    assert red - green > 50 and abs(far_red - far_green) < 10

    page.click("#draw-section")
    for east_m in (-2000, 2000):
        page.mouse.click(*pixel(east_m, 0))
    expect(page.locator(".leaflet-popup")).to_have_count(0)
    outline = page.get_attribute(".section polygon.allowed", "points").split()
    ground, roof = np.array([at.split(",") for at in outline], float)[:, 1].reshape(2, -1)
    out_m = np.maximum(abs(np.linspace(-2000, 2000, len(roof))) - 250, 0)
    assert (ground - roof) / (ground - roof).max() == approx(out_m / 1750, abs=0.02)


def test_the_3d_view_needs_no_network(opened):
    layer_file("b.geojson", [shapely.box(90, -10, 110, 10)], name=[HOSTILE], floors=[20])
    dem = dem_file(lambda east_m, north_m: 500 + north_m / 20, half_m=400)
    path = site_file(mast(id=HOSTILE), name=HOSTILE, terrain=str(dem))
    run("plot", path, "--kind", "3d", "--buildings", "b.geojson", "-o", "out/map.html")
    page = opened()
    expect(page.locator(".legend")).to_contain_text("Space over the public limit")
    assert page.requests == [] and page.text_content("h1") == HOSTILE
    traces = {t.get("name"): t for t in page.evaluate("document.getElementById('view').data")}
    x, y, z = (np.ravel(traces["Space over the public limit"][axis]) for axis in "xyz")
    assert np.sqrt(x**2 + y**2 + (z - 600) ** 2)[z > 510] == approx(mast_reach_m(10), rel=0.015)
    # The sphere reaches the building 29.4 m up, which is in floor 10.
    over = traces["Over the public limit"]
    assert (min(over["z"]), "floors 10–20" in over["text"][0]) == (527, True)
    assert np.ptp(traces["Ground"]["z"]) > 10
    assert ".html" in run("plot", path, "--kind", "3d", "-o", "view.png", status=2).err


def test_an_overview_finds_a_site(opened):
    rows = [f"s{at},tv_fm,{100 + at},30,100,10,50" for at in range(5)]
    write("a.csv", "\n".join(["site,type,lon,lat,frequency_mhz,erp_kw,height_m", *rows]))
    run("batch", "a.csv", "-o", "out", "--workers", 1, "--basemap", "none")
    page = opened()
    page.fill(".search", "s3")
    page.keyboard.press("Enter")
    expect(page.locator(".leaflet-popup")).to_contain_text("114.3 m")
    red, _, blue = painted(page).transpose(2, 0, 1)
    assert (red - blue > 40).mean() > 0.2


def test_a_large_overview_loads_only_the_details_in_view(opened, monkeypatch):
    monkeypatch.setattr(overview, "_MOST_INLINE_CHARACTERS", 0)
    monkeypatch.setattr(overview, "_SITES_IN_A_PART", 2)
    rows = [f"s{at},tv_fm,{100 + at},30,100,10,50" for at in range(7)]
    rows.append('"</script>甲",tv_fm,107,30,100,10,50')
    write("a.csv", "\n".join(["site,type,lon,lat,frequency_mhz,erp_kw,height_m", *rows]))
    for _ in range(2):  # The second run replaces the folder of the first.
        run("batch", "a.csv", "-o", "out", "--workers", 1, "--basemap", "none", "--heights")
    page = opened()
    page.fill(".search", "甲")
    page.keyboard.press("Enter")
    expect(page.locator(".leaflet-popup")).to_contain_text("114.3 m")
    loaded = page.eval_on_selector_all("script[src]", "all => all.map(s => s.getAttribute('src'))")
    assert loaded == ["map_details/0.js", "map_details/3.js"]
    # 110 m out, the limit is passed 31 m below the antenna, which leaves 17 m for a building.
    page.evaluate("map.fire('click', {latlng: L.latLng(30 + 110 / 110852, 107)})")
    expect(page.locator(".leaflet-popup").last).to_contain_text("Up to 10 m")

    Path("out/map_details").rename("elsewhere")
    expect(opened().locator(".legend")).to_contain_text("map_details is missing")


def test_serious_warnings_are_in_view_and_minor_ones_are_folded(opened):
    run("map", site_file(curtain(), mast(erp_kw=0.1)), "-o", "out")
    shown = opened().inner_text(".warnings")
    assert "longer by the full method" in shown and "no pattern" not in shown
    assert "no pattern" in opened().text_content(".warnings .minor")


def test_a_target_shows_its_floors_and_a_change_its_land(opened):
    Path("t.csv").write_text('name,direction,distance,floors\n"<b>甲</b>",90,80,2', "utf-8")
    site_file(mast(height_m=10, **moved(-100, 0)), path="old.toml")
    site_file(mast(height_m=10))
    run("diff", "old.toml", "site.toml", "--targets", "t.csv", "-o", "out", "--basemap", "none")
    page = opened()
    expect(page.locator(".verdicts")).to_contain_text("<b>甲</b>: Within the limit → Over")
    page.locator("path.target.over").click()
    # 444·√10/r on the roof, which is 80 m out and 2 m below the antenna
    expect(page.locator("div.target tr").nth(1)).to_contain_text("17.55")
    assert "land lost" in popup_at(page, moved(-180, 0))
