"""Put-call parity: what it implies, or the gap in it."""
