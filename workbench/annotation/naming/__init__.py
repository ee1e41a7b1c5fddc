"""Naming the words of a recording from the list that was read: by their order, or also by their sound."""

from workbench.annotation.naming.by_sound import can_name_by_sound, name_by_sound
from workbench.annotation.naming.lists import (
    MOST_REPEATS,
    ORDERS,
    Finding,
    Naming,
    Order,
    name_in_order,
    repeated,
)
from workbench.annotation.naming.trellis import Kind

__all__ = [
    "MOST_REPEATS",
    "ORDERS",
    "Finding",
    "Kind",
    "Naming",
    "Order",
    "can_name_by_sound",
    "name_by_sound",
    "name_in_order",
    "repeated",
]
