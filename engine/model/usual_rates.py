"""The rates that a carrier starts from, until it gives its own. docs/model.md has their sources."""

USUAL_RATES = {"per_km": 0.65, "per_hour": 38.0, "per_truck": 900.0}  # our own round guesses
GUESSED_CLEANING = 150.0

# Euros a km for 40 t, Euro VI and five axles, without VAT.
USUAL_TOLLS = {
    "DE": 0.348,
    "NL": 0.201,
    "BE": 0.245,  # between Flanders and Wallonia
    "FR": 0.15,  # 0.26 on conceded motorways, whose share of a trip is our guess
    "PL": 0.13,
    "AT": 0.572,
    "CH": 1.02,
    "CZ": 0.24,
    "DK": 0.147,
    "HU": 0.44,
    "SK": 0.268,
    "SI": 0.428,  # of 2022
}

# As changes to the section `rates`.
SECOND_HAND_TOLLS = {"tolls": USUAL_TOLLS, "tolls_source": "second-hand figures of December 2026"}
CLEANING_GUESS = {"per_cleaning": GUESSED_CLEANING, "guessed_per_cleaning": GUESSED_CLEANING}
