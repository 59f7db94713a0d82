"""Functions from a week or a plan to a figure or a deck. Nothing here calls Streamlit."""
