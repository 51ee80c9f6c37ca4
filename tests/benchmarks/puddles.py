"""The puddle model's expected value, beside a random simulation that reaches 1%."""

from calculations.models import puddle
from tests.benchmarks.measuring import medians, report, timed
from tests.calculations.models.simulation import simulate

if __name__ == "__main__":
    rounds = ((timed(simulate, seed=seed, grazing_hours=6), timed(puddle, grazing_hours=6)) for seed in range(5))
    report("Puddles: simulation against expected value", *medians(rounds))
