"""Whole jobs in a real browser, from the first screen to the files. Map tiles are blocked."""

import re
import zipfile
from urllib.parse import urlsplit

import docx
import geopandas as gpd
import pytest
import shapely
from playwright.sync_api import expect
from pytest import approx

import rfzones
from tests.app.server import PATIENCE_S, gist
from tests.support import (
    DATA,
    HERE,
    HOSTILE,
    curtain,
    layer_file,
    mast,
    mast_reach_m,
    run,
    site_file,
    tower,
)

PATIENT = {"timeout": 1000 * PATIENCE_S}
TARGETS = DATA / "city-tower-targets.xlsx"
TILE_HOSTS = re.compile(r"server\.arcgisonline\.com|webrd0\d\.is\.autonavi\.com")


@pytest.fixture
def tab(browser, app):
    """Opens the app. No page may raise an error, or ask a network for anything but tiles."""
    context = browser.new_context(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
    faults = []

    def block(route):
        if not TILE_HOSTS.fullmatch(urlsplit(route.request.url).netloc):
            faults.append(route.request.url)
        route.abort()

    def opened(lang="en"):
        app.do("speak", lang=lang)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: faults.append(dialog))
        page.on("console", lambda said: "Policy" in said.text and faults.append(said.text))
        page.goto(app.address)
        page.wait_for_selector("#language")
        return page

    context.route(re.compile(rf"^https?://(?!127\.0\.0\.1:{app.port}/)"), block)
    yield opened
    context.close()
    app.do("speak", lang="en")
    assert faults == []


def at_start(page):
    if page.is_visible("#stations"):
        page.click("#stations")
    return page


def settled(page, standing="fresh"):
    expect(page.locator("#desk")).to_have_attribute("data-standing", standing, **PATIENT)


def choose_file(page, button, path):
    with page.expect_file_chooser() as chooser:
        page.click(button)
    chooser.value.set_files(path)


def downloaded(page, job):
    page.click("#tab-downloads")
    with page.expect_download(**PATIENT) as arriving:
        page.click(f"#get-{job}")
    arriving.value.save_as(name := arriving.value.suggested_filename)
    page.keyboard.press("Escape")
    return name


def drag(page, selector, right, down):
    box = page.locator(selector).bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right, y + down, steps=3)
    page.mouse.up()


def test_an_engineer_takes_a_mw_station_from_nothing_to_its_zones(tab):
    page = at_start(tab("zh"))
    page.get_by_role("button", name="新建台站 在地图上").click()
    page.get_by_role("button", name="中波单塔天线").press("Enter")
    expect(page.get_by_label("编号")).to_be_focused()
    # From the keyboard alone, with the frequency in kHz and one slip.
    for typed in ("", "116°18′E", "39.9", "", "1499", "", "150", "", "-60"):
        page.keyboard.press("Tab")
        page.keyboard.type(typed)
    height = page.locator("#site-antenna-0-height_m")
    expect(height).to_have_accessible_description(re.compile("“高度” = -60"), **PATIENT)
    height.fill("60")
    settled(page)
    page.click("#tab-downloads")
    page.get_by_label("坐标系").select_option("cgcs2000")
    page.get_by_label("DXF").check()
    zipfile.ZipFile(downloaded(page, "gis")).extractall()

    zones = gpd.read_file("zones/zones.shp")
    expected = rfzones.protection_zones(rfzones.example_site("mw-150kw"))  # the same station
    assert zones.crs.to_epsg() == 4527 and len(gpd.read_file("zones/zones.dxf"))
    assert zones.area.tolist() == approx(expected.area_m2.tolist(), rel=0.002)
    assert zones.centroid.to_crs(4326)[0].coords[0] == approx(tuple(HERE.values()), abs=1e-6)


def test_a_planner_learns_how_high_a_parcel_may_be_built(tab):
    page = at_start(tab())
    choose_file(page, "#start-file", site_file(mast(relative_field=1), method="full"))
    page.click("#tab-surroundings")
    parcel = layer_file("lot.gpkg", [shapely.box(100, -10, 130, 10)], "EPSG:4548", 地块编号=["A-1"])
    choose_file(page, "#drop-zone", parcel)
    page.get_by_role("dialog").get_by_role("button", name="Parcels").click()
    row = page.locator("#found-parcels").get_by_role("button", name="A-1")
    expect(row).to_be_visible(**PATIENT)
    shown_m = float(re.search(r"Up to ([\d.]+) m", row.inner_text())[1])

    page.click("#draw-buildings")
    for x, y in ((330, 300), (370, 300), (370, 340)):
        page.click("#map", position={"x": x, "y": y})
    expect(page.locator(".ruler")).to_have_text(re.compile(r"About \d+ m from "))
    page.click("#finish")
    page.get_by_role("dialog").get_by_label("Floors").fill("40")
    page.keyboard.press("Enter")
    page.locator("#found-buildings").get_by_role("button", name="Over from").click(**PATIENT)
    expect(page.locator(".leaflet-popup")).to_contain_text("Floor 40")

    page.get_by_role("button", name="Section towards here").click()
    expect(page.get_by_role("dialog").get_by_alt_text("Section")).to_be_visible(**PATIENT)
    page.keyboard.press("Escape")

    zipfile.ZipFile(downloaded(page, "gis")).extractall()
    (limit_m,) = gpd.read_file("assessment/parcels.geojson").max_height_m
    # By formula 4.3.1 the limit is passed within a sphere. A person on the roof is 2 m tall.
    sphere_m = 100 - (mast_reach_m(10) ** 2 - 100**2) ** 0.5
    assert sphere_m - 3 <= limit_m == shown_m <= sphere_m


def test_what_the_rules_leave_out_is_said_beside_the_answer(tab, app):
    app.start(site_file(tower()).read_text("utf-8"))
    page = tab()
    settled(page)
    page.click("#tab-surroundings")
    page.click("#draw-parcels")
    for x, y in ((660, 640), (675, 640), (675, 655)):
        page.click("#map", position={"x": x, "y": y})
    page.keyboard.press("Enter")  # It ends the outline, and adds no corner at the mast.
    expect(page.locator("#found-parcels")).to_contain_text("No limit", **PATIENT)
    assert len(app.state()["station"]["rings"][0]) == 3
    page.click("#apply-rules")  # Order 295 bars building within 250 m of a MW mast.
    expect(page.locator("#found-parcels .over")).to_contain_text("295", **PATIENT)
    expect(page.locator("#apply-rules")).to_have_count(0)

    page.click("#tab-downloads")
    expect(page.locator("#page")).to_contain_text("Judged by GY 5054-1995")
    page.click("#change-rules")
    page.keyboard.type("0.2")
    page.click("#tab-downloads")
    expect(page.locator("#page")).to_contain_text(re.compile(r"Judged by .*0\.2"), **PATIENT)
    expect(page.locator("#change-rules")).to_be_hidden()


def test_a_targets_popup_stays_open_and_follows_an_edit(tab):
    page = at_start(tab())
    choose_file(page, "#start-file", DATA / "city-tower.toml")
    page.click("#tab-surroundings")
    choose_file(page, "#file-targets", TARGETS)
    page.click("#found-targets .over", **PATIENT)
    settled(page)
    popup = page.locator(".leaflet-popup .target")
    before = popup.text_content()
    page.click("#tab-rules")
    page.get_by_label("Limits", exact=True).select_option("fcc")
    expect(popup.filter(has_not_text=before)).to_contain_text("Floor 34", **PATIENT)


def test_a_target_list_becomes_a_report(tab, chinese_font):
    page = at_start(tab("zh"))
    choose_file(page, "#start-file", DATA / "city-tower.toml")
    page.click("#tab-surroundings")
    choose_file(page, "#file-targets", TARGETS)
    expect(page.locator("#found-targets .over")).to_have_count(1, **PATIENT)
    page.click("#found-targets .over")
    expect(page.locator(".leaflet-popup .target")).to_contain_text("34")
    page.select_option("#basemap", "none")  # or the server would fetch tiles for the report's plan
    expect(page.locator("#map .leaflet-control-attribution")).to_have_text("Leaflet")
    report = docx.Document(downloaded(page, "report"))
    text = "".join(paragraph.text for paragraph in report.paragraphs)
    assert "示例市广播电视塔" in text and "滨江花园1号楼" in text
    zipfile.ZipFile(downloaded(page, "workbooks")).extractall()
    run("assess", DATA / "city-tower.toml", "--targets", TARGETS, "-o", "cli.xlsx", "--lang", "zh")
    assert gist("示例市广播电视塔-评价表.xlsx") == gist("cli.xlsx")

    page.click("#find-remedies")
    page.get_by_role("button", name="采用").first.click(**PATIENT)
    expect(page.locator("#toast")).to_contain_text("已采用")
    settled(page)
    expect(page.locator("#found-targets .finding")).to_have_count(6)
    expect(page.locator("#found-targets .over")).to_have_count(0)
    expect(page.locator("#found-targets .near").first).to_contain_text("接近限值 · 0.9")


def test_edits_by_hand_reach_a_second_tab_and_outlive_a_reload(tab, app):
    antenna = curtain(id=HOSTILE, array="HR 1/1/0.5", power_kw=5)
    app.start(site_file(antenna, name=HOSTILE).read_text("utf-8"))
    other, page = tab(), tab()
    settled(page)
    assert page.locator("#bar .title").text_content() == HOSTILE
    assert page.locator("#desk img[src=x]").count() == 0

    drag(page, ".knob", 64, 64)
    expect(other.get_by_label("Azimuth")).to_have_value("90")
    drag(page, ".handle", 100, 0)
    expect(other.get_by_label("Longitude")).not_to_have_value("116.3")
    assert float(other.get_by_label("Latitude").input_value()) == approx(39.9, abs=1e-5)
    page.keyboard.press("Control+z")
    expect(other.get_by_label("Longitude")).to_have_value("116.3")

    page.fill("#site-antenna-0-power_kw", "a lot")
    page.reload()  # before the pause after which it would be sent
    expect(page.locator("#site-antenna-0-power_kw")).to_have_value("a lot")
    settled(page, "failed")
    expect(page.locator("#status")).to_contain_text("Out of date")

    page.fill("#site-antenna-0-power_kw", "7")
    page.click("#add-channel")  # The antenna's own frequency must stay on air.
    expect(page.locator("#site-antenna-0-channel-0-power_kw")).to_have_value("7")
    channels = app.state()["station"]["draft"]["site"]["antenna"][0]["channel"]
    assert channels == [{"frequency_mhz": antenna["frequency_mhz"], "power_kw": 7}, {}]
