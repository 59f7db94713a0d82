from dashboard.page import header

header("Settings")
