"""Step 2: the outer stress function, by the funicular construction."""
