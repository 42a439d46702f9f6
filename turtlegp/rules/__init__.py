"""What item makes a block, and how a turtle has to place it."""
