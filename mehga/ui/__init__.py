"""The Streamlit app: shared parts here, and one package per page."""
