"""Long computations in a capped pool of worker processes. Nothing here knows Streamlit."""
