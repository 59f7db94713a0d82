"""Plans in other people's formats: Excel, GeoJSON and an HTML report."""

from engine.exports.geojson import plan_geojson
from engine.exports.plan_excel import plan_workbook

__all__ = ["plan_geojson", "plan_workbook"]
