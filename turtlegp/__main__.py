"""`python -m turtlegp`."""

from turtlegp.cli import main

if __name__ == "__main__":
    main(prog_name="turtlegp")
