"""Fit `weibull cm=arainf` or `weibull units=unlike`, with standard errors, to a clean log by SurPyval.

Prints the seconds and the log-likelihood.
"""

import csv
import sys
import time

from surpyval import recurrent  # type: ignore[import-not-found,import-untyped,unused-ignore]


def main(path: str, name: str) -> None:
    with open(path, newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    numbers = {name: number for number, name in enumerate(dict.fromkeys(row["unit"] for row in rows))}
    times = [float(row["time"]) for row in rows]
    units = [numbers[row["unit"]] for row in rows]
    censored = [int(row["event"] == "END") for row in rows]

    start = time.perf_counter()
    if name == "weibull units=unlike":
        model = recurrent.CrowAMSAA.fit(times, units, censored, frailty="gamma")
    else:
        model = recurrent.GeneralizedRenewal.fit(times, units, censored, kijima="ii")
    model.standard_errors()
    print(f"seconds {time.perf_counter() - start:.3f}")
    print(f"log_likelihood {model.log_likelihood:.6f}")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
