"""The examples in the docstrings of the installed package run, and print what they show."""

import doctest
import importlib
import pkgutil

import pytest

import gpsf

# gpsf.aspire has its own test, because it needs an optional dependency.
MODULES = [
    "gpsf",
    *(found.name for found in pkgutil.walk_packages(gpsf.__path__, "gpsf.") if found.name != "gpsf.aspire"),
]


@pytest.fixture(autouse=True)
def in_empty_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def check_examples(names):
    results = [doctest.testmod(importlib.import_module(name), verbose=False) for name in names]
    assert sum(result.failed for result in results) == 0, "the captured output shows the examples that failed"
    assert sum(result.attempted for result in results) > 0


def test_examples_print_what_they_show():
    check_examples(MODULES)


def test_aspire_examples_print_what_they_show():
    pytest.importorskip("aspire")
    check_examples(["gpsf.aspire"])
