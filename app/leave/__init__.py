"""The leave year: asking and deciding, entitlements, the planner, and the price in gaps."""
