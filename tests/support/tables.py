"""Tables for `batch`, and what it should make of them."""

import pytest

from bscalc import Option, Yield
from tests.support import oracle
from tests.support.running import run

CHAIN = "--iv -S 41 -r 8% --on 2026-12-18"


FLAGS = {
    "type": "--call",
    "spot": "-S 41",
    "strike": "-K 40",
    "vol": "-v 30%",
    "rate": "-r 8%",
    "time": "-d 91",
}


def exact(side="call", spot=41, strike=40, vol=0.3, rate=0.08, days=91, carry=None):
    option = Option(spot, strike, vol, rate, days / 365, carry or Yield(0))
    return pytest.approx(float(oracle.value(option, side)), rel=1e-10)


def batch(text, flags=""):
    return run(f"batch {flags}", stdin=text if isinstance(text, bytes) else text.encode())


def prices(result):
    return [float(row["bs_price"]) if row["bs_price"] else None for row in result.rows]


def but(*inputs):
    """Flags for the first clean row, except for these inputs."""
    return " ".join(flag for key, flag in FLAGS.items() if key not in inputs) + " --on 2026-12-18 "


HEADER = "name,type,spot,strike,days,rate,vol\n"


ROW = "a,call,41,40,91,0.08,0.3\n"
# Strike; the call's last, bid and ask; the put's. The vols are mpmath's, on a spot of 41 at 8%.
QUOTES = [
    ("35", "7.2", "7.05", "7.25", "0.45", "0.42", "0.50"),
    ("38", "4.7", "4.65", "4.75", "0.95", "0.90", "1.00"),
    ("40", "3.1", "3.35", "3.45", "1.60", "1.56", "1.66"),
]


CALLS, PUTS = [0.3347, 0.3042, 0.3007], [0.3350, 0.3043, 0.3007]


MARKET = "--iv -S 41 -r 8% -d 91"


def table(header, row, quotes=QUOTES):
    names = ("k", "cl", "cb", "ca", "pl", "pb", "pa")
    rows = (row.format(**dict(zip(names, each, strict=True))) for each in quotes)
    return "\n".join([header, *rows, ""])


def vols(result, name="bs_iv"):
    assert result.code == 0, result.err
    return [round(float(row[name]), 4) for row in result.rows]


SYMBOLS = table(
    "Expiration Date,Calls,Last Sale,Bid,Ask,IV,Strike,Puts,Last Sale,Bid,Ask,IV",
    "Fri Mar 19 "
    "2027,QRS270319C000{k}000,{cl},{cb},{ca},0.31,{k},QRS270319P000{k}000,{pl},{pb},{pa},0.3",
)


MIRRORED = ",{cb},{ca},{k},{pa},{pb},"


LAYOUTS = {
    "symbols": SYMBOLS,
    "prefixes": table(
        " [C_BID], [C_ASK], [STRIKE], [P_BID], [P_ASK]", " {cb}, {ca}, {k}, {pb}, {pa}"
    ),
    "suffixes": table("strike,bid_put,ask_put,bid_call,ask_call", "{k},{pb},{pa},{cb},{ca}"),
    "words": table("Strike,Call Bid,Call Ask,Put Bid,Put Ask,Price", "{k},{cb},{ca},{pb},{pa},41"),
    "capitals": table("Strike,callBid,callAsk,putbid,putask", "{k},{cb},{ca},{pb},{pa}"),
    "banner": table("CALLS,,PUTS\n,BID,ASK,STRIKE,ASK,BID,", MIRRORED),
    "unlabelled": table(",Bid,Ask,Strike,Ask,Bid,", MIRRORED),
    "puts first": table("Bid,Ask,Strike,Bid,Ask", "{pb},{pa},{k},{cb},{ca}"),
    "strike first": table("Strike,Bid,Ask,Bid.1,Ask.1", "{k},{cb},{ca},{pb},{pa}"),
    "merged": table("bid_x,ask_x,strike,bid_y,ask_y", "{cb},{ca},{k},{pb},{pa}"),
    "own strikes": table(
        "Type,Strike,Bid,Ask,Type,Strike,Bid,Ask", "P,{k},{pb},{pa},C,{k},{cb},{ca}"
    ),
    "european": table("Bid;Ask;Strike;Bid;Ask", "{cb};{ca};{k};{pb};{pa}").replace(".", ","),
}
