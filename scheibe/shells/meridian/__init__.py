"""The curves of the segments, tied together at their joints and checked."""
