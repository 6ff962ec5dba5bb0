import sys

import pytest

from manyfront._binary import search_path


@pytest.mark.parametrize(
    ("active", "first"),
    [
        ({}, "/ours/bin"),
        ({"VIRTUAL_ENV": "/ours"}, "/ours/bin"),
        ({"VIRTUAL_ENV": "/other"}, "/other/bin"),
        ({"CONDA_PREFIX": "/other", "CONDA_DEFAULT_ENV": "base"}, "/ours/bin"),
        ({"CONDA_PREFIX": "/other", "CONDA_DEFAULT_ENV": "other"}, "/other/bin"),
    ],
)
def test_our_python_comes_first_unless_another_is_activated(monkeypatch, active, first):
    monkeypatch.setattr("os.environ", {"PATH": "/other/bin:/usr/bin", **active})
    monkeypatch.setattr(sys, "prefix", "/ours")
    monkeypatch.setattr(sys, "executable", "/ours/bin/python")
    assert search_path().split(":")[0] == first
