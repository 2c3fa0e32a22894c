"""Keeps the server from contacting any other host."""

from mehga.environment.network import network_addresses


def stay_offline() -> None:
    """Streamlit asks a web service for this computer's address when a browser names an unexpected origin."""
    from streamlit import net_util

    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    net_util.get_internal_ip = lambda: next(iter(network_addresses()), None)
