"""The Python client's depths, feet, search and saved systems."""

import pyproj
import pytest

import grpcframes
from grpcframes import v1


def test_feet_and_depths_have_keywords_of_their_own(client):
    place = {"lat": 36, "lon": -79}
    depth = client.transform(source="NAD83+6360", target="NAD83+6357", height_crs_units=3937, **place)
    assert (depth.depth, depth.h) == (pytest.approx(-1200), None)
    feet = client.transform(source="NAD83+6357", target="NAD83+6358", depth=1200, **place)
    assert feet.depth_crs_units == pytest.approx(3937)
    with pytest.raises(grpcframes.Error, match="height_crs_units"):
        client.transform(source="NAD83+6360", target="NAD83+5703", h=3937, **place)

    fix = v1.Fix(position={"geodetic": {"latitude_deg": 36, "longitude_deg": -79, "height_m": 5}})
    [answer] = client.transform_fixes([fix], source="NAD83+5703", target="NAD83+6357")
    assert (answer.depth, answer.h) == (-5, None)


def test_proj_reads_the_unit_and_direction_from_our_wkt(client):
    for code in (5703, 6360, 8228, 6358, 9287, 5754):
        ours = pyproj.CRS(client.describe_system(f"ETRS89+{code}").wkt).axis_info[2]
        theirs = pyproj.CRS.from_epsg(code).axis_info[0]
        assert ours.direction == theirs.direction
        assert ours.unit_conversion_factor == pytest.approx(theirs.unit_conversion_factor, rel=1e-12)


def test_a_saved_system_is_found_until_it_is_deleted(client):
    client.create_system("Made-up quay", pyproj.CRS.from_epsg(32654).to_wkt())
    assert [found.crs for found in client.find_systems("made-up quay", at=(35, 140))] == ["Made-up quay"]
    client.delete_system("Made-up quay")
    assert client.find_systems("made-up quay") == []
    assert len(client.find_systems("zone")) > 1000


def test_every_code_in_grads_warns_that_degrees_are_taken(client):
    listed = pyproj.database.query_crs_info("EPSG", pj_types="GEOGRAPHIC_2D_CRS")
    in_grads = [int(crs.code) for crs in listed if pyproj.CRS.from_epsg(crs.code).axis_info[0].unit_name == "grad"]
    assert 4807 in in_grads
    for code in in_grads:
        with pytest.warns(grpcframes.CaveatWarning, match="in degrees"):
            client.transform(source=code, target=code, lat=47, lon=1)
