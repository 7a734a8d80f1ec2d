"""What the values of a column mean, where only the whole column shows it."""
