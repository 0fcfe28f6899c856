"""Steps that need no grid, plate motion and covariance."""
import numpy as np
from scipy.stats import chi2

from cases import MAS, METRES, PROJ, add, cct, geodetic, local_axes, pipeline, row, run, save_table

POTSDAM = (3800689.6, 882077.4, 5028791.3)
# EPSG:10676, whose method PROJ 9.1 has but its database lacks.
SABA = ("+proj=helmert +x=1138.7432 +y=-2064.4761 +z=110.7016 +rx=-214.615206 +ry=479.360036 +rz=-164.703951"
        " +s=-402.32073 +convention=coordinate_frame +exact")


def by_epsg_operation(feature, code, source, target, lat, lon):
    """PROJ takes the parameters from its own database, and the latitude first."""
    lat_out, lon_out, _ = cct(f"EPSG:{code}", (lat, lon, 0))
    add(feature, f"{PROJ}: cct EPSG:{code}",
        f"transform --from {source} --to {target} --route EPSG:{code} --point {lat},{lon}",
        geodetic((lon_out, lat_out, 0), with_height=False))


def conversions():
    xyz = run(["CartConvert", "-p", "6"], "-33.86 151.21 58\n").split()
    add("geodetic to geocentric", "GeographicLib: CartConvert -p 6",
        "transform --from WGS84 --to EPSG:4978 --point=-33.86,151.21,58", row(0, "x,y,z", map(float, xyz), METRES))
    lat, lon, h = map(float, run(["CartConvert", "-r", "-p", "9"], "15e6 -9e6 20e6\n").split())
    add("geocentric to geodetic, in orbit", "GeographicLib: CartConvert -r -p 9",
        "transform --from EPSG:4978 --to EPSG:4979 --point 15000000,-9000000,20000000", geodetic((lon, lat, h)))


def datum_shifts():
    by_epsg_operation("Helmert, position vector", 1314, "EPSG:4277", "WGS84", 52.2, -1.5)
    by_epsg_operation("Helmert, coordinate frame", 4830, "EPSG:4289", "ETRS89", 52.2, 5.4)
    by_epsg_operation("Molodensky-Badekas", 1078, "EPSG:4181", "ETRS89", 49.6, 6.1)
    by_epsg_operation("geographic offsets", 1891, "EPSG:4120", "EPSG:4121", 38.1, 23.8)

    operation = pipeline("+proj=longlat +inv +ellps=clrk80ign +pm=paris")
    add("prime meridian", f"{PROJ}: cct {operation}", "transform --from EPSG:4807 --to EPSG:4275 --point 47,1",
        geodetic(cct(operation, (1, 47, 0)), with_height=False))

    operation = pipeline("+proj=cart +ellps=intl", SABA, "+inv +proj=cart +ellps=WGS84")
    add("Helmert, full matrix", f"{PROJ}: cct {operation}",
        "transform --from Saba --to WGS84 --route EPSG:10676 --point 17.63,-63.24,0",
        geodetic(cct(operation, (-63.24, 17.63, 0)), with_height=False))

    operation = "+proj=helmert +x=-0.003 +y=-0.001 +rx=0.000019 +ry=-0.000042 +rz=0.000002 +convention=coordinate_frame"
    add("Helmert, time-specific", f"EPSG:7960, and {PROJ}: cct {operation}",
        f"transform --from PZ-90.11 --to ITRF2008 --epoch 2010 --columns x,y,z --point {','.join(map(str, POTSDAM))}",
        row(0, "x,y,z", cct(operation, POTSDAM), METRES))


def plate_motion():
    def moved_by(model, source, expected, within):
        add(f"plate motion, {model}", source,
            f"transform --from ITRF2014 --to ITRF2014 --epoch 2000 --to-epoch 2030 --plate EURA"
            f" --plate-model {model} --columns x,y,z --point {','.join(map(str, POTSDAM))}",
            row(0, "x,y,z", expected, within))

    operation = "+init=ITRF2014:EURA +t_epoch=2000"
    moved_by("ITRF2014", f"{PROJ}: cct {operation}", cct(operation, POTSDAM, 2030), METRES)

    # The published rotations of Eurasia, in mas a year. A degree in a million years is 3.6 of those.
    lat, lon = np.radians([48.85, -106.50])
    pole = np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    for model, source, rotation in (
            ("ITRF2008", "Altamimi et al. (2012)", np.array([-0.083, -0.534, 0.750])),
            ("ITRF2020", "Altamimi et al. (2023)", np.array([-0.085, -0.519, 0.753])),
            ("NNR-MORVEL56", "Argus et al. (2011)", 3.6 * 0.223 * pole),
            ("NNR-NUVEL-1A", "DeMets et al. (1994)", 3.6 * np.array([-0.05621, -0.13722, 0.18065])),
            ("AM0-2", "Minster and Jordan (1978)", 3.6 * np.array([-0.03071, -0.15865, 0.19605]))):
        moved_by(model, f"{source}, and numpy.cross", POTSDAM + 30 * np.cross(MAS * rotation, POTSDAM), 5e-5)


def covariance():
    """Saba's link turns by 500 arcseconds and scales by 400 ppm, so both show in sigmas of metres."""
    start, sigmas = cct("+proj=cart +ellps=intl", (-63.24, 17.63, 0)), np.array([3, 1, 20])
    end = cct(SABA, start)
    jacobian = local_axes(end) @ np.array([cct(SABA, start + 100 * axis) - end for axis in local_axes(start)]).T / 100
    result = jacobian @ np.diag(sigmas ** 2) @ jacobian.T
    variances, axes = np.linalg.eigh(result[:2, :2])
    table = save_table("sigmas.csv", "lat,lon,h,sigma_east,sigma_north,sigma_up", [(17.63, -63.24, 0, *sigmas)])
    add("covariance and error ellipse", f"numpy, with the Jacobian by differences of {PROJ}",
        f"transform {table} --from Saba --to WGS84 --route EPSG:10676",
        row(0, "sigma_east_m,sigma_north_m,sigma_up_m", np.sqrt(np.diag(result)), METRES),
        row(0, "ellipse_minor_m,ellipse_major_m", np.sqrt(chi2.ppf(0.95, 2) * variances), 5e-5),
        row(0, "ellipse_azimuth_deg", [np.degrees(np.arctan2(*axes[:, 1])) % 180], 0.01))


def automatic_zone():
    """Bergen is in Norway's widened zone 32."""
    _, easting, northing = run(["GeoConvert", "-u", "-p", "6"], "60.39 5.32\n").split()
    add("automatic UTM zone", "GeographicLib: GeoConvert -u -p 6",
        "transform --from WGS84 --to WGS84/UTM --point 60.39,5.32",
        row(0, "easting,northing", (float(easting), float(northing)), METRES))


def add_cases():
    conversions()
    datum_shifts()
    plate_motion()
    covariance()
    automatic_zone()
