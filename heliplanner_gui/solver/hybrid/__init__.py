"""The default engine: a genetic search whose children are improved by annealed ruin and recreate."""
