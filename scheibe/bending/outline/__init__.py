"""Step 1: the body, divided along its walls and line loads, with its stiffness and what holds each edge."""
