"""Column generation: the engine that finds the best rosters and proves bounds."""
