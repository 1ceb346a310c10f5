"""Compares the `full` method with NEC-2. Run ``python -m validation.run``; it needs nec2c."""
