import sys

import pandas as pd
from pyvolr import bs

table = pd.read_csv(sys.argv[1])
flags = table["type"].str[0].to_numpy(dtype="U1")
inputs = flags, table.spot, table.strike, table.days / 365, table.rate, table.vol
table = table.assign(price=bs.price(*inputs), **bs.greeks(*inputs))
table[["vega", "theta", "rho"]] /= [100, 365, 100]
table.to_csv(sys.argv[2], index=False)
