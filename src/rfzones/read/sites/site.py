"""Reads a site file or a dictionary into a Site, and reports all of its problems at once."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from rfzones import caps
from rfzones.errors import Problems, located, problem, refusal
from rfzones.geo.frame import Frame
from rfzones.model.antennas import Channel
from rfzones.model.notice import note
from rfzones.model.site import METHODS, Site
from rfzones.model.site_source import SiteSource
from rfzones.model.structures import Structure
from rfzones.model.terrain import TERRAIN_KEYS
from rfzones.phrases import phrase
from rfzones.read.gis.systems import system
from rfzones.read.sites import strict_toml
from rfzones.read.sites.antennas import SETTING_KEYS, read_antenna
from rfzones.read.sites.building_rules import building_rules, in_range
from rfzones.read.sites.channels import ChannelReader
from rfzones.read.sites.faults import pointing_at
from rfzones.read.sites.limit_sets import limit_set, share_of
from rfzones.read.sites.modes import mode_notices
from rfzones.read.sites.python_keys import plain_keys
from rfzones.read.sites.source import relative_paths
from rfzones.read.sites.surroundings import read_soil, read_structure
from rfzones.read.text import toml, values
from rfzones.read.text.code_pages import guess_encoding
from rfzones.read.text.decoding import decode, encoding_of, marked_encoding, shown
from rfzones.read.text.files import read_bytes

_KEYS = ("name", *SETTING_KEYS, "antenna", "structure")
_UNNAMED = "site"


def read_site(path: Path, method: str | None = None, limits: str | None = None) -> Site:
    """Read a site file. ``method`` and ``limits``, if given, override the file's own."""
    with located(str(path)):
        data = read_bytes(path)
        text = decode(data)
    site = read_site_text(text, path, method, limits)
    taken = marked_encoding(data) or encoding_of(data)
    if (likely := guess_encoding(data).encoding) != taken:
        doubt = note("site_encoding", file=path.name, taken=taken, likely=likely)
        site = replace(site, notices=(*site.notices, doubt))
    return site


def read_site_text(
    text: str, path: Path, method: str | None = None, limits: str | None = None
) -> Site:
    """Read the site that the file at ``path`` would hold if ``text`` were saved to it."""
    with located(str(path)):
        typed = toml.parse(text)
    site = replace(_site(typed, path, path.parent, method, limits), text=text)
    strict = strict_toml.from_typed(text, typed)
    return _with_source(site, strict, typed, path, path.parent, method, limits)


def read_site_dict(
    keys: Mapping[str, Any], folder: Path, method: str | None = None, limits: str | None = None
) -> Site:
    """Read a site from the keys that a site file would have. ``keys`` is never changed.

    Values may also be tuples, paths, and NumPy numbers and arrays, and None means "not given".
    Relative paths start at ``folder``. ``method`` and ``limits`` override those in ``keys``.
    """
    typed = plain_keys(keys)
    site = _site(typed, None, folder, method, limits)
    text = strict_toml.from_keys(typed)
    return _with_source(replace(site, text=text), text, typed, None, folder, method, limits)


def _with_source(
    site: Site,
    strict: str,
    typed: dict[str, Any],
    path: Path | None,
    folder: Path,
    method: str | None,
    limits: str | None,
) -> Site:
    """Add what is needed to save the site again, even from another working folder."""
    overrides: dict[str, str | Path] = {"method": site.method} if method else {}
    if limits:
        overrides["limits"] = next(iter(limit_set(limits, Path())[1]), site.limits.id)
    paths = tuple(relative_paths(typed, folder, set(site.files)))
    strict = strict_toml.unmistakable(strict)
    source = SiteSource(strict, path, folder.resolve(), paths, tuple(overrides.items()), site)
    return replace(site, source=source)


def _site(
    typed: dict[str, Any], path: Path | None, folder: Path, method: str | None, limits: str | None
) -> Site:
    """``path`` is the site file, if the keys came from one."""
    where, problems = str(path or ""), Problems()
    top = toml.known_keys(typed, _KEYS, problems, where)
    site = rules(top, path, method, limits, problems, folder)
    with problems.at(where):
        site = replace(site, name=values.text("name", top.get("name", site.name)))

    reader = ChannelReader(folder, site.crs)
    antennas, channels = [], []
    with problems.at(where):
        antennas = toml.tables(top.get("antenna"), "antenna")
    ids: dict[str, int] = {}
    place = "site_part.antenna_in" if path else "site_part.antenna"
    for index, table in enumerate(antennas):
        label = next((str(table[key]).strip() for key in table if key.lower() == "id"), "")
        if ids.setdefault(label, index) != index and label:
            twice = problem("antenna_id_twice", "antenna", index, "id", id=shown(label))
            problems.add(phrase(place, file=where, id=index + 1), twice)
        antenna = phrase(place, file=where, id=shown(label or index + 1))
        with problems.at(antenna, "antenna", index):
            channels += read_antenna(table, reader, site.limits)
        with located(where, "antenna"):
            caps.check(max(len(channels), index + 1), caps.SITE_CHANNELS, "too_many_channels")
    with problems.at(where):
        if top.get("structure", []) != []:
            site = replace(site, structures=_structures(top["structure"], reader, channels))
    problems.raise_any()

    notices = reader.notices
    site = replace(site, channels=tuple(channels), files=(*site.files, *reader.files))
    with located(where):
        _check_together(site, ids)
        if names_terrain(top):
            from rfzones.read.gis.dem import Dem

            terrain = Dem(top, folder, site.crs).around(channels)
            site = replace(site, terrain=terrain, files=(*site.files, terrain.path))
            notices += terrain.notices
    notices += mode_notices(channels)
    return replace(site, notices=tuple(notices))


def names_terrain(top: Mapping[str, Any]) -> bool:
    """Whether the keys name a DEM. A key about one is refused without it."""
    if "terrain" not in top and (stray := next((key for key in TERRAIN_KEYS if key in top), None)):
        raise refusal("terrain_key_alone", stray, key=stray)
    return "terrain" in top


def _structures(
    value: object, reader: ChannelReader, channels: list[Channel]
) -> tuple[Structure, ...]:
    tables, problems = toml.tables(value, "structure"), Problems()
    with pointing_at("structure"):
        caps.check(len(tables), caps.STRUCTURES, "too_many_structures")
    found: dict[str, Structure] = {}
    lon, lat = np.reshape([(channel.lon, channel.lat) for channel in channels], (-1, 2)).T
    for index, table in enumerate(tables):
        label = next((str(table[key]).strip() for key in table if key.lower() == "id"), "")
        where = phrase("site_part.structure", id=shown(label or index + 1))
        with problems.at(where, "structure", index):
            own = read_structure(table, reader)
            if found.setdefault(own.id, own) is not own:
                raise refusal("structure_id_twice", "id", id=shown(own.id))
            if channels:
                apart_m = np.hypot(*Frame(own.lon, own.lat).to_local(lon, lat)).min()
                with pointing_at("lon"):
                    caps.check(apart_m, caps.STRUCTURE_DISTANCE_M, "structure_far")
    problems.raise_any()
    return tuple(found.values())


def rules(
    top: dict[str, Any],
    path: Path | None,
    method: str | None,
    limits: str | None,
    problems: Problems,
    folder: Path,
) -> Site:
    """Read the top-level settings into a site that has no channels yet.

    A wrong setting is added to ``problems`` and keeps its default, so that reading can go on.
    """
    where, own_file = str(path or ""), (path,) if path else ()
    site = Site(path.stem if path else _UNNAMED, (), limit_set("gy5054", folder)[0], files=own_file)
    with problems.at(where if limits is None else "--limits"), pointing_at("limits"):
        name = limits or values.text("limits", top.get("limits", site.limits.id))
        found, files = limit_set(name, Path() if limits else folder)
        site = replace(site, limits=found, files=(*own_file, *files))
    with problems.at(where if method is None else "--method"):
        chosen = values.choice("method", method or top.get("method", site.method), METHODS)
        site = replace(site, method=chosen)
    with problems.at(where):
        site = replace(site, high_rise=values.flag("high_rise", top.get("high_rise", False)))
    with problems.at(where):
        site = replace(site, limit_share=share_of(top.get("limit_share", 1)))
    with problems.at(where):
        site = replace(site, soil=read_soil(top.get("soil", "perfect")))
    with problems.at(where), pointing_at("building_rules"):
        named = values.text("building_rules", top.get("building_rules") or "")
        clearances, files = building_rules(named, folder)
        site = replace(site, building_rules=clearances, files=(*site.files, *files))
    with problems.at(where):
        half_deg = top.get("front_half_angle_deg", site.front_half_angle_deg)
        site = replace(site, front_half_angle_deg=in_range("front_half_angle_deg", half_deg))
    with problems.at(where), pointing_at("crs"):
        site = replace(site, crs=system(values.text("crs", top.get("crs", "")), folder))
    return site


def _check_together(site: Site, ids: dict[str, int]) -> None:
    """Refuse channels that cannot be one station. ``ids`` gives each antenna's index."""
    with pointing_at("antenna"):
        caps.check(len(site.modes), caps.SITE_MODES, "too_many_modes")
    first = site.channels[0]
    lon, lat = np.array([(channel.lon, channel.lat) for channel in site.channels]).T
    apart_km = np.hypot(*Frame(first.lon, first.lat).to_local(lon, lat)) / 1000
    if apart_km.max() > (cap := caps.SITE_SPAN_M // 1000):
        far = site.channels[apart_km.argmax()].id
        named = {"far": shown(far), "first": shown(first.id), "km": apart_km.max(), "cap": cap}
        raise refusal("antennas_apart", "antenna", ids.get(far, 0), "lon", **named)
