"""A draft whose zip was opened and saved again by another program."""

import codecs
import zipfile

import pytest

from engine.model import InputError
from engine.store.drafts import Draft, DraftStore


def reopened(draft, member, change):
    store = DraftStore()
    id_ = store.save(draft)
    with zipfile.ZipFile(store.folder / f"{id_}.zip") as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(store.folder / f"{id_}.zip", "w") as archive:
        for name, data in members.items():
            archive.writestr(name, change(data) if name == member else data)
    return store.open(id_)


@pytest.mark.parametrize("member", ["about.json", "extras.json"])
def test_a_byte_order_mark_is_no_damage(tiny, member):
    first, *others = tiny.requests.values()
    draft = Draft(tiny.with_requests(others), {first.id: first}, edited=True)
    assert reopened(draft, member, lambda data: codecs.BOM_UTF8 + data) == draft


def test_damage_is_named(tiny):
    with pytest.raises(InputError, match=r"damaged.*trucks"):
        reopened(Draft(tiny), "about.json", lambda data: data.replace(b'"trucks"', b'"lorries"'))
