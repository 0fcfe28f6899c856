"""Published stations, typed into each format and moved to where their publishers put them."""
from cases import add, row, save

EUREF = "EUREF Technical Note 1 (2024), appendix B"
POSITION, VELOCITY = (4027893.6750, 307045.9069, 4919475.1721), (-0.01361, 0.01686, 0.01024)  # ITRF2020 at 2010.0
IN_ETRF2000 = (row(0, "x,y,z", (4027894.0053, 307045.5939, 4919474.9083), 1.5e-4)
               + row(0, "vx,vy,vz", (-0.00020, -0.00050, -0.00036), 1.5e-5))


def ssc(frame, station, position, velocity):
    return (f"{frame} STATION POSITIONS AT EPOCH 2010.0 AND VELOCITIES\n"
            "DOMES NB. SITE NAME        TECH. ID.        X/Vx       Y/Vy         Z/Vz         Sigmas\n"
            f"{station}{''.join(f'{value:14.4f}' for value in position)} 0.0010 0.0010 0.0010\n"
            f"{station[:9]:36}{''.join(f'{value:14.5f}' for value in velocity)} .00010 .00010 .00010\n")


def sinex():
    parameters = zip("STAX STAY STAZ VELX VELY VELZ".split(), POSITION + VELOCITY, 3 * ["m"] + 3 * ["m/y"])
    estimates = "".join(f"{index:6} {name:6} AAAA  A    1 10:001:00000 {unit:4} 2 {value:21.14E} 1.00000E-03\n"
                        for index, (name, value, unit) in enumerate(parameters, 1))
    return ("%=SNX 2.02 XYZ 00:000:00000 XYZ 10:001:00000 10:001:00000 P 00006 2 S\n"
            f"+SOLUTION/ESTIMATE\n{estimates}-SOLUTION/ESTIMATE\n%ENDSNX\n")


def bernese(epoch, titles, values):
    return (f"{'EUREF example':65}01-JAN-26 00:00\n{80 * '-'}\nLOCAL GEODETIC DATUM: ITRF2020{epoch}\n\n"
            f"NUM  STATION NAME           {titles}     FLAG\n\n"
            f"  1  AAAA 90001M001  {''.join(f'{value:15.5f}' for value in values)}    A\n")


def post_seismic_station():
    """The last solution of COCO in the ITRF2014, and the terms of its three earthquakes."""
    station = save("coco.ssc", ssc("ITRF2014", "50127M001 Coco Islands     GNSS COCO",
                                   (-741950.6152, 6190961.6654, -1337767.9061), (-0.04476, 0.00451, 0.04999)))
    earthquakes = (("00:170:53053", "2   13.78  1.3469", "2   -1.76  1.2605"),
                   ("07:255:40227", "2    3.52  1.9180", "1    2.72  0.2732"),
                   ("12:102:31117", "2   -2.79  0.4048", "1    5.03  0.3710"))
    terms = save("coco.dat", "".join(f" COCO  A 50127M001 {time} E {east:38}GPS\n{'':32}N {north}\n{'':32}U 0\n"
                                     for time, east, north in earthquakes))
    add("post-seismic terms", "the README of DSOlab/itrf2014",
        f"stations propagate {station} --with {terms} --epoch 2020-05-29",
        row(0, "x,y,z", (-741951.09602, 6190961.71574, -1337767.36193), 1e-4))


def add_cases():
    positions = bernese("          EPOCH: 2010-01-01 00:00:00", "X (M)          Y (M)          Z (M)", POSITION)
    velocities = bernese("", "VX (M/Y)       VY (M/Y)       VZ (M/Y)", VELOCITY)
    for feature, files in (
            ("SSC", save("euref.ssc", ssc("ITRF2020", "90001M001 EUREF example    GNSS AAAA", POSITION, VELOCITY))),
            ("SINEX", save("euref.snx", sinex()) + " --frame ITRF2020"),
            ("Bernese CRD and VEL", f"{save('euref.crd', positions)} --with {save('euref.vel', velocities)}")):
        add(feature, EUREF, f"stations propagate {files} --to ETRF2000", IN_ETRF2000)
    post_seismic_station()
