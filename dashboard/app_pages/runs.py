from dashboard.page import header

header("Runs")
