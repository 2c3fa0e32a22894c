"""An invented school trip, read from its survey. It is too large for the lessons that use the examples."""

from dataclasses import replace
from functools import cache

from mehga.environment import paths
from mehga.formats.loading import load
from mehga.model.instance import Instance
from mehga.model.nouns import Nouns, with_nouns

SLUG = "school-trip"
FILES = ("trip-survey.csv", "trip-cabins.csv")
_READING = {
    "roles": {
        "Who would you like to share with?": "friends-and-wishes",
        "Anyone you should not share with?": "apart",
        "Sex": "unmixed",
        "Group": "unmixed",
    },
    "house_roles": {"At least": "minimum"},
}
_STORY = (
    "44 pupils and 4 staff share 12 cabins. Everyone wants a friend in theirs, no cabin mixes the sexes or "
    "pupils with staff, and three pairs must be kept apart. The people are invented."
)


@cache
def school_trip() -> Instance:
    survey, cabins = (paths.EXAMPLES / name for name in FILES)
    read = replace(
        load(survey, houses=cabins, reading=_READING), title="School trip", description=_STORY, notes=()
    )
    return with_nouns(read, Nouns("person", "people", "cabin", "cabins"))
