"""What an actuary would write with NumPy and pandas: baselines.py engine TOTAL..., or baselines.py IN.csv OUT.csv."""
import math
import sys
import timeit
from typing import Callable

import numpy as np

POLICIES, CHUNK, V = 1_000_000, 8192, 1 / 1.05
AGES = np.arange(192)
Q = np.where(AGES >= 130, 1, 1 - np.exp(-0.00022 - 2.7e-6 * 1.124**AGES * 0.124 / np.log(1.124)))
LIVING = np.concatenate([[1], np.cumprod(1 - Q)[:-1]])
D = V**AGES * LIVING
N = np.cumsum(D[::-1])[::-1].copy()
M = D - (1 - V) * N

# The single and the yearly premiums of some rows.
Premiums = tuple[np.ndarray, np.ndarray]
Pricer = Callable[[slice], Premiums]

# The engine keeps every row's premiums, and so do the baselines that reuse cells.
SINGLES, ANNUALS = np.ones(POLICIES), np.ones(POLICIES)


def draw(seed: int, least: int, below: int) -> np.ndarray:
    """The numbers of Draws.cs."""
    number = np.arange(seed * POLICIES, (seed + 1) * POLICIES, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    number = ((number ^ (number >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)) >> np.uint64(32)
    return least + number.astype(np.int64) % (below - least)


def endowments(age: np.ndarray, term: np.ndarray, sums: np.ndarray | float) -> Premiums:
    end = age + term
    benefit = sums * (M[age] - M[end] + D[end])
    return benefit / D[age], benefit / (N[age] - N[end])


def report(name: str, total: float, start: Callable[[], Pricer]) -> None:
    """Times the best of 20 passes over a book. `start` values any cells, and is timed too."""
    chunks = [slice(first, first + CHUNK) for first in range(0, POLICIES, CHUNK)]

    def price_all() -> None:
        price = start()
        for rows in chunks:
            price(rows)

    assert math.isclose(start()(slice(None))[1].sum(), total, rel_tol=1e-9), f"{name}: the engine's premiums differ"
    print(f"NumPy {name}: {min(timeit.repeat(price_all, number=1, repeat=20)) * 1e9 / POLICIES:.2f} ns each")


def scaled(rates: Premiums, cell: Callable[[slice], np.ndarray], sums: np.ndarray) -> Pricer:
    def price(rows: slice) -> Premiums:
        at = cell(rows)
        return (np.multiply(rates[0].take(at), sums[rows], out=SINGLES[rows]),
                np.multiply(rates[1].take(at), sums[rows], out=ANNUALS[rows]))

    return price


def net_endowments(total: float) -> None:
    term, age, sums = draw(1, 5, 41), draw(2, 20, 71), 1000.0 * draw(3, 10, 500)
    ages, terms = np.divmod(np.arange(71 * 41), 41)
    report("endowments, each row", total, lambda: lambda rows: endowments(age[rows], term[rows], sums[rows]))
    report("endowments, each cell", total,
           lambda: scaled(endowments(ages, np.maximum(terms, 1), 1.0), lambda rows: age[rows] * 41 + term[rows], sums))


def last_survivors(total: float) -> None:
    pair, sums = draw(4, 0, 51 * 51), 1000.0 * draw(3, 10, 500)
    x, y = 20 + pair // 51, 20 + pair % 51
    joint = np.zeros((132, 132))
    for age in range(130, -1, -1):
        joint[age, :131] = 1 + V * (1 - Q[age]) * (1 - Q[:131]) * joint[age + 1, 1:]
    single = N[:131] / D[:131]

    def premiums(first: np.ndarray, second: np.ndarray, amounts: np.ndarray | float) -> Premiums:
        annuity = single[first] + single[second] - joint[first, second]
        benefit = amounts * (1 - (1 - V) * annuity)
        return benefit, benefit / annuity

    firsts, seconds = np.divmod(np.arange(51 * 51), 51)
    report("last survivors, each row", total, lambda: lambda rows: premiums(x[rows], y[rows], sums[rows]))
    report("last survivors, each cell", total,
           lambda: scaled(premiums(20 + firsts, 20 + seconds, 1.0), lambda rows: pair[rows], sums))


def office_columns() -> tuple[np.ndarray, ...]:
    """Each basis's interest, and its D, N and M by years from issue, in the order of Books.cs."""
    select, interest, factor, age = (axis.ravel()[:, None] for axis in np.meshgrid(
        [0, 1], [0.02, 0.03, 0.04], [1, 1.5, 2], np.arange(21, 60), indexing="ij"))
    years = np.arange(112)
    q = Q[age + years] * np.where(select, 0.9 ** np.maximum(2 - years, 0), 1)
    q = np.where(q == 1, 1, np.minimum(1, q * factor))
    d = (1 + interest) ** -years * np.hstack([np.ones_like(interest), np.cumprod(1 - q, axis=1)[:, :-1]])
    n, m = (np.cumsum(column[:, ::-1], axis=1)[:, ::-1] for column in (d, d * q / (1 + interest)))
    return interest.ravel(), d.T.copy(), n.T.copy(), m.T.copy()


def office(total: float) -> None:
    policy, basis, sums = draw(5, 0, 33), draw(6, 0, 702), 1000.0 * draw(7, 10, 1000)
    initial, renewal = np.full(POLICIES, 300.0), np.full(POLICIES, 40.0)
    interest, d, n, m = office_columns()
    end = np.repeat([10, 15, 20, 25, 30] * 2 + [111], 3)
    matures = np.repeat([0] * 5 + [1] * 5 + [0], 3)[:, None]

    def start() -> Pricer:
        times = [np.arange(frequency)[:, None] / frequency for frequency in (1, 2, 12)]
        level = np.tile([((1 + interest) ** -s).mean(0) for s in times], (11, 1))
        lost = np.tile([(s * (1 + interest) ** (1 - s)).mean(0) for s in times], (11, 1))
        first_year = level * (n[0] - n[1]) - lost * (m[0] - m[1])
        later = level * (n[1] - n[end]) - lost * (m[1] - m[end])
        kept = 0.6 * first_year + 0.97 * later
        cover = m[0] - m[end] + matures * d[end]
        rates = [rate.ravel() for rate in (cover, cover / kept, 1 / kept, (n[1] - n[end]) / kept)]

        def price(rows: slice) -> Premiums:
            at = policy[rows] * 702 + basis[rows]
            single, annual, per_initial, per_renewal = (rate.take(at) for rate in rates)
            single = np.multiply(single, sums[rows], out=SINGLES[rows])
            annual = np.multiply(annual, sums[rows], out=ANNUALS[rows])
            annual += np.multiply(per_initial, initial[rows], out=per_initial)
            annual += np.multiply(per_renewal, renewal[rows], out=per_renewal)
            return single, annual

        return price

    valued = start()
    report("office, each cell", total, start)
    report("office, with cells valued", total, lambda: valued)


def price_file(source: str, target: str) -> None:
    import pandas as pd

    rows = pd.read_csv(source)
    single, annual = endowments(rows["age"].to_numpy(), rows["term"].to_numpy(), rows["sum"].to_numpy())
    figures = dict(single_premium=single, annual_premium=annual, instalment=annual, stage_premiums=annual)
    texts = dict(reserve="", tables="sult@0123456789abcdef", warning="", error="")
    pd.DataFrame(dict(id=rows["id"], **figures, **texts)).to_csv(target, index=False)


if __name__ == "__main__":
    if sys.argv[1] == "engine":
        for book, engine_total in zip((net_endowments, last_survivors, office), sys.argv[2:], strict=True):
            book(float(engine_total))
    else:
        price_file(*sys.argv[1:])
