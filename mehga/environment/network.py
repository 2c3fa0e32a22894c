"""This computer's addresses, found without sending anything."""

import ipaddress
import socket

import psutil


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def network_addresses() -> list[str]:
    """The IPv4 addresses at which others on the network can reach it."""
    up = {adapter for adapter, status in psutil.net_if_stats().items() if status.isup}
    addresses = [
        ipaddress.IPv4Address(entry.address)
        for adapter, entries in psutil.net_if_addrs().items()
        for entry in entries
        if adapter in up and entry.family == socket.AF_INET
    ]
    return [str(address) for address in addresses if not (address.is_loopback or address.is_link_local)]
