"""The one table of cases that every client must pass. All the inputs are made up."""

import dataclasses
import datetime
import functools
import operator
from collections.abc import Callable

import numpy as np
import pyproj
from pytest import approx

from driving import lines

OK, INVALID_LATITUDE = 1, 3
DEADLINE_EXCEEDED, UNAVAILABLE, UNAUTHENTICATED = 4, 14, 16

# The IERS parameters from ITRF2014 to ITRF93, for PROJ to apply.
ITRF93 = {"source": "ITRF2014", "target": "ITRF93"}
_TO_ITRF93 = pyproj.Transformer.from_pipeline(
    "+proj=pipeline +step +proj=cart +ellps=GRS80 +step +proj=helmert +convention=position_vector +t_epoch=2010"
    " +x=-0.0504 +y=0.0033 +z=-0.0602 +s=0.00429 +rx=-0.00281 +ry=-0.00338 +rz=0.0004"
    " +dx=-0.0028 +dy=-0.0001 +dz=-0.0025 +ds=0.00012 +drx=-0.00011 +dry=-0.00019 +drz=0.00007"
    " +step +inv +proj=cart +ellps=GRS80")

# Hakata by Japan's parameters and Busan by Korea's, from PROJ 9.1.1, and a point with its coordinates swapped.
TOKYO = {"source": "WGS84", "target": "Tokyo"}
_STRAIT = [
    ((33.62, 130.38, 0), (OK, "EPSG:15484", approx(33.616741151, abs=1e-9), approx(130.382340310, abs=1e-9))),
    ((139.7, 35.6, 0), (INVALID_LATITUDE, "-", None, None)),
    ((35.1, 129.04, 0), (OK, "EPSG:1305", approx(35.096886854, abs=1e-9), approx(129.042243480, abs=1e-9))),
]
_MIDNIGHT = datetime.datetime(2025, 1, 1, tzinfo=datetime.timezone.utc)


def points(count):
    return np.random.default_rng(7).uniform((-80, -180, -50, 1995), (80, 180, 3000, 2030), (count, 4))


def assert_is_itrf93(sent, answers):
    """Within a micrometre or so of PROJ."""
    lon, lat, h, _ = _TO_ITRF93.transform(*np.array(sent)[:, [1, 0, 2, 3]].T)
    assert {answer[0] for answer in answers} == {OK}
    misses = np.array([answer[2:5] for answer in answers]) - np.c_[lat, lon, h]
    assert np.all(np.abs(misses) < (1e-11, 1e-11, 1e-6))


def voyage(count):
    """A fix a second that ends just after a new year. Only the first sentence has a date, and the last is damaged."""
    def sentence(body):
        return f"${body}*{functools.reduce(operator.xor, body.encode()):02X}\r\n"
    times = [_MIDNIGHT + datetime.timedelta(seconds=second + 20 - count) for second in range(count)]
    fixes = [
        sentence(f"GPGGA,{time:%H%M%S}.00,3503.{step:05},N,13943.20000,E,2,12,0.8,18.20,M,35.60,M,4.0,0129")
        for step, time in enumerate(times)]
    return [sentence(f"GPZDA,{times[0]:%H%M%S}.00,{times[0]:%d,%m,%Y},00,00"), *fixes, "$GPHDT,1.0,T*00\r\n"]


def assert_is_voyage(count, printed):
    *answers, summary = printed
    assert summary == ("damaged", 1)
    seconds = np.arange(count) + 20 - count
    assert [answer[5] for answer in answers] == list(_MIDNIGHT.timestamp() + seconds)
    epochs = 2025 + seconds / 86400 / np.where(seconds < 0, 366, 365)
    assert_is_itrf93([(35.05 + step / 6e6, 139.72, 53.8, epoch) for step, epoch in enumerate(epochs)], answers)


@dataclasses.dataclass(frozen=True)
class Case:
    job: str
    options: dict
    stdin: str
    check: Callable


def _batch(count):
    def check(answers):
        assert answers[-1] == ("failed", 0, "routes", 1)
        assert_is_itrf93(points(count), answers[:-1])
    return Case("batch", ITRF93, lines(points(count)), check)


def _strait(job, order):
    def check(answers):
        assert [answer[:4] for answer in answers[:len(order)]] == [_STRAIT[index][1] for index in order]
        assert answers[len(order):] == ([("failed", order.count(1), "routes", 2)] if job == "batch" else [])
    epoch = ("NaN",) if job == "batch" else (1990,)
    return Case(job, TOKYO, lines(_STRAIT[index][0] + epoch for index in order), check)


def _refusal(job, options, stdin, reason):
    def check(answers):
        assert [(answer[0], answer[2]) for answer in answers] == [("error", reason)]
    return Case(job, options, stdin, check)


def _check_lever_arm(answers):
    assert answers == [(OK, "identity", approx(35, abs=1e-11), approx(139, abs=1e-11), approx(27.5, abs=1e-6), 2020)]


CASES = {
    "batch": _batch(100),
    "batch in parts": _batch(21_000),
    "bad point": _strait("batch", [0, 1, 2]),
    # The parts meet the outcomes in different orders, and one has a single outcome.
    "bad points in parts": _strait("batch", [0, 1] * 5000 + [2] * 10_000 + [2, 1, 0]),
    "fix stream": Case(
        "fixes", {**ITRF93, "buffer": 16}, lines(points(300)), functools.partial(assert_is_itrf93, points(300))),
    "bad fix": _strait("fixes", [0, 1, 2]),
    "lever arm": Case(
        "fixes", {"source": "ITRF2020", "target": "ITRF2020", "down": 12.5}, "35 139 40 2020\n", _check_lever_arm),
    "nmea": Case("nmea", ITRF93, "".join(voyage(40)), functools.partial(assert_is_voyage, 40)),
    "refused batch": _refusal("batch", ITRF93, "45 1 0 NaN\n", "EPOCH_REQUIRED"),
    "refused batch in parts": _refusal("batch", ITRF93, "45 1 0 NaN\n" * 20_000, "EPOCH_REQUIRED"),
    "refused fix stream": _refusal("fixes", {**TOKYO, "target": "Tokio"}, "45 1 0 2020\n", "UNKNOWN_FRAME"),
    "refused nmea": _refusal("nmea", {**TOKYO, "target": "Tokio"}, "".join(voyage(2)), "UNKNOWN_FRAME"),
}
