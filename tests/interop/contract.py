"""Calls any RPC by name through grpcio, with messages made from the protos at run time."""

import functools
import re
import subprocess
import tempfile
import time
import urllib.request
from pathlib import Path

import grpc
from google.protobuf import descriptor_pb2, descriptor_pool, json_format, message_factory

from harness import REPOSITORY

EQUATOR_M = 6378137.0
WITHIN_ONE_FRAME = {"source_crs": "ITRF2020", "target_crs": "ITRF2020"}


@functools.cache
def _pool():
    protos = REPOSITORY / "protos"
    with tempfile.NamedTemporaryFile() as out:
        subprocess.run(
            ["protoc", f"-I{protos}", "--include_imports", f"-o{out.name}", *protos.rglob("*.proto")], check=True)
        files = descriptor_pb2.FileDescriptorSet.FromString(out.read()).file
    pool = descriptor_pool.DescriptorPool()
    for file in files:
        pool.Add(file)
    return pool


@functools.cache
def _class(name):
    return message_factory.MessageFactory(_pool()).GetPrototype(_pool().FindMessageTypeByName("grpcframes.v1." + name))


def request(rpc, **fields):
    """The bytes of a request, from its fields in JSON form."""
    return json_format.ParseDict(fields, _class(rpc + "Request")()).SerializeToString()


def on_the_equator(count):
    return {"geocentric": {"x_m": [EQUATOR_M] * count, "y_m": [0] * count, "z_m": [0] * count}}


def reason_of(failure):
    return dict(failure.trailing_metadata()).get("grpcframes-reason")


def process_status(process, key):
    """A figure of /proc/PID/status, such as VmRSS in kB."""
    return int(re.search(rf"{key}:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1])


def metric(server, name, label=""):
    """The sum of a metric's series that have this label, from a server that was started with --metrics."""
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    page = opener.open(re.search(r"Metrics at (\S+)", server.log.read_text())[1]).read().decode()
    return sum(int(value) for value in re.findall(rf"^grpcframes_{name}{{.*{label}.*}} (\d+)", page, re.MULTILINE))


def open_streams(server):
    return metric(server, "streams_open")


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "The condition never came true."
        time.sleep(0.02)


class Caller:
    """One connection of its own."""

    def __init__(self, address, metadata=(), options=()):
        self._metadata = metadata
        self._channel = grpc.insecure_channel(address, [
            ("grpc.enable_http_proxy", 0), ("grpc.use_local_subchannel_pool", 1),
            ("grpc.max_receive_message_length", -1), *options])

    def stream(self, rpc, requests, timeout=120):
        """Sends requests as bytes, and gives the answers. On the wire, that suits every kind of RPC."""
        service = next(
            name for name in ("TransformService", "FrameService", "StationService", "FitService")
            if rpc in _pool().FindServiceByName("grpcframes.v1." + name).methods_by_name)
        method = self._channel.stream_stream(
            f"/grpcframes.v1.{service}/{rpc}", response_deserializer=_class(rpc + "Response").FromString)
        return method(iter(requests), metadata=self._metadata, timeout=timeout)

    def call(self, rpc, **fields):
        [answer] = self.stream(rpc, [request(rpc, **fields)])
        return answer

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self._channel.close()
