"""Quick checks that prove a problem impossible by counting."""
