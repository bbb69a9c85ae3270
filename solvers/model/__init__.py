"""The parts that a ward is made of, as immutable, validated data."""
