"""Reading and writing schematic files."""
