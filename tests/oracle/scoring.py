"""Each problem's oracle by name: `best(line, settings)` by brute force, and `judge(result)`."""

from importlib import import_module


def oracle_of(settings):
    return import_module(f"oracle.{settings.problem.replace('-', '_')}")


def judge(result):
    assert result.has_plan, result.message
    oracle_of(result.settings).judge(result)
