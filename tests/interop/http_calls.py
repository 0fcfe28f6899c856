"""Calls on the HTTP port of a server that was started with --http."""

import base64
import http.client
import json
import re
import struct
from dataclasses import dataclass

TRANSFORM = "/grpcframes.v1.TransformService/TransformPoints"
LIST_FRAMES = "/grpcframes.v1.FrameService/ListFrames"
YOKOHAMA = {
    "settings": {"source_crs": "WGS84", "target_crs": "Tokyo"},
    "points": {"geodetic": {"latitude_deg": [35.45], "longitude_deg": [139.66]}}}


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def reason(self):
        return self.headers["grpcframes-reason"]

    def json(self):
        return json.loads(self.body)


def url_of(server):
    return re.search(r"Console at (\S+)/", server.log.read_text())[1]


def connect(server):
    return http.client.HTTPConnection(url_of(server).removeprefix("http://"), timeout=120)


def send(connection, path, body=b"{}", verb="POST", **headers):
    """A dictionary goes as JSON. In a header's name an underscore stands for a hyphen."""
    named = {"content-type": "application/json", **{name.replace("_", "-"): text for name, text in headers.items()}}
    connection.request(verb, path, json.dumps(body) if isinstance(body, dict) else body, named)
    response = connection.getresponse()
    return Answer(response.status, response.headers, response.read())


def post(server, *arguments, **headers):
    connection = connect(server)
    try:
        return send(connection, *arguments, **headers)
    finally:
        connection.close()


def framed(message, as_text=False):
    frame = struct.pack(">BI", 0, len(message)) + message
    return base64.b64encode(frame) if as_text else frame
