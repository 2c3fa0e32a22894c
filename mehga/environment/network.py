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
    cards = [address for addresses in psutil.net_if_addrs().values() for address in addresses]
    return [card.address for card in cards if card.family == socket.AF_INET and not is_loopback(card.address)]
