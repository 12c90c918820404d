"""The mathematics: standard library only, no printing, in years and raw derivatives."""
