"""Fits against PROJ, against numpy, and in a browser."""

import html
import json
import re
import subprocess

import numpy as np
import pytest

from harness import REPOSITORY, Server, rows, run

LOCAL, GNSS = REPOSITORY / "samples/harbour-local.csv", REPOSITORY / "samples/harbour-gnss.csv"
HARBOUR = [LOCAL, GNSS, "--from", "Harbour", "--from-ellipsoid", "6377397.155,299.1528128", "--to", "ITRF2020"]


def cct(pipeline, points):
    text = "".join(" ".join(map(str, point)) + "\n" for point in points)
    done = subprocess.run(
        ["cct", "-d", "11", *pipeline.split()], input=text, capture_output=True, text=True, check=True)
    return np.array([line.split()[:3] for line in done.stdout.splitlines()], dtype=float)


def columns(table, *names):
    return np.array([[row[name] for name in names] for row in table], dtype=float)


def partials_at(point):
    """Metres for each mm, ppb and mas of the seven position-vector parameters."""
    return np.column_stack([np.eye(3) / 1e3, point / 1e9, np.cross(np.eye(3), point).T * np.radians(1 / 3.6e6)])


def write(path, header, values):
    path.write_text(header + "\n" + "".join(f"P{i},{','.join(map(str, row))}\n" for i, row in enumerate(values)))
    return path


def fit(*arguments):
    return json.loads(run("fit", *arguments, "--format", "json").stdout)["fit"]


@pytest.fixture(scope="module")
def saving():
    with Server() as running:
        yield running


@pytest.mark.parametrize("model, turn_arcsec", [(3, 0), (7, 0.01), (7, 20), (7, 486_000), (10, 0.01), (10, 486_000),
                                                (14, 0.01), (14, 20)])
def test_cct_gives_our_coordinates(tmp_path, saving, model, turn_arcsec):
    random = np.random.default_rng(model)
    source = random.normal(size=(8, 3))
    source *= 6.37e6 / np.linalg.norm(source, axis=1, keepdims=True)
    truth = (f"+proj=helmert +x=100 +y=-50 +z=20 +s={0 if model == 3 else 2} +rx={turn_arcsec / 7} "
             f"+ry={-turn_arcsec / 3} +rz={turn_arcsec} +exact +convention=coordinate_frame")
    target = cct(truth, source) + random.normal(0, 0.01, source.shape)
    files = [write(tmp_path / name, "id,x,y,z,vx,vy,vz", np.hstack([points, random.normal(0, 0.02, source.shape)]))
             for name, points in [("a.csv", source), ("b.csv", target)]]
    name = f"m{model}-{turn_arcsec}"

    result = fit(*files, "--model", model, "--epoch", 2010, "--save", name, "--area", "-90,90,-180,180",
                 "--server", saving.address)
    ours = run("transform", files[0], "--from", name, "--to", f"{name}-target", "--epoch", 2040,
               "--server", saving.address).stdout

    theirs = cct(result["proj_pipeline"], [[*point, 2040] for point in source])
    assert np.abs(columns(rows(ours), "x", "y", "z") - theirs).max() < 1e-4
    assert np.abs(cct(result["proj_pipeline"], [[*point, 2010] for point in source]) - target).max() < 0.05


def test_a_saved_fit_survives_a_restart_with_its_uncertainty():
    with Server() as server:
        result = fit(*HARBOUR, "--reject", "--save", "harbour", "--server", server.address)
        server.kill()
        server.start()
        local = columns(rows(LOCAL.read_text().split("\n", 1)[1]), "lon", "lat", "h")
        table = "lon,lat,h\n" + "".join(f"{a},{b},{c}\n" for a, b, c in local)
        ours = rows(run("transform", "--from", "Harbour", "--to", "ITRF2020", "--uncertainty",
                        "--server", server.address, stdin=table).stdout)

    metres, reached = [91e3, 111e3, 1], columns(ours, "lon", "lat", "h")
    assert {row["route"] for row in ours} == {"harbour"}
    assert np.abs((reached - cct(result["proj_geodetic_pipeline"], local)) * metres).max() < 1e-4

    old_form = subprocess.run(
        ["cs2cs", "-f", "%.11f", "+proj=longlat", "+ellps=bessel", result["towgs84"], "+to", "+proj=longlat",
         "+datum=WGS84"], input=table.split("\n", 1)[1].replace(",", " "), capture_output=True, text=True, check=True)
    theirs = np.array(old_form.stdout.split(), dtype=float).reshape(-1, 3)
    assert np.abs((reached - theirs) * metres)[:, :2].max() < 1e-3

    covariance = np.reshape(result["position_vector"]["covariance"], (7, 7))
    for row, point in zip(ours, cct("+proj=cart +ellps=bessel", local)):
        partials = partials_at(point)
        expected = np.sqrt(np.trace(partials @ covariance @ partials.T))
        sigmas = columns([row], "sigma_east_m", "sigma_north_m", "sigma_up_m")
        assert np.linalg.norm(sigmas) == pytest.approx(expected, rel=0.01)


def test_a_combination_is_the_dense_least_squares_solution(tmp_path):
    random = np.random.default_rng(1)
    truth = random.normal(size=(50, 3))
    truth *= 6.37e6 / np.linalg.norm(truth, axis=1, keepdims=True)
    sigmas = random.uniform(0.002, 0.006, (3, 50, 3))
    sets = [truth + k * 0.1 + (k + 1) * sigmas[k] * random.normal(size=truth.shape) for k in range(3)]
    files = [write(tmp_path / f"{k}.csv", "id,x,y,z,sx,sy,sz", np.hstack([sets[k], sigmas[k]])) for k in range(3)]

    result = json.loads(run("combine", *files, "--format", "json").stdout)

    # Unknowns: corrections to the 50 positions, then 7 parameters for each set but the first.
    factors = np.array([entry["fit"]["position_statistics"]["variance_factor"] for entry in result["inputs"]])
    design = np.zeros((3, 50, 3, 150 + 14))
    for k, i in np.ndindex(3, 50):
        design[k, i, :, 3 * i:3 * i + 3] = np.eye(3)
        if k:
            design[k, i, :, 143 + 7 * k:150 + 7 * k] = -partials_at(truth[i])
    scale = (sigmas * np.sqrt(factors)[:, None, None]).ravel()
    a, observed = design.reshape(450, -1) / scale[:, None], (np.array(sets) - truth).ravel() / scale
    solution, covariance = np.linalg.lstsq(a, observed, rcond=None)[0], np.linalg.inv(a.T @ a)
    squares = ((observed - a @ solution) ** 2).reshape(3, -1).sum(axis=1)
    redundancy = (1 - np.diag(a @ covariance @ a.T)).reshape(3, -1).sum(axis=1)

    stations = result["set"]["stations"]
    parameters = [p for entry in result["inputs"][1:] for p in entry["fit"]["parameters"]]
    assert squares / redundancy == pytest.approx(1, abs=0.01)
    assert columns([s["geocentric"] for s in stations], "x_m", "y_m", "z_m") - truth == pytest.approx(
        solution[:150].reshape(50, 3), abs=1e-5)
    assert columns([s["covariance"] for s in stations], "xx_m2", "yy_m2", "zz_m2").ravel() == pytest.approx(
        np.diag(covariance)[:150], rel=0.01)
    assert [p["value"] for p in parameters] == pytest.approx(solution[150:], abs=0.01)
    assert [p["sigma"] for p in parameters] == pytest.approx(np.sqrt(np.diag(covariance)[150:]), rel=0.01)


# Runs in a page of the check's own, which holds the report in a frame and measures what the browser made of it.
PROBE = """<iframe id="report" width="1100" height="800" srcdoc="%s"></iframe><pre id="found"></pre><script>
onload = () => {
  const page = report.contentDocument, all = selector => [...page.querySelectorAll(selector)];
  const inside = dot => { const a = dot.getBoundingClientRect(), b = dot.closest("svg").getBoundingClientRect();
    return a.width > 0 && a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom; };
  found.textContent = JSON.stringify({
    maps: all("svg").filter(map => map.getBoundingClientRect().height > 300).length,
    dots: all(".mark circle").filter(inside).length,
    arrows: all(".mark path").filter(arrow => arrow.getTotalLength() > 10).length,
    coasts: all(".coast").filter(coast => coast.getTotalLength() > 1000).length,
    keys: all(".key").map(key => key.textContent),
    names: all(".stations tbody th").map(cell => cell.textContent),
    correlations: all(".correlations td").length,
    active: all("script, img, link, iframe, [src], [href], [onerror]").length,
    overflows: page.documentElement.scrollWidth > page.documentElement.clientWidth});
};</script>"""


def in_browser(folder, *arguments):
    run(*arguments, "--report", folder / "report.html")
    probe = folder / "probe.html"
    page = html.escape((folder / "report.html").read_text("utf-8"))
    probe.write_text('<meta charset="utf-8">' + PROBE % page, "utf-8")
    dom = subprocess.run(
        ["chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
         f"--user-data-dir={folder / 'profile'}", "--dump-dom", probe.as_uri()],
        capture_output=True, text=True, check=True, timeout=120).stdout
    found = json.loads(html.unescape(re.findall(r'<pre id="found">(.*?)</pre>', dom)[-1]))
    assert (found["active"], found["overflows"]) == (0, False)
    assert all(re.fullmatch(r"[125]0* mm", key) for key in found["keys"])
    return found


def test_the_report_of_a_world_network_renders(tmp_path):
    found = in_browser(tmp_path, "fit", "JHDSC-2", "ITRF89")

    assert (found["maps"], found["coasts"], found["dots"], found["correlations"]) == (2, 2, 40, 49)
    assert len(found["names"]) == 20 and found["arrows"] > 20


def test_the_report_of_a_small_network_keeps_names_as_text(tmp_path):
    names = {"Quarry": "<script>alert(1)</script>", "Headland": "</title></svg><img src=x onerror=alert(1)>'&amp;"}
    files = [tmp_path / "<script>.csv", tmp_path / "b.csv"]
    for file, sample in zip(files, [LOCAL, GNSS]):
        file.write_text(re.sub("|".join(names), lambda name: names[name[0]], sample.read_text()))

    found = in_browser(tmp_path, "fit", *files, *HARBOUR[2:], "--reject")

    assert (found["maps"], found["coasts"], found["dots"]) == (2, 0, 24)
    assert set(names.values()) <= set(found["names"])
