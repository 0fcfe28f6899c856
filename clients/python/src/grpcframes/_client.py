"""The connection, and the calls that read better in Python than the generated stubs do."""

from __future__ import annotations

import contextlib
import functools
import io
import os
from collections.abc import AsyncIterable, Iterable, Mapping
from pathlib import Path
from typing import Any, BinaryIO, Literal, overload

import grpc
import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _connection, v1
from ._caveats import caveats_in, caveats_of_propagation
from ._columns import shared_index
from ._connection import File, Token
from ._epochs import Epoch, year
from ._errors import OnFailure, check_policy, report_failure, translated, warn_of_caveats
from ._feeds.ledgers import FixLedger, NmeaLedger
from ._feeds.sources import NmeaSource, pieces_of
from ._feeds.stream import FixStream, FixStreamOptions
from ._fit_methods import CalibrationResult, HelmertResult, Origin, remember
from ._fits import Fit, save_request
from ._geometry.frames import is_geometries, transform_geometries
from ._points.job import Job
from ._points.result import TransformResult
from ._stations import Stations, set_defaults, station_source, stored_or_file, upload
from ._systems import Crs, crs_text
from ._tables import is_bare_array

Epochs = Epoch | Iterable[Epoch | None] | ArrayLike


class Client:
    """A connection to a GrpcFrames server. It connects on first use, and is safe to share between threads.

    Its methods raise grpcframes.Error. The stubs `transforms`, `frames`, `stations` and `fits` reach every RPC.

    Args:
        address: "https://host:port" for TLS, "http://host:port" for cleartext, or "host:port" for TLS only if a
            certificate is named.
        token: An API key or a JWT, or a function that gives one anew for each call.
        allow_cleartext_token: Lets a token go to another machine without TLS, as within a service mesh.
        ca_file: A PEM file of the authorities to trust, in place of the usual ones.
        certificate_file: A PEM file with this client's certificate.
        key_file: A PEM file with its private key, if certificate_file does not hold that.
        timeout: Seconds allowed to a call, retries included. Fix streams are exempt.
        keep_alive: A server silent for this many seconds is pinged, and is lost if it is silent as long again.
        retries: How many more times a call is tried while the server is busy or, but for a deletion, unavailable.
        channel_options: gRPC channel arguments, which override the client's own.
    """

    def __init__(
        self, address: str, *, token: Token | None = None, allow_cleartext_token: bool = False,
        ca_file: File | None = None, certificate_file: File | None = None, key_file: File | None = None,
        timeout: float | None = None, keep_alive: float = 30, retries: int = 4,
        channel_options: Mapping[str, int | str] | None = None,
    ) -> None:
        server = _connection.Address(address, has_tls_files=bool(ca_file or certificate_file or key_file))
        if token is not None and not (server.is_private or allow_cleartext_token):
            raise ValueError(
                f"The token would travel to {server.host} unencrypted. Use https://, or allow a cleartext token.")
        options = {**_connection.channel_options(timeout, keep_alive, retries), **(channel_options or {})}
        channel = _connection.open_channel(server, ca_file, certificate_file, key_file, options)
        self._attach(channel if token is None else _connection.signed(channel, token), timeout, retries)

    def _attach(self, channel: grpc.Channel, timeout: float | None, retries: int) -> None:
        self._channel, self._timeout, self._retries = channel, timeout, retries
        self.transforms = v1.TransformServiceStub(self._channel)
        self.frames = v1.FrameServiceStub(self._channel)
        self.stations = v1.StationServiceStub(self._channel)
        self.fits = v1.FitServiceStub(self._channel)

    @overload
    def transform(
        self, *, source: Crs, target: Crs,
        lat: ArrayLike | None = None, lon: ArrayLike | None = None, h: ArrayLike | None = None,
        x: ArrayLike | None = None, y: ArrayLike | None = None, z: ArrayLike | None = None,
        easting: ArrayLike | None = None, northing: ArrayLike | None = None,
        westing: ArrayLike | None = None, southing: ArrayLike | None = None,
        height_crs_units: ArrayLike | None = None,
        depth: ArrayLike | None = None, depth_crs_units: ArrayLike | None = None,
        epoch: Epochs | None = None, velocity: ArrayLike | None = None, covariance: ArrayLike | None = None,
        on_failure: OnFailure = "warn", batch_size: int = 10_000, **settings: Any,
    ) -> TransformResult:
        ...

    @overload
    def transform(self, geometries: object, *, target: Crs, source: Crs | None = None, **settings: Any) -> Any:
        ...

    def transform(
        self, geometries: object = None, *, source: Crs | None = None, target: Crs,
        lat: ArrayLike | None = None, lon: ArrayLike | None = None, h: ArrayLike | None = None,
        x: ArrayLike | None = None, y: ArrayLike | None = None, z: ArrayLike | None = None,
        easting: ArrayLike | None = None, northing: ArrayLike | None = None,
        westing: ArrayLike | None = None, southing: ArrayLike | None = None,
        height_crs_units: ArrayLike | None = None,
        depth: ArrayLike | None = None, depth_crs_units: ArrayLike | None = None,
        epoch: Epochs | None = None, velocity: ArrayLike | None = None, covariance: ArrayLike | None = None,
        on_failure: OnFailure = "warn", batch_size: int = 10_000, **settings: Any,
    ) -> Any:
        """Transforms scalars, lists, arrays or pandas columns of any size, which are broadcast against each other.

        Args:
            geometries: In place of coordinates, a GeoDataFrame or GeoSeries. The answer is then a GeoDataFrame.
            source: A name, a definition, an EPSG code, a pyproj.CRS or a Path. So is target.
            h: Metres. A point whose height is missing is transformed without one.
            height_crs_units: In place of h, for a source whose heights are in feet.
            depth: In place of h, for a source with depths: metres, positive down.
            depth_crs_units: The same, for depths in feet.
            epoch: Decimal years, dates, times or ISO 8601 text: one for all, or one for each point.
            velocity: Metres a year along x, y and z, on the last axis.
            covariance: East, north and up in square metres, on the last two axes. The upper triangle is read.
            on_failure: What to do if points fail, besides making them NaN.
            batch_size: Points in a message. More than 10,000 cost the server large-object collections.
            settings: Other fields of v1.TransformSettings, such as route_id or output_form="geocentric".
        """
        check_policy(on_failure)
        job = Job(self._channel, self._timeout, self._retries, batch_size)
        coordinates = dict(
            lat=lat, lon=lon, h=h, x=x, y=y, z=z,
            easting=easting, northing=northing, westing=westing, southing=southing,
            height_crs_units=height_crs_units, depth=depth, depth_crs_units=depth_crs_units)
        if geometries is not None:
            if not is_geometries(geometries):
                raise TypeError("Give a GeoDataFrame, or name each coordinate, as in lat=table.lat, lon=table.lon.")
            if any(each is not None for each in (*coordinates.values(), covariance, settings.get("output_form"))):
                raise TypeError("Geometries take no other coordinates, no covariance and no output_form.")
            run = functools.partial(job.run, **settings)
            return transform_geometries(
                geometries, source, target, epoch, velocity, on_failure, self.describe_system, run)
        if source is None:
            raise TypeError("Give source: the system that the coordinates are in.")

        result = job.run(source, target, coordinates, epoch=epoch, velocity=velocity, covariance=covariance, **settings)
        result._index, _ = shared_index([*coordinates.values(), epoch, velocity])
        if message := result._describe_failures():
            report_failure(on_failure, message, result)
        warn_of_caveats(caveats_in(result.notes))
        return result

    def transform_fixes(
        self, fixes: Iterable[v1.Fix] | AsyncIterable[v1.Fix], *, source: Crs, target: Crs, epoch: Epoch | None = None,
        options: FixStreamOptions = FixStreamOptions(), on_failure: OnFailure = "warn", **settings: Any,
    ) -> FixStream:
        """Transforms fixes as they come. `epoch` serves those that bring none; the rest is as in `transform`."""
        opening = v1.StreamFixesRequest(
            settings=_arguments.transform_settings(source, target, epoch, settings), lever_arm=options.lever_arm)
        return FixStream(self._channel, FixLedger(opening), fixes, options, on_failure)

    def transform_nmea(
        self, feed: NmeaSource, *, source: Crs, target: Crs, epoch: Epoch | None = None,
        nmea_settings: v1.NmeaSettings | None = None,
        options: FixStreamOptions = FixStreamOptions(), on_failure: OnFailure = "warn", **settings: Any,
    ) -> FixStream:
        """Reads NMEA 0183 from bytes, a file, an asyncio.StreamReader or any iterable of bytes, cut anywhere."""
        opening = v1.StreamNmeaRequest(
            settings=_arguments.transform_settings(source, target, epoch, settings), lever_arm=options.lever_arm,
            nmea_settings=nmea_settings)
        return FixStream(self._channel, NmeaLedger(opening), pieces_of(feed), options, on_failure)

    def fit(
        self, source: Stations, target: Stations, *, model: int | v1.HelmertModel = 7,
        weights: Literal["equal", "sigma", "covariance"] | None = None, reject: bool = False, **fields: Any,
    ) -> HelmertResult:
        """Fits the transformation between two sets, each as `station_source` takes it.

        Other keywords are fields of v1.FitHelmertRequest, such as want_report. The answer is a v1.FitHelmertResponse,
        with `save`, `report` and `to_pandas`.
        """
        if is_bare_array(source) and is_bare_array(target) and np.shape(source) != np.shape(target):  # type: ignore
            raise ValueError("Two arrays of stations are paired row by row, so they must be of one length.")
        request = v1.FitHelmertRequest(
            source=self._source(source), target=self._source(target),
            model=v1.HelmertModel(parameter_count=model) if isinstance(model, int) else model,
            weighting=weights and f"WEIGHTING_{weights.upper()}", outliers=v1.OutlierSettings(reject=reject))
        request.MergeFrom(v1.FitHelmertRequest(**fields))
        response: HelmertResult = self._estimate(self.fits.FitHelmert, request)
        warn_of_caveats(caveats_in(response.fit.notes))
        return response

    def calibrate(
        self, gnss: Stations, control: Stations, *, source: Crs = "", epoch: Epoch | None = None,
        reject: bool = False, **fields: Any,
    ) -> CalibrationResult:
        """Fits a site's grid and heights to GNSS positions. The answer's `save` makes a coordinate system of it.

        Args:
            gnss: The positions, as `station_source` takes them.
            control: The path or DataFrame of a table of id, easting, northing and height.
            source: The frame or projected system of the positions, if they do not say.
            epoch: When they were surveyed, if they do not say.
            reject: Leaves out the positions and heights that fail the outlier test.
            fields: Those of v1.CalibrateSiteRequest, such as hold_scale, geoid and want_report.
        """
        request = v1.CalibrateSiteRequest(
            gnss=self._source(gnss, frame=source, epoch=epoch),
            control=station_source(Path(control) if isinstance(control, str) else control),
            outliers=v1.OutlierSettings(reject=reject))
        request.MergeFrom(v1.CalibrateSiteRequest(**fields))
        response: CalibrationResult = self._estimate(self.fits.CalibrateSite, request)
        warn_of_caveats(caveats_in(response.notes))
        return response

    def _source(self, stations: Stations, **defaults: Any) -> v1.StationSource:
        with translated():
            return station_source(stored_or_file(stations, self.stations), **defaults)

    def _estimate(self, rpc: Any, request: v1.FitHelmertRequest | v1.CalibrateSiteRequest) -> Any:
        def repeat_with_report() -> Any:
            request.want_report = True
            with translated():
                return rpc(request)

        with translated():
            answer = rpc(request)
        remember(Origin(answer, self.save_fit, repeat_with_report))
        return answer

    def save_fit(self, fit: Fit, *, id: str, area: v1.Area | None = None) -> v1.SaveFitResponse:
        """Saves a fit and the frames that it needs, all or nothing. Repeating it is harmless.

        Args:
            fit: The answer of `fit` or `calibrate`, or of the stub's FitPlateRotation.
            id: The transformation's id, and the name of the frame of a set that names none. Or the site's id.
            area: Where it may be used, if not the area that the fit gave.
        """
        with translated():
            response: v1.SaveFitResponse = self.fits.SaveFit(save_request(fit, id, area))
        return response

    def describe_system(self, crs: Crs) -> v1.CoordinateSystem:
        """What a coordinate system's name means: its frame, form, units, area and heights."""
        request = v1.DescribeSystemRequest(crs=crs_text(crs))
        with translated():
            system: v1.CoordinateSystem = self.frames.DescribeSystem(request).system
        return system

    def find_systems(
        self, query: str = "", *, at: tuple[float, float] | None = None, saved_only: bool = False
    ) -> list[v1.SystemSummary]:
        """The systems with each word of the query in their codes, names or area. `at` is a latitude and longitude."""
        place = None if at is None else v1.GeodeticPosition(latitude_deg=at[0], longitude_deg=at[1])
        request = v1.ListSystemsRequest(query=query, at=place, saved_only=saved_only, page_size=1000)
        systems: list[v1.SystemSummary] = []
        with translated():
            while True:
                page = self.frames.ListSystems(request)
                systems.extend(page.systems)
                if not page.next_page_token:
                    return systems
                request.page_token = page.next_page_token

    def create_system(self, id: str, definition: Crs, *, name: str = "", citation: str = "") -> v1.CreateSystemResponse:
        """Saves a system under an id, which then serves as a source or a target."""
        system = v1.SavedSystem(id=id, definition=crs_text(definition), name=name, citation=citation)
        with translated():
            response: v1.CreateSystemResponse = self.frames.CreateSystem(v1.CreateSystemRequest(system=system))
        return response

    def delete_system(self, id: str) -> None:
        """Deletes a saved system."""
        with translated():
            self.frames.DeleteSystem(v1.DeleteSystemRequest(id=id))

    def propagate_stations(
        self, stations: Stations, *, epoch: Epoch | None = None, frame: Crs = "", **fields: Any
    ) -> v1.PropagateStationsResponse:
        """Takes a set to an epoch and a frame. Other keywords are fields of v1.PropagateStationsRequest."""
        request = v1.PropagateStationsRequest(
            set=self._source(stations), target_epoch_year=year(epoch), target_frame=crs_text(frame), **fields)
        with translated():
            response: v1.PropagateStationsResponse = self.stations.PropagateStations(request)
        warn_of_caveats(caveats_of_propagation(response))
        return response

    def import_stations(
        self, path: Stations, *, id: str, supplements: Iterable[File] = (), epoch: Epoch | None = None,
        **defaults: Any,
    ) -> v1.StationSetSummary:
        """Stores a station file, DataFrame or array under an id. The other arguments are as in `station_source`."""
        settings = v1.ImportSettings(id=id, defaults=set_defaults(epoch, defaults))
        files: list[tuple[str, BinaryIO]] = []
        if isinstance(path, (str, os.PathLike)):
            supplements = (path, *supplements)
        else:
            table = station_source(path, epoch=epoch, **defaults)
            settings.defaults.MergeFrom(table.defaults)
            files.append((table.file.name, io.BytesIO(table.file.content)))
        with contextlib.ExitStack() as opened, translated():
            files += [(Path(file).name, opened.enter_context(open(file, "rb"))) for file in supplements]
            summary: v1.StationSetSummary = self.stations.ImportStationSet(upload(settings, files)).summary
        return summary

    def close(self) -> None:
        """Closes the connection, and ends the calls on it."""
        self._channel.close()

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()
