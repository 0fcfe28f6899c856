"""Fits to made-up noisy stations, solved by dense least squares in numpy and scipy."""
import numpy as np
from scipy.linalg import block_diag
from scipy.spatial.transform import Rotation

from cases import MAS, add, cct, column, local_axes, save_table

STATIONS = 8
SOURCE = f"numpy {np.__version__}, by the normal equations"
random = np.random.default_rng(1992)


def world():
    places = zip(random.uniform(-180, 180, STATIONS), random.uniform(-70, 70, STATIONS))
    return np.array([cct("+proj=cart +ellps=GRS80", (lon, lat, 100)) for lon, lat in places]).round(4)


def by_rotation(position):
    """The shift for a milliarcsecond about each axis, with position-vector signs."""
    return MAS * np.cross(np.eye(3), position).T


def by_helmert(positions):
    """The shifts for a unit of each of tx, ty, tz (mm), d (ppb), rx, ry and rz (mas)."""
    return np.vstack([np.column_stack([1e-3 * np.eye(3), 1e-9 * each, by_rotation(each)]) for each in positions])


def adjust(design, observed, covariance):
    """The estimates, and their sigmas scaled by the variance factor."""
    weights = np.linalg.inv(covariance)
    cofactors = np.linalg.inv(design.T @ weights @ design)
    estimates = cofactors @ design.T @ weights @ observed
    residuals = observed - design @ estimates
    factor = residuals @ weights @ residuals / (len(observed) - len(estimates))
    return estimates, np.sqrt(factor * np.diag(cofactors))


def parameters(estimates, sigmas, within, first_row=0):
    return column("value", estimates, within, first_row) + column("sigma", sigmas, within, first_row)


def observe(truth, sigma):
    """Noisy values, their sigmas and correlations as a table has them, and their covariance."""
    sigmas = (sigma * random.uniform(0.5, 2, truth.shape)).round(6)
    correlations = random.uniform(-0.4, 0.4, truth.shape).round(2)
    covariance = block_diag(*(np.outer(s, s) * [[1, xy, xz], [xy, 1, yz], [xz, yz, 1]]
                              for s, (xy, xz, yz) in zip(sigmas, correlations)))
    noise = np.linalg.cholesky(covariance) @ random.normal(size=truth.size)
    return (truth + noise.reshape(truth.shape)).round(6), np.hstack([sigmas, correlations]), covariance


def shifts(positions, size):
    return (by_helmert(positions) @ (size * random.normal(size=7) * [30, 30, 30, 5, 1, 1, 1])).reshape(-1, 3)


def helmert_fits():
    header = "x,y,z,sx,sy,sz,rxy,rxz,ryz,vx,vy,vz,svx,svy,svz,rvxy,rvxz,rvyz"
    truth, motion = world(), random.normal(0, 0.02, (STATIONS, 3))
    x1, x2 = observe(truth, 0.003), observe(truth + shifts(truth, 1), 0.003)
    v1, v2 = observe(motion, 0.0005), observe(motion + shifts(truth, 0.1), 0.0005)
    files = " ".join(save_table(name, header, np.hstack([*x[:2], *v[:2]]))
                     for name, x, v in (("fit-source.csv", x1, v1), ("fit-target.csv", x2, v2)))
    design, moved, covariance = by_helmert(truth), (x2[0] - x1[0]).ravel(), x1[2] + x2[2]

    add("fit, weighted by sigmas", SOURCE, f"fit {files} --epoch 2020 --weights sigma",
        parameters(*adjust(design, moved, np.diag(np.diag(covariance))), 0.002))
    add("fit with rates, weighted by covariance", SOURCE, f"fit {files} --epoch 2020 --model 14",
        parameters(*adjust(design, moved, covariance), 0.002),
        parameters(*adjust(design, (v2[0] - v1[0]).ravel(), v1[2] + v2[2]), 0.002, first_row=7))
    add("fit about the centroid", SOURCE, f"fit {files} --epoch 2020 --model 10 --weights equal",
        parameters(*adjust(by_helmert(x1[0] - x1[0].mean(0)), moved, np.eye(len(moved))), 0.002))


def large_rotation():
    source = random.uniform(-500, 500, (STATIONS, 3)).round(4)
    turned = Rotation.from_euler("XYZ", [20, -50, 135], degrees=True).apply(source)
    target = (0.95 * turned + [9000, 6000, 700] + random.normal(0, 0.02, source.shape)).round(4)
    a, b = source - source.mean(0), target - target.mean(0)
    rotation = Rotation.align_vectors(b, a)[0]
    scale = np.sum(b * rotation.apply(a)) / np.sum(a * a)
    translation = target.mean(0) - scale * rotation.apply(source.mean(0))
    add("fit of a large rotation", "scipy's Rotation.align_vectors",
        f"fit {save_table('turn-source.csv', 'x,y,z', source)} {save_table('turn-target.csv', 'x,y,z', target)}",
        column("value", [*1e3 * translation, 1e9 * (scale - 1), *rotation.as_euler("XYZ") / MAS], 0.01))


def combination():
    """Three sets, of which the first is held. Each one's variance factor is its v'Pv over its redundancy."""
    truth = np.vstack([world(), world()])
    sets = [observe(truth + index * shifts(truth, 1), 0.003) for index in range(3)]
    files = " ".join(save_table(f"set-{index}.csv", "x,y,z,sx,sy,sz,rxy,rxz,ryz", np.hstack(each[:2]))
                     for index, each in enumerate(sets))
    helmerts = np.kron([[0, 0], [1, 0], [0, 1]], -by_helmert(truth))
    design = np.hstack([helmerts, np.tile(1e-3 * np.eye(truth.size), (3, 1))])
    observed = np.concatenate([(each[0] - truth).ravel() for each in sets])
    factors = np.ones(3)
    for _ in range(300):
        weights = block_diag(*(np.linalg.inv(factor * each[2]) for factor, each in zip(factors, sets)))
        to_residuals = np.eye(len(observed)) - design @ np.linalg.solve(design.T @ weights @ design, design.T @ weights)
        residuals = to_residuals @ observed
        redundancies = np.diag(to_residuals).reshape(3, -1).sum(1)
        factors *= (residuals * (weights @ residuals)).reshape(3, -1).sum(1) / redundancies
    estimates, sigmas = adjust(design, observed, np.linalg.inv(weights))
    add("combination with variance factors", SOURCE, f"combine {files} --epoch 2020",
        *(parameters(estimates[first:first + 7], sigmas[first:first + 7], 0.005, row)
          for first, row in ((0, 10), (7, 20))),
        [(row, "value", factor, 0.005) for row, factor in zip((9, 19, 29), factors)])


def rotations():
    positions = world()
    design = np.array([by_rotation(each) for each in positions])
    velocities, uncertainties, covariance = observe(design @ [-0.085, -0.531, 0.770], 0.0005)
    weights = random.uniform(1, 5, STATIONS).round(1)
    table = save_table("velocities.csv", "x,y,z,vx,vy,vz,svx,svy,svz,rvxy,rvxz,rvyz,weight",
                       np.column_stack([positions, velocities, uncertainties, weights]))
    design, observed = np.vstack(design), velocities.ravel()

    horizontal = block_diag(*(local_axes(each)[:2] for each in positions))
    add("plate rotation", SOURCE, f"plates fit {table} --epoch 2020", parameters(
        *adjust(horizontal @ design, horizontal @ observed, horizontal @ covariance @ horizontal.T), 2e-6))
    add("net rotation", SOURCE, f"plates net-rotation {table} --epoch 2020",
        column("value", adjust(design, observed, np.diag(np.repeat(1 / weights, 3)))[0], 2e-6))


def add_cases():
    helmert_fits()
    large_rotation()
    combination()
    rotations()
