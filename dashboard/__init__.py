"""The Streamlit dashboard. Everything in this package is internal."""
