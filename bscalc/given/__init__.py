"""What was asked, once it has been read: the problem, its times, and its numbers as typed."""
