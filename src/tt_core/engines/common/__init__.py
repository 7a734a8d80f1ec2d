"""What the engines share: their interface, and the Cython for random numbers and bags."""

from .engine import NONE, Engine, Numbers, Records, RegionEngine, Solution

__all__ = ["NONE", "Engine", "Numbers", "Records", "RegionEngine", "Solution"]
