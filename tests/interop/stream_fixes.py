"""Streams fixes with nothing but grpcio and the stubs of plain protoc.

Usage: stream_fixes.py HOST:PORT SOURCE TARGET, with a latitude and longitude on each line of standard input.
"""

import sys

import grpc
from grpcframes.v1 import transform_service_pb2 as messages, transform_service_pb2_grpc as stubs
from grpcframes.v1.route_pb2 import PointStatus


def requests(source, target):
    yield messages.StreamFixesRequest(settings={"source_crs": source, "target_crs": target})
    for number, line in enumerate(sys.stdin, start=1):
        latitude, longitude = map(float, line.split())
        place = {"latitude_deg": latitude, "longitude_deg": longitude}
        yield messages.StreamFixesRequest(sequence=number, fix={"position": {"geodetic": place}})


with grpc.insecure_channel(sys.argv[1], options=[("grpc.enable_http_proxy", 0)]) as channel:
    try:
        for answer in stubs.TransformServiceStub(channel).StreamFixes(requests(*sys.argv[2:]), timeout=60):
            outcome, place = answer.result.outcome, answer.result.position.geodetic
            print(answer.sequence, PointStatus.Name(outcome.status), place.latitude_deg, place.longitude_deg)
    except grpc.RpcError as refusal:
        sys.exit(dict(refusal.trailing_metadata())["grpcframes-reason"])
