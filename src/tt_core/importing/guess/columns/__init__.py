"""Which field each column has. `evidence.py` weighs a column, and `naming.py` hands out the fields."""
