"""Plans in other people's formats: Excel, GeoJSON, a list of stops and an HTML report."""

from engine.exports.geojson import plan_geojson
from engine.exports.plan_excel import plan_workbook
from engine.exports.stop_list import stops_csv, stops_workbook

__all__ = ["plan_geojson", "plan_workbook", "stops_csv", "stops_workbook"]
