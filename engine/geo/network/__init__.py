"""Europe's main roads, bundled. `scripts/make_roads.py` builds them; lengths here are whole metres."""

CREDIT = "© OpenStreetMap contributors"
LICENCE = "ODbL 1.0, https://www.openstreetmap.org/copyright"
WATER_CREDIT = "Water: GSHHG (LGPL)."  # which side roads bend round
