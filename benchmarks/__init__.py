"""The measurements behind the performance page. Run `python -m benchmarks` from the root of the repository."""
