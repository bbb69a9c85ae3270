"""ACO-NR: the ant colony for nurse rostering of Wu, Lin, Zhan, Chen, Lin and Chen."""
