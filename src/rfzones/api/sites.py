"""Making and saving sites."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rfzones.api.calls import PathLike, log, station
from rfzones.examples import example_file
from rfzones.model.site import Site
from rfzones.read.sites.site import read_site, read_site_dict
from rfzones.study.warnings import warnings_of


def load_site(path: PathLike, *, method: str | None = None, limits: str | None = None) -> Site:
    """Read a site file.

    Parameters
    ----------
    path
        The site file, in TOML.
    method, limits
        These override the file's keys of the same names.

    Returns
    -------
    Site
        A value to pass to the other functions. Its attributes are internal.

    Examples
    --------
    >>> rfzones.save_site(rfzones.example_site("mw-150kw"), "station.toml")
    >>> site = rfzones.load_site("station.toml", limits="gb8702-2014")
    >>> round(rfzones.protection_zones(site).max_distance_m.item(), 1)
    106.8
    """
    return _announced(read_site(Path(path), method, limits and str(limits)))


def site_from_dict(keys: Mapping[str, Any], *, folder: PathLike = ".") -> Site:
    """Make a site from the keys that a site file would have.

    Parameters
    ----------
    keys
        The top-level keys, with a list of dictionaries under ``"antenna"``. A value may be text
        with a unit, such as ``"1008 kHz"``. None means that a key is not given.
    folder
        Where relative paths, such as a pattern's, start from.

    Returns
    -------
    Site
        A value to pass to the other functions.

    Examples
    --------
    >>> fm = {"id": "fm", "type": "tv_fm", "lon": 116.3, "lat": 39.9, "height_m": 100,
    ...       "frequency_mhz": 97.4, "erp_kw": 10, "relative_field": 1}
    >>> site = rfzones.site_from_dict({"name": "East hill", "antenna": [fm]})
    >>> print(rfzones.evaluate(site, 100, 0).e_v_per_m.round(2))
    14.04
    """
    return _announced(read_site_dict(keys, Path(folder)))


def prepare() -> None:
    """Compile the formulas for this machine, as `rfzones prepare` does.

    Otherwise each is compiled on its first use. They are kept until rfzones is updated.

    Examples
    --------
    >>> rfzones.prepare()
    """
    from rfzones.jobs.preparing import compile_all

    compile_all()


def example_site(name: str = "mixed", *, method: str | None = None) -> Site:
    """One of the example stations that `rfzones example --list` names.

    Parameters
    ----------
    name
        The example's name.
    method
        This overrides the example's own.

    Returns
    -------
    Site
        A value to pass to the other functions. Save it to get a commented file to start from.

    Examples
    --------
    >>> site = rfzones.example_site("hr-4-4-1", method="full")
    >>> round(rfzones.protection_zones(site).max_distance_m[0].item())
    241
    """
    return load_site(example_file(name), method=method)


def save_site(site: Site, path: PathLike) -> None:
    """Write a site file, in UTF-8. A loaded site keeps its comments, units and ``crs``.

    Parameters
    ----------
    site
        The site. Paths in it are rewritten to lead to the same files from the new folder.
    path
        The file to write. One that exists is replaced, whole or not at all.

    Examples
    --------
    >>> site = rfzones.example_site("rooftop")
    >>> rfzones.save_site(site, "relay.toml")
    >>> rfzones.load_site("relay.toml") == site
    True
    """
    from rfzones.write.site_file import write_site

    station(site)
    write_site(site, Path(path))


def _announced(site: Site) -> Site:
    log(warnings_of(station(site)))
    return site
