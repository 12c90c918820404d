"""What several commands ask beyond one price: an implied vol, any other input, an axis."""
