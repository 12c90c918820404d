"""Several options and their underlying, valued together."""
