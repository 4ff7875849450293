"""One chart a file: a result or rows in, an Altair chart out. No Streamlit, so reports and notebooks use them too."""
