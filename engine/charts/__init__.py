"""Plotly figures and colours, shared by the dashboard and the HTML reports."""
