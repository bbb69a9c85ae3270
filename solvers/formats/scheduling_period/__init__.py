"""The SchedulingPeriod 3.0 XML of the public nurse rostering benchmarks. Every rule is soft."""
