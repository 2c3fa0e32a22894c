"""Guess part of the allocation, then solve the rest as an assignment problem."""
