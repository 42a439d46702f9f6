"""A walker of three vertices, with an evolved program for each."""
