"""The app's entry point: `streamlit run app.py`."""

from mehga.ui.shell import run_app

run_app()
