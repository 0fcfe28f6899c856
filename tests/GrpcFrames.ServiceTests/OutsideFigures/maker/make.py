"""Writes the inputs and figures of OutsideFigureTests. It never runs GrpcFrames.

Run it with Debian's /usr/bin/python3. It needs proj-bin, geographiclib-tools, gpsd-clients, numpy, scipy, tifffile
and pynmea2.
"""
import cases
import estimates
import feeds
import grids
import points
import station_files

for module in (points, grids, feeds, station_files, estimates):
    module.add_cases()
cases.write()
