"""Builders of inputs, shared by the tests."""
