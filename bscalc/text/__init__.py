"""Numbers and phrases as text, for messages and tables alike."""
