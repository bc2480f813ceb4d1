"""What an actuary would write with NumPy and pandas: baselines.py [POLICIES.csv OUT.csv]."""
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


def endowments(age: np.ndarray, term: np.ndarray, sums: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    end = age + term
    benefit = sums * (M[age] - M[end] + D[end])
    return benefit / D[age], benefit / (N[age] - N[end])


def engine() -> None:
    random = np.random.default_rng(1)
    x, y, term = (random.integers(*bounds, POLICIES) for bounds in ((20, 71), (20, 71), (5, 41)))
    sums = 1000.0 * random.integers(10, 500, POLICIES)
    joint = np.zeros((132, 132))
    for age in range(130, -1, -1):
        joint[age, :131] = 1 + V * (1 - Q[age]) * (1 - Q[:131]) * joint[age + 1, 1:]
    single = N[:131] / D[:131]

    def last_survivors(rows: slice) -> tuple[np.ndarray, np.ndarray]:
        annuity = single[x[rows]] + single[y[rows]] - joint[x[rows], y[rows]]
        benefit = sums[rows] * (1 - (1 - V) * annuity)
        return benefit, benefit / annuity

    def report(name: str, price: Callable[[slice], object]) -> None:
        chunks = [slice(start, start + CHUNK) for start in range(0, POLICIES, CHUNK)]
        best = min(timeit.repeat(lambda: [price(rows) and None for rows in chunks], number=1, repeat=20))
        print(f"NumPy {name}: {best * 1e9 / POLICIES:.2f} ns each")

    report("endowments", lambda rows: endowments(x[rows], term[rows], sums[rows]))
    report("last survivors", last_survivors)


def price_file(source: str, target: str) -> None:
    import pandas as pd

    rows = pd.read_csv(source)
    single, annual = endowments(rows["age"].to_numpy(), rows["term"].to_numpy(), rows["sum"].to_numpy())
    figures = dict(single_premium=single, annual_premium=annual, instalment=annual, stage_premiums=annual)
    texts = dict(reserve="", tables="sult@0123456789abcdef", warning="", error="")
    pd.DataFrame(dict(id=rows["id"], **figures, **texts)).to_csv(target, index=False)


if __name__ == "__main__":
    price_file(*sys.argv[1:]) if sys.argv[1:] else engine()
