"""Each kind of grid: random nodes under an official grid's name, read by PROJ, and single cells of Japan's."""
import json
import struct
from itertools import cycle

import numpy as np
import tifffile

from cases import GRIDS, METRES, PROJ, add, cct, geodetic, pipeline, row

NODES = 5  # Each way, a degree apart.
random = np.random.default_rng(21)


def nodes(bands, spread):
    """By band, row from the south and column from the west."""
    return random.uniform(-spread, spread, (bands, NODES, NODES)).astype("f4")


def geotiff(name, kind, south, west, values, bands, units, extra=""):
    """`units` has one for all bands, or one for each."""
    items = "".join(f'<Item name="DESCRIPTION" sample="{index}" role="description">{band}</Item>'
                    f'<Item name="UNITTYPE" sample="{index}" role="unittype">{unit}</Item>'
                    for index, (band, unit) in enumerate(zip(bands.split(","), cycle(units.split(",")))))
    geographic_with_values_at_points = (1, 1, 1, 2, 1024, 0, 1, 2, 1025, 0, 1, 2)
    tifffile.imwrite(
        GRIDS / name, values[:, ::-1].squeeze(), photometric="minisblack", compression="zlib", metadata=None,
        planarconfig="separate" if len(values) > 1 else None,
        extratags=[(33550, "d", 3, (1, 1, 0)), (33922, "d", 6, (0, 0, 0, west, south + NODES - 1, 0)),
                   (34735, "H", 12, geographic_with_values_at_points),
                   (42112, "s", 0, f'<GDALMetadata><Item name="TYPE">{kind}</Item>{extra}{items}</GDALMetadata>')])


def ntv2(name, south, west, values):
    """NTv2 counts longitudes to the west, and its rows run that way."""
    header = {"NUM_OREC": 11, "NUM_SREC": 11, "NUM_FILE": 1, "GS_TYPE": "SECONDS", "VERSION": "NTv2.0",
              "SYSTEM_F": "MADE UP", "SYSTEM_T": "MADE UP", "MAJOR_F": 0., "MINOR_F": 0., "MAJOR_T": 0., "MINOR_T": 0.,
              "SUB_NAME": "MADE UP", "PARENT": "NONE", "CREATED": "", "UPDATED": "",
              "S_LAT": 3600. * south, "N_LAT": 3600. * (south + NODES - 1),
              "E_LONG": -3600. * (west + NODES - 1), "W_LONG": -3600. * west,
              "LAT_INC": 3600., "LONG_INC": 3600., "GS_COUNT": NODES ** 2}
    pack = {int: struct.Struct("<q").pack, float: struct.Struct("<d").pack, str: lambda text: text.ljust(8).encode()}
    records = b"".join(key.ljust(8).encode() + pack[type(value)](value) for key, value in header.items())
    with_accuracies = np.concatenate([values, 0 * values])
    (GRIDS / name).write_bytes(records + with_accuracies[:, :, ::-1].transpose(1, 2, 0).astype("<f4").tobytes())


def by_proj(feature, systems, lat, lon, operation, epoch=None):
    when = f" --epoch {epoch}" if epoch else ""
    add(feature, f"{PROJ}: cct {operation}", f"transform {systems} --point={lat},{lon},100{when}",
        geodetic(cct(operation, (lon, lat, 100), epoch or 0)))


def horizontal_shifts():
    ntv2("BETA2007.gsb", 49, 8, nodes(2, 3))
    by_proj("NTv2", "--from DHDN --to ETRS89 --route EPSG:15948", 51.3, 9.8, "+proj=hgridshift +grids=BETA2007.gsb")
    by_proj("NTv2, inverse", "--from ETRS89 --to DHDN --route EPSG:15948", 51.3, 9.8,
            "+inv +proj=hgridshift +grids=BETA2007.gsb")

    name = "nl_nsgi_rdtrans2018.tif"
    geotiff(name, "HORIZONTAL_OFFSET", 50, 3, nodes(2, 3), "latitude_offset,longitude_offset", "arc-second")
    by_proj("GeoTIFF horizontal offsets", "--from Amersfoort --to ETRS89 --route EPSG:9282", 52.3, 5.8,
            f"+proj=hgridshift +grids={name}")

    name = "fr_ign_gr3df97a.tif"
    translations = nodes(3, 2) + np.array([-168, -60, 320], "f4").reshape(3, 1, 1)
    geotiff(name, "GEOCENTRIC_TRANSLATION", 45, 0, translations, "x_translation,y_translation,z_translation", "metre")
    by_proj("GeoTIFF geocentric translations", "--from NTF --to EPSG:4171 --route EPSG:9327", 47.3, 2.8, pipeline(
        "+proj=push +v_3", "+proj=cart +ellps=clrk80ign",
        f"+proj=xyzgridshift +grids={name} +grid_ref=output_crs +ellps=GRS80",
        "+inv +proj=cart +ellps=GRS80", "+proj=pop +v_3"))


def biquadratic_shifts():
    """NOAA Technical Memorandum NOS NGS 84 passes parabolas through the nine nodes round the nearest."""
    values = nodes(3, 0.5)
    geotiff("us_noaa_nadcon5_nad83_2007_nad83_2011_conus.tif", "GEOGRAPHIC_3D_OFFSET", 36, -102, values,
            "latitude_offset,longitude_offset,ellipsoidal_height_offset", "arc-second,arc-second,metre",
            '<Item name="interpolation_method">biquadratic</Item>')

    def parabola(three, offset):
        return np.polyval(np.polyfit([-1, 0, 1], np.array(three, float), 2), offset)

    north, east, up = (parabola([parabola(line, -0.2) for line in band[1:4, 2:5]], 0.3) for band in values)
    add("GeoTIFF biquadratic offsets with heights", "numpy.polyfit",
        "transform --from NAD83(NSRS2007) --to NAD83(2011) --point 38.3,-99.2,100",
        geodetic((-99.2 + east / 3600, 38.3 + north / 3600, 100 + up)))


def heights():
    (GRIDS / "egm96_15.gtx").write_bytes(
        struct.pack(">4d2i", -36, 149, 1, 1, NODES, NODES) + nodes(1, 30).astype(">f4").tobytes())
    by_proj("GTX geoid", "--from WGS84 --to WGS84+5773", -33.7, 151.2, "+proj=vgridshift +grids=egm96_15.gtx")

    kind, name = "VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL", "nl_nsgi_nlgeo2018.tif"
    geotiff(name, kind, 50, 3, nodes(1, 30), "geoid_undulation", "metre")
    by_proj("GeoTIFF geoid", "--from ETRS89 --to ETRS89+5709", 52.3, 5.8, f"+proj=vgridshift +grids={name}")

    name = "nl_nsgi_nllat2018.tif"
    geotiff(name, kind, 51, 2, nodes(1, 30), "geoid_undulation", "metre")
    operation = pipeline(f"+proj=vgridshift +grids={name}", "+proj=axisswap +order=1,2,-3")
    add("depth below chart datum", f"{PROJ}: cct {operation}",
        "transform --from ETRS89 --to ETRS89+9287 --point 53.3,3.8,10",
        row(0, "depth", cct(operation, (3.8, 53.3, 10))[2:], METRES))

    name = "us_noaa_vertconc.tif"
    geotiff(name, "VERTICAL_OFFSET_VERTICAL_TO_VERTICAL", 36, -102, nodes(1, 1), "vertical_offset", "metre")
    by_proj("offset between vertical datums", "--from NAD83+7968 --to NAD83+5703", 38.3, -99.2,
            f"+proj=vgridshift +grids={name} +multiplier=1")


def velocity_grid():
    name = "eur_nkg_nkgrf17vel.tif"
    geotiff(name, "VELOCITY", 58, 14, nodes(3, 10), "east_velocity,north_velocity,up_velocity", "millimetres per year")
    by_proj("velocity grid", "--from ETRF2014 --to NKG_ETRF14", 60.3, 16.8, pipeline(
        "+proj=cart +ellps=GRS80", f"+proj=deformation +dt=-26.5 +grids={name} +ellps=GRS80",
        "+inv +proj=cart +ellps=GRS80"), epoch=2026.5)


def deformation_model():
    def date(year):
        return f"{year}-01-01T00:00:00Z"

    functions = {
        "constant": {},
        "velocity": {"reference_epoch": date(2000)},
        "step": {"step_epoch": date(2010)},
        "reverse_step": {"step_epoch": date(2016)},
        "piecewise": {"before_first": "zero", "after_last": "constant", "model": [
            {"epoch": date(2011), "scale_factor": 1}, {"epoch": date(2015), "scale_factor": 3}]},
        "exponential": {"reference_epoch": date(2011), "relaxation_constant": 2, "before_scale_factor": 0,
                        "initial_scale_factor": 1, "final_scale_factor": 3},
    }
    extent = {"type": "bbox", "parameters": {"bbox": [172, -43, 176, -39]}}
    for kind in functions:
        geotiff(f"{kind}.tif", "DEFORMATION_MODEL", -43, 172, nodes(3, 0.05),
                "east_offset,north_offset,vertical_offset", "metre")
    model = {
        "file_type": "deformation_model_master_file", "format_version": "1.0", "name": "Made up",
        "source_crs": "EPSG:4959", "target_crs": "EPSG:7907", "definition_crs": "EPSG:4959",
        "horizontal_offset_unit": "metre", "vertical_offset_unit": "metre", "horizontal_offset_method": "addition",
        "extent": extent, "time_extent": {"first": date(1900), "last": date(2050)},
        "components": [{
            "displacement_type": "3d", "uncertainty_type": "none", "extent": extent,
            "spatial_model": {"type": "GeoTIFF", "interpolation_method": "bilinear", "filename": f"{kind}.tif"},
            "time_function": {"type": kind, "parameters": parameters}} for kind, parameters in functions.items()],
    }
    name = "nz_linz_nzgd2000-20180701.json"
    (GRIDS / name).write_text(json.dumps(model) + "\n")
    by_proj("deformation model, six time functions", "--from NZGD2000 --to ITRF96", -41.3, 174.8,
            f"+proj=defmodel +model={name}", epoch=2013.5)


def japanese_formats():
    """The nodes of one cell each, and the answers, are the Geospatial Information Authority of Japan's."""
    (GRIDS / "TKY2JGD.par").write_text(
        "One cell at Tsukuba\nMeshCode   dB(sec)   dL(sec)\n54401027  11.49105 -11.80078\n"
        "54401028  11.49096 -11.80476\n54401037  11.48732 -11.80198\n54401038  11.48769 -11.80555\n")
    add("TKY2JGD parameters", "GSI's program TKY2JGD",
        "transform --from Tokyo --to JGD2000 --point 36.10377479167,140.08785504167",
        row(0, "lat,lon", (36.1069662810, 140.0845768670), 3e-9))  # It prints 0.00001 arcseconds.

    (GRIDS / "gsigeo2011_ver2_2.asc").write_text(
        " 26.20000 127.67500 0.016667 0.025000 2 2 1 ver2.2\n  31.4019  31.3533\n  31.5203  31.4733\n")
    add("Japanese geoid", "GSI's geoid calculator, which gives 31.4807 m",
        "transform --from JGD2011 --to EPSG:6697 --point 26.212208125,127.679182200,100",
        row(0, "h", [100 - 31.4807], 1e-4))


def add_cases():
    GRIDS.mkdir(exist_ok=True)
    horizontal_shifts()
    biquadratic_shifts()
    heights()
    velocity_grid()
    deformation_model()
    japanese_formats()
