"""The local web app: a page that takes a player from a schematic to a verified build."""
