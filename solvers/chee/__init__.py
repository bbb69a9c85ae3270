"""CHEE: the component-based heuristic with evolutionary eliminations of Li, Aickelin and Burke."""
