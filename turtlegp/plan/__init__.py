"""A plan: a program with everything needed to run it and to check the result."""
