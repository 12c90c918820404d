"""The formula beside three methods that share none of its arithmetic."""
