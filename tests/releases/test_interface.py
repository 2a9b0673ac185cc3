"""A program that was written against a release keeps working."""

import json

import pytest

from tests.releases.interface import HERE, LISTS, argument_breaks, arguments, find

RELEASES = {path.name: json.loads(path.read_text()) for path in sorted(HERE.glob("*.interface.json"))}
each_release = pytest.mark.parametrize("release", RELEASES)


def breaks(released, look_up):
    for name, words in released.items():
        try:
            present = look_up(name)
        except (ImportError, AttributeError, KeyError):
            yield f"{name} is gone"
        else:
            yield from (f"{name} {fault}" for fault in (argument_breaks(words, present) if words is not None else ()))


@each_release
def test_released_functions_and_classes_keep_their_names_and_arguments(release):
    assert list(breaks(RELEASES[release]["python"], lambda name: arguments(find(name)))) == []


@each_release
@pytest.mark.parametrize("part", ["routes", "commands"])
def test_released_routes_and_flags_stay(release, part):
    assert list(breaks(RELEASES[release][part], LISTS[part]().__getitem__)) == []


@each_release
def test_the_api_keeps_its_fields_and_demands_no_new_one(release, db):
    released, present = RELEASES[release]["api"], LISTS["api"]()

    def within_released_fields(operation):
        """A new structure may have required fields of its own, since an old program never sends it."""
        known = {"", "query", *(word.strip(":?") for word in released[operation].split())}
        return " ".join(word for word in present[operation].split() if word[1:].rpartition(".")[0] in known)

    assert list(breaks(released, within_released_fields)) == []


@pytest.mark.parametrize(
    ("function", "faults"),
    [
        (lambda a, b=1, *, c=2: 0, []),
        (lambda a, b=1, c=2, d=3, **more: 0, []),
        (lambda a=0, b=1, *, c=2, d=3: 0, []),
        (lambda a, b, *, c=2: 0, ["demands b"]),
        (lambda a, b=1, *, c=2, d: 0, ["demands d"]),
        (lambda a, b=1: 0, ["lost c"]),
        (lambda a, *, b=1, c=2: 0, ["lost b"]),
        (lambda x, b=1, *, c=2: 0, ["moved or renamed a"]),
        (lambda a, /, b=1, *, c=2: 0, ["moved or renamed a"]),
        (lambda a, d=3, b=1, *, c=2: 0, ["moved or renamed b"]),
        (42, ["can no longer be called"]),
    ],
)
def test_a_break_is_told_from_an_addition(function, faults):
    assert list(argument_breaks(arguments(lambda a, b=1, *, c=2: 0), arguments(function))) == faults
