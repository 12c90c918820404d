"""The arithmetic of a line of working, done by mpmath."""

import mpmath as mp

NAMES = {"e": mp.e, "pi": mp.pi, "ln": mp.log, "sqrt": mp.sqrt, "N": mp.ncdf, "max": max}


def evaluate(text):
    return float(eval(text.replace("^", "**"), dict(NAMES)))
