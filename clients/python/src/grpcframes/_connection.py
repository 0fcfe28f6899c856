"""Opens the channel, with its TLS, token, deadlines, keep-alive and retries."""

from __future__ import annotations

import ipaddress
import json
import os
import re
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import grpc
from google.protobuf import descriptor_pb2, descriptor_pool

from . import v1

File = str | os.PathLike[str]
Token = str | Callable[[], str]

_MOST_RETRIES = 4  # gRPC's own bound


class Address:
    """Where the server is, and whether the way there is private."""

    def __init__(self, address: str, has_tls_files: bool) -> None:
        url = urlsplit(address if "://" in address else f"{'https' if has_tls_files else 'http'}://{address}")
        if url.scheme not in ("http", "https") or not url.hostname or url.path.strip("/") or url.query or url.username:
            raise ValueError("The server's address must look like 127.0.0.1:50051 or https://frames.example:443.")
        self.is_tls = url.scheme == "https"
        if has_tls_files and not self.is_tls:
            raise ValueError("Certificates were given, but an http:// address has no TLS. Use https://.")
        self.host = url.hostname
        self.target = url.netloc if url.port is not None else f"{url.netloc}:{443 if self.is_tls else 80}"

    @property
    def is_private(self) -> bool:
        try:
            return self.is_tls or self.host == "localhost" or ipaddress.ip_address(self.host).is_loopback
        except ValueError:
            return False


def channel_options(timeout: float | None, keep_alive: float, retries: int) -> dict[str, Any]:
    if not (0 <= retries <= _MOST_RETRIES and 1 <= keep_alive <= 1e6 and (timeout is None or 1e-3 <= timeout <= 1e9)):
        raise ValueError(
            f"retries must be 0 to {_MOST_RETRIES}, keep_alive at least a second, and timeout None or positive.")
    return {
        "grpc.service_config": json.dumps({"methodConfig": _method_configs(timeout, retries)}),
        "grpc.service_config_disable_resolution": 1,
        "grpc.per_rpc_retry_buffer_size": 1 << 30,
        "grpc.max_receive_message_length": -1,
        "grpc.enable_http_proxy": 0,
        "grpc.use_local_subchannel_pool": 1,
        "grpc.initial_reconnect_backoff_ms": 100,
        "grpc.max_reconnect_backoff_ms": 2000,
        "grpc.keepalive_time_ms": int(keep_alive * 1000),
        "grpc.keepalive_timeout_ms": int(keep_alive * 1000),
        "grpc.http2.ping_timeout_ms": int(keep_alive * 1000),
        "grpc.http2.max_pings_without_data": 0,
    }


def _method_configs(timeout: float | None, retries: int) -> list[dict[str, Any]]:
    """A deadline for every call with one answer, and retries for the unary ones.

    A deletion whose answer was lost is not repeated. With RESOURCE_EXHAUSTED the server says how long to wait, or that
    waiting is no use, and gRPC obeys.
    """
    configs = []
    for stub in (name for name in v1.__all__ if name.endswith("ServiceStub")):
        name = f"grpcframes.v1.{stub.removesuffix('Stub')}"
        service = descriptor_pb2.ServiceDescriptorProto()
        pool: Any = descriptor_pool
        pool.Default().FindServiceByName(name).CopyToProto(service)
        for method in service.method:
            config: dict[str, Any] = {"name": [{"service": name, "method": method.name}]}
            if timeout is not None and not method.server_streaming:
                config["timeout"] = f"{timeout:.3f}s"
            if retries and not (method.client_streaming or method.server_streaming):
                codes = ["RESOURCE_EXHAUSTED"] + ([] if method.name.startswith("Delete") else ["UNAVAILABLE"])
                config["retryPolicy"] = {
                    "maxAttempts": retries + 1, "retryableStatusCodes": codes,
                    "initialBackoff": "0.1s", "maxBackoff": "5s", "backoffMultiplier": 2}
            configs.append(config)
    return configs


def open_channel(
    address: Address, ca_file: File | None, certificate_file: File | None, key_file: File | None,
    options: dict[str, Any],
) -> grpc.Channel:
    if not address.is_tls:
        return grpc.insecure_channel(address.target, list(options.items()))
    if key_file and not certificate_file:
        raise ValueError("A private key was given without its certificate.")
    credentials = grpc.ssl_channel_credentials(
        _pem(ca_file, "CERTIFICATE"), _pem(key_file or certificate_file, "PRIVATE KEY"),
        _pem(certificate_file, "CERTIFICATE"))
    return grpc.secure_channel(address.target, credentials, list(options.items()))


def _pem(file: File | None, kind: str) -> bytes | None:
    if file is None:
        return None
    content = Path(file).read_bytes()
    if f"{kind}-----".encode() not in content or b"ENCRYPTED" in content and kind == "PRIVATE KEY":
        raise ValueError(f"{file} holds no {kind.lower()} as unencrypted PEM.")
    return content


def pause(channel: grpc.Channel, seconds: float, wait: Callable[[float], object] = time.sleep) -> None:
    """Waits between tries. gRPC reconnects promptly only while some call is waiting for it, so a health check does."""
    probe = channel.unary_unary("/grpc.health.v1.Health/Check").future(b"", seconds, wait_for_ready=True)
    wait(seconds)
    probe.cancel()


def signed(channel: grpc.Channel, token: Token) -> grpc.Channel:
    """gRPC's own call credentials refuse cleartext even on loopback, so an interceptor adds the header."""
    signer = _Signer(token)
    if isinstance(token, str):
        signer.header()
    return grpc.intercept_channel(channel, signer)


class _Signer(
    grpc.UnaryUnaryClientInterceptor,  # type: ignore[misc]
    grpc.StreamUnaryClientInterceptor,  # type: ignore[misc]
    grpc.StreamStreamClientInterceptor,  # type: ignore[misc]
):
    def __init__(self, token: Token) -> None:
        self._token = token

    def header(self) -> tuple[str, str]:
        token = (self._token if isinstance(self._token, str) else self._token()).strip()
        if not re.fullmatch(r"[!-~]+", token):
            raise ValueError("A token must be printable ASCII with no spaces, and cannot be empty.")
        return "authorization", f"Bearer {token}"

    def _sign(self, continuation: Any, details: Any, request: Any) -> Any:
        metadata = list(details.metadata or ())
        if "authorization" not in dict(metadata):
            metadata.append(self.header())
        return continuation(details._replace(metadata=metadata), request)

    intercept_unary_unary = intercept_stream_unary = intercept_stream_stream = _sign
