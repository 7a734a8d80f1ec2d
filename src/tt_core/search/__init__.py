"""Budgets, single runs, and restarts in this process, in others or on a cluster."""
