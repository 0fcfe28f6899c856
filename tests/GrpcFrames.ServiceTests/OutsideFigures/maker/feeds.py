"""A made-up NMEA 0183 log as pynmea2 reads it, and the reports that gpsd makes of the same log."""
import json

import pynmea2

from cases import DEGREES, METRES, add, row, run, save

KNOT = 1852 / 3600  # In metres a second.


def sentences_at(second):
    """South and west, under a geoid that is below the ellipsoid, so that every sign counts."""
    time, place = f"10150{second}.00", ("3301.7431" + str(second), "S", "07137.2208" + str(second), "W")
    return (pynmea2.RMC("GP", "RMC", (time, "A", *place, "11.4", "312.7", "150625", "", "", "D")),
            pynmea2.GGA("GP", "GGA", (time, *place, "2", "11", "0.9", "14.25", "M", "-21.40", "M", "", "")))


def add_cases():
    log = "".join(f"{sentence}\r\n" for second in range(3) for sentence in sentences_at(second))
    rmc, gga = map(pynmea2.parse, log.splitlines()[-2:])
    figures = (row(2, "lat,lon", (gga.latitude, gga.longitude), DEGREES),
               row(2, "h,antenna_altitude_m", (gga.altitude + float(gga.geo_sep), gga.altitude), METRES),
               row(2, "speed_m_per_s,course_deg", (rmc.spd_over_grnd * KNOT, rmc.true_course), 1e-3))
    add("NMEA 0183", f"pynmea2 {pynmea2.version}", f"stream {save('made-up.nmea', log)} --from WGS84 --to WGS84",
        *figures, row(2, "satellites,hdop", (int(gga.num_sats), float(gga.horizontal_dil)), 0))

    reports = run(["gpsdecode"], log)
    last = [report for report in map(json.loads, reports.splitlines()) if report["class"] == "TPV"][-1]
    add("gpsd", "gpsdecode, on made-up.nmea",
        f"stream {save('gpsd.json', reports.replace(chr(13), ''))} --from WGS84 --to WGS84",
        row(1, "lat,lon", (last["lat"], last["lon"]), DEGREES),
        row(1, "h,antenna_altitude_m", (last["altHAE"], last["altMSL"]), METRES))
