import pytest

from mehga.explain import short_names


@pytest.mark.parametrize(
    "shortened",
    [
        {"Priyanka Okonkwo": "Priyanka", "Al Wu": "Al Wu", "Maximilian": "Maximilian"},
        {"Aisha Lindqvist": "Aisha L", "Aisha Nakamura": "Aisha N", "Aisha": "Aisha"},
        {"Aisha Lindqvist": "A. Lindqvist", "Aisha Lopez": "A. Lopez"},
        {"Dr. Mary Jones": "Mary", "Okonkwo, Chinua": "Okonkwo"},
        {"Mary Ann Jones": "Mary Ann Jones", "Mary Beth Jones": "Mary Beth Jones"},
        {"Participant 11": "Participant 11", "Participant 12": "Participant 12", "( - )": "( - )"},
    ],
)
def test_an_agent_keeps_enough_to_be_told_apart(shortened):
    assert short_names.of_agents(list(shortened)) == list(shortened.values())


@pytest.mark.parametrize(
    "shortened",
    [
        {"Garden single (ground floor)": "Garden", "The Mill House": "Mill", "The Lodge": "The Lodge"},
        {"North Wing double": "North Wing", "North Tower double": "North Tower"},
        {"Sycamore House room 12": "room 12", "Sycamore House room 13": "room 13"},
    ],
)
def test_a_house_keeps_enough_to_be_told_apart(shortened):
    assert short_names.of_houses(list(shortened)) == list(shortened.values())
