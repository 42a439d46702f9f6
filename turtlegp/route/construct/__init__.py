"""Making whole routes from nothing, by beam search."""
