"""What is asked of the results beyond one price: a vol, a curve, a tree."""
