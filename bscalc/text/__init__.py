"""Text for messages and tables alike: `figures`, `phrases`, an axis's `ticks`, and `messages`."""
