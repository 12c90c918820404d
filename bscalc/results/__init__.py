"""Each result's key, label and unit, and the one door from an option to its values."""
