"""Keeps the visitor's work in their browser."""


def restore() -> bool:
    return True


def show_problems() -> None:
    pass


def save() -> None:
    pass
