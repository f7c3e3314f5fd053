"""Real pretrained models, or a skip where they cannot be had."""

import os
from functools import cache

import pytest

from santafe import InputError
from santafe.methods import Chronos

TINY, TINY_COMMIT = "amazon/chronos-bolt-tiny", "b2a474ce261ca45f27a2113e01fc731cf34f9095"


@cache
def _obstacle(kind, *arguments):
    try:
        kind(*arguments).fit(range(5))
    except InputError as error:
        return str(error)


def _or_skip(kind, *arguments):
    if obstacle := _obstacle(kind, *arguments):
        pytest.skip(obstacle)
    return kind(*arguments)


def tiny():
    return _or_skip(Chronos, TINY, TINY_COMMIT)


def large(kind):
    if not os.environ.get("SANTAFE_TEST_LARGE_MODELS"):
        pytest.skip("make test-rivals runs this")
    return _or_skip(kind)
