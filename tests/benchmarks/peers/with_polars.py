import sys

import polars as pl
from pyvolr import bs

table = pl.read_csv(sys.argv[1])
flags = table["type"].str.head(1).to_numpy().astype("U1")
columns = table["spot"], table["strike"], table["days"] / 365, table["rate"], table["vol"]
inputs = flags, *(column.to_numpy() for column in columns)
table = table.with_columns(price=bs.price(*inputs), **bs.greeks(*inputs))
table = table.with_columns(pl.col("vega", "rho") / 100, pl.col("theta") / 365)
table.write_csv(sys.argv[2])
