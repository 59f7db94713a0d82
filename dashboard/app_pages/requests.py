from dashboard.page import header

header("Requests")
