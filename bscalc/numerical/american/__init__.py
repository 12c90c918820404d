"""Options with no closed formula: early exercise, and dividends that drop the stock.

`pricing` picks the method. The others are the methods, and know nothing of one another.
"""
