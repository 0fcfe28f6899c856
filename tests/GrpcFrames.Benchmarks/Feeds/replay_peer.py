"""The replay benchmark's peer: a log to CSV with pynmea2 and pyproj, a fix at a time, from ITRF2014 to ITRF93."""

import datetime
import sys

import pynmea2
import pyproj

transformer = pyproj.Transformer.from_crs("EPSG:7912", "EPSG:7905")
height = 0.0
print("time,lat,lon,h,sigma_east_m,sigma_north_m,sigma_up_m,heading_deg")
with open(sys.argv[1]) as log:
    for line in log:
        sentence = pynmea2.parse(line, check=True)
        if sentence.sentence_type == "GGA":
            height = sentence.altitude + float(sentence.geo_sep)
        elif sentence.sentence_type == "RMC":
            time = sentence.datetime
            start, end = datetime.datetime(time.year, 1, 1), datetime.datetime(time.year + 1, 1, 1)
            year = time.year + (time - start) / (end - start)
            lat, lon, h, _ = transformer.transform(sentence.latitude, sentence.longitude, height, year)
        elif sentence.sentence_type == "GST":
            sigmas = f"{sentence.std_dev_longitude},{sentence.std_dev_latitude},{sentence.std_dev_altitude}"
        else:
            sys.stdout.write(f"{time.isoformat()}Z,{lat:.10f},{lon:.10f},{h:.5f},{sigmas},{sentence.heading}\n")
