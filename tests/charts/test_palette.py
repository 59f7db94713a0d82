from itertools import combinations

import numpy as np
import pytest

from engine.charts.palette import DARK, LIGHT, rgba

# Machado, Oliveira and Fernandes's model of full colour blindness, on linear RGB.
VISION = {
    "normal": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ_OVER_WHITE = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])
# Colours that meet in one chart with nothing but colour to tell them apart.
TIMELINE_BARS = ["loaded", "empty", "load", "unload", "clean", "sync", "pause"]
COST_PARTS = ["truck", "empty", "loaded", "early", "late", "transfer", "unserved"]


def lab(colour, vision):
    srgb = np.array(rgba(colour)[:3]) / 255
    linear = np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)
    xyz = TO_XYZ_OVER_WHITE @ np.clip(np.array(VISION[vision]) @ linear, 0, 1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("palette", [LIGHT, DARK], ids=["light", "dark"])
@pytest.mark.parametrize("vision", VISION)
def test_colours_that_meet_can_be_told_apart(palette, vision):
    pairs = {pair for names in (TIMELINE_BARS, COST_PARTS) for pair in combinations([*names, "surface"], 2)}
    seen = {name: lab(getattr(palette, name), vision) for pair in pairs for name in pair}
    distances = {(a, b): round(np.linalg.norm(seen[a] - seen[b])) for a, b in pairs}

    assert {pair: distance for pair, distance in distances.items() if distance < 14} == {}
    assert distances["loaded", "empty"] > 60
