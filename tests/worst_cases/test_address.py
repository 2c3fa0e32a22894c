import pytest

from mehga import InputError
from mehga.ui.compare.search_form import address_of, search_at
from mehga.worst_cases.search import Search


def test_an_address_names_its_search():
    search = Search("cycle", "two", "picking", "difference", 9, 2, 7, 42, 10)
    assert search_at(address_of(search)) == search
    assert search_at({"graph": "pairs"}) == Search("pairs")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("size", "2.5"),
        ("size", "99"),
        ("seed", "9" * 5000),
        ("effort", "500"),
        ("low", "999"),
        ("values", ""),
    ],
)
def test_a_damaged_address_is_refused(name, text):
    with pytest.raises(InputError):
        search_at({name: text})
