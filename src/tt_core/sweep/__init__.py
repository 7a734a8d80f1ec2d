"""Sweeps: inputs x settings x seeds, a row a run, in a folder that a later command can go on with."""

from .plan import Plan, Subject, make_plan, parse_seeds
from .runner import Tally, run_sweep
from .store import Store

__all__ = ["Plan", "Store", "Subject", "Tally", "make_plan", "parse_seeds", "run_sweep"]
