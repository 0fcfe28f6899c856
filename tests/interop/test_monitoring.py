"""The shipped dashboard and alert rules, against promtool and against what a server exports."""

import base64
import collections
import contextlib
import json
import re
import subprocess
import urllib.request
from pathlib import Path

import grpc
import pytest
import yaml

from contract import Caller, WITHIN_ONE_FRAME, request
from harness import REPOSITORY, Server
from live_feed import gga

RULES = yaml.safe_load((REPOSITORY / "deploy/alerts.yaml").read_text())["groups"][0]["rules"]
PANELS = json.loads((REPOSITORY / "deploy/grafana-dashboard.json").read_text())["panels"]
TARGETS = [target for panel in PANELS for target in panel["targets"]]
TESTS = Path(__file__).with_name("alerts_test.yaml")

# Prometheus adds these itself.
OF_SCRAPE = {"job", "instance"}
FUNCTIONS = {"sum", "by", "rate", "histogram_quantile"}
CALL_STATUSES = {code.name.lower() for code in grpc.StatusCode}


@pytest.fixture(scope="module")
def exported():
    """The values of each label of each metric, after a call of each sort."""
    with Server("--metrics", "127.0.0.1:0") as server, Caller(server.address) as caller:
        fix = {"position": {"geodetic": {"latitude_deg": 35, "longitude_deg": 139}}}
        list(caller.stream("StreamFixes", [request("StreamFixes", settings=WITHIN_ONE_FRAME, fix=fix)]))
        sentence = base64.b64encode(gga(0)).decode()
        list(caller.stream("StreamNmea", [request("StreamNmea", settings=WITHIN_ONE_FRAME, data=sentence)]))
        for rpc, fields in ("FitHelmert", {}), ("GetFrame", {"id": "Nowhere"}), ("GetFrame", {"id": "Tokyo"}):
            with contextlib.suppress(grpc.RpcError):
                caller.call(rpc, **fields)
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        page = opener.open(re.search(r"Metrics at (\S+)", server.log.read_text())[1]).read().decode()

    metrics = {"up": {}}
    for name, labels in re.findall(r"(?m)^(\w+)(?:\{(.*)\})? ", page):
        values = metrics.setdefault(name, collections.defaultdict(set))
        for label, value in re.findall(r'(\w+)="([^"]*)"', labels):
            values[label].add(value)
    return metrics


def unknown_names(expression, legend, exported):
    """The metrics, labels and label values of a query that no server exports."""
    matchers = re.findall(r'(\w+)(?:=~|!~|!=|=)"([^"]*)"', expression)
    groups = re.findall(r"\w+", " ".join(re.findall(r"by \((.*?)\)", expression)))
    labels = {*(label for label, _ in matchers), *groups, *re.findall(r"\{\{ ?(?:\$labels\.)?(\w+)", legend)}
    metrics = set(re.findall(r"[a-z]\w+", re.sub(r"\{.*?\}|\[.*?\]|by \(.*?\)", "", expression))) - FUNCTIONS
    assert metrics
    unknown = metrics - exported.keys()
    for metric in metrics - unknown:
        unknown |= labels - OF_SCRAPE - exported[metric].keys()
        for label, choices in matchers:
            known = exported[metric].get(label, set()) | (CALL_STATUSES if "call_" in metric else set())
            if label not in OF_SCRAPE:
                unknown |= {one for one in choices.split("|") if not any(re.fullmatch(one, value) for value in known)}
    return unknown


def test_every_metric_and_label_that_they_name_is_exported(exported):
    for rule in RULES:
        assert not unknown_names(rule["expr"], rule["annotations"]["summary"], exported)
    for target in TARGETS:
        assert not unknown_names(target["expr"], target["legendFormat"], exported)

    # gRPC's statuses are exported in the spelling that the rules use.
    assert {"not_found", "invalid_argument"} <= exported["grpcframes_call_duration_seconds_count"]["status"]
    misspelt = 'sum by (state) (grpcframes_points_total{status="okay"}) / grpcframes_point'
    assert unknown_names(misspelt, "{{ship}}", exported) == {"state", "okay", "grpcframes_point", "ship"}


def test_each_alert_fires_for_its_trouble_alone():
    tested = {case["alertname"] for case in yaml.safe_load(TESTS.read_text())["tests"][0]["alert_rule_test"]}
    assert tested == {rule["alert"] for rule in RULES}
    subprocess.run(["promtool", "test", "rules", TESTS], check=True)


def test_the_dashboards_queries_parse(tmp_path):
    rules = [{"record": f"panel_{index}", "expr": target["expr"].replace("$__rate_interval", "1m")}
             for index, target in enumerate(TARGETS)]
    (tmp_path / "rules.yaml").write_text(yaml.safe_dump({"groups": [{"name": "panels", "rules": rules}]}))
    subprocess.run(["promtool", "check", "rules", tmp_path / "rules.yaml"], check=True)
