"""Proofs by CP-SAT, the smallest contradictions, and their mends."""
