"""One build for several turtles. docs/crew-planning.md explains how it is planned."""
