from dashboard.page import header

header("Optimise")
