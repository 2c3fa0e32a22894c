"""Answers in words: the usual rating scales, ticks, and the ways of saying “nobody” or “no preference”."""

import re
from collections.abc import Collection
from functools import lru_cache

from mehga.formats.cells import is_blank
from mehga.formats.names import unaccented
from mehga.formats.tables.hints import asks_choice, is_an_option, place_in_order


def _phrases(text: str) -> frozenset[str]:
    return frozenset(unaccented(text).replace("_", "\0").replace(" ", "\n").replace("\0", " ").split("\n"))


def _any_word(text: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(unaccented(text).split()).replace('_', ' ')})\b")


_TICKS = _phrases("x ✓ ✔ ☑ ✅ • checked selected on")
_YES_NO = {
    **dict.fromkeys(_phrases("yes y true ja oui sí sim tak ano kyllä igen evet да はい 是 wahr vrai"), "1"),
    **dict.fromkeys(
        _phrases(
            "uncertain maybe perhaps possibly if_need_be if_needed vielleicht eventuell peut_être quizás "
            "quizá tal_vez forse talvez misschien kanske kanskje måske może možná ehkä belki "
            "возможно может_быть たぶん"
        ),
        "1/2",
    ),
    **dict.fromkeys(
        _phrases(
            "no n false unchecked not_selected off nein non não nee nej nei nie ne ei nem hayır нет "
            "いいえ 否 falsch faux"
        ),
        "0",
    ),
}
_NOTHING = _phrases(
    "nobody no_one noone none nothing no any anyone anything anywhere either other whatever no_preference "
    "no_preferences no_pref no_choice no_opinion no_answer not_sure don_t_mind i_don_t_mind don_t_care "
    "i_don_t_care don_t_know i_don_t_know doesn_t_matter not_applicable none_of_these none_of_the_above "
    "niemand niemanden keine keiner keins kein egal ist_mir_egal keine_präferenz keine_angabe kein_wunsch "
    "personne aucun aucune peu_importe indifférent sans_préférence pas_de_préférence aucune_préférence "
    "sans_avis nadie ninguno ninguna cualquiera me_da_igual indiferente sin_preferencia nessuno nessuna "
    "qualsiasi indifferente nessuna_preferenza ninguém nenhum nenhuma tanto_faz sem_preferência geen "
    "geen_voorkeur maakt_niet_uit ingen ingen_preferens spelar_ingen_roll nikt brak brak_preferencji "
    "obojętnie ei_väliä никто нет всё_равно なし 特になし 无"
)

_GOOD = _any_word(
    r"interest\w* interess\w* interes\w* geinteresseerd like agree good satisfied happy likely important "
    r"suitable keen appealing desirable prefer\w* want gut gerne? zufrieden wichtig gefallt mag bien bon "
    r"bonne satisfait\w* daccord aime buen[oa] gusta satisfech[oa] acuerdo buon[oa] bene piace goed graag "
    r"high hoch (?:stimme|trifft)\s+zu probably leuk tevreden bom boa gosto bra intresserad "
    r"dobr\w+ zainteresowan\w+"
)
_BAD = _any_word(
    r"dislike disagree bad poor dissatisfied unsatisfied unhappy unlikely uninterest\w+ disinterested "
    r"unimportant unsuitable undesirable schlecht ungern unzufrieden uninteressant mauvais\w* mal[oa]? "
    r"low niedrig desacuerdo insatisf\w+ cattiv[oa] male slecht ruim dalig"
)
_BEST = _any_word(
    r"love excellent\w* excelente great perfect\w* ideal liebe ausgezeichnet adore encanta adoro ottim[oa] "
    r"otim[oa] definitely uitstekend"
)
_WORST = _any_word(
    r"hate terrible awful horrible unacceptable definitely_not auf_keinen_fall hasse deteste odio odeio "
    r"pessim[oa] pesim[oa]"
)
_MIDDLE = _any_word(
    r"neutra\w+ neutr[eoa] ok okay fair average indifferent\w* indiferente neither undecided mittel\w* teils "
    r"moyen\w* medium no_opinion sans_avis befriedigend regular weder ni"
)
# What a word before or after it makes of a good word, and of a bad one. The first that fits counts.
_DEGREES = [
    (
        _any_word(
            "not_at_all not(?=.*at_all) at_all gar_nicht uberhaupt_nicht pas_du_tout pas(?=.*du_tout) "
            "du_tout no(?=.*nada) nada en_absoluto non(?=.*per_n) per_niente per_nulla helemaal_niet "
            "inte_alls"
        ),
        (1, None),
    ),
    (
        _any_word(
            "not_(?:very|so|really|too) nicht_(?:sehr|so) eher_nicht weniger wenig weinig no_muy non_molto "
            "plutot_pas pas_(?:tres|vraiment|trop) (?<!un_)peu (?<!un_)poco (?<!um_)pouco niet_(?:erg|zo)"
        ),
        (2, None),
    ),
    (_any_word("not don_t nicht pas no non niet nao inte"), (1.5, None)),
    (_any_word("slightly a_little etwas un_peu un_poco un_po een_beetje um_pouco"), (2.5, 2.5)),
    (_any_word("somewhat moderately fairly eher plutot moyennement algo abbastanza redelijk"), (3.5, 2.5)),
    (_any_word("quite ziemlich assez bastante ganska"), (4.5, 1.5)),
    (_any_word("extremely ausserst extremement extremadamente estremamente muchisimo moltissimo"), (6, 0)),
    (
        _any_word(
            "very_much very strongly really highly a_lot sehr tres beaucoup tout_a_fait muy mucho totalmente "
            "a_great_deal voll_und_ganz voll molto zeer heel erg muito mycket bardzo"
        ),
        (5, 1),
    ),
]
# Japanese has no spaces to find these words by.
_UNSPACED_LEVELS = {
    re.compile(unaccented(pattern)): found
    for pattern, found in {
        "(?:全く|まったく).+ない|(?:とても|非常に|大変)(?:不満|悪い|嫌い)": 1,
        "あまり.+ない|(?:やや|少し)?(?:不満|悪い|嫌い)": 2,
        "どちら(?:でもない|とも[い言]えない)|普通|ふつう": 3,
        "(?:やや|少し)?(?:満足|良い|よい|好き|住みたい|そう思う|興味がある)": 4,
        "(?:とても|非常に|大変|ぜひ)(?:満足|良い|よい|好き|住みたい|そう思う|興味がある)": 5,
    }.items()
}
_FILLER = _any_word("i it am is would this ich es mir je j me mi ne n de en il lo la")
_PLACES = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_LABELLED = re.compile(r"(\d{1,3})\s?[-–—=:.)(]\s?([^\d]*[^\W\d][^\d]*)|(\D+?)\s?\((\d{1,3})\)")
_COUNTED = re.compile(r"(\d{1,3}) (?:stars?|points?|pts?|sterne?|punkte?|étoiles?|estrellas?|puntos?)", re.I)


def _plain(answer: str) -> str:
    text = unaccented(answer[:80]).replace("d'accord", "daccord").replace("d’accord", "daccord")
    return " ".join(re.findall(r"\w+", text)) or text


def is_tick(answer: str) -> bool:
    return _plain(answer) in _TICKS


def is_unticked(answer: str) -> bool:
    return is_blank(answer) or answer == "0" or yes_or_no(answer) == "0"


def is_nothing(answer: str) -> bool:
    """“Nobody”, “No preference” and their like."""
    return is_blank(answer) or answer == "[]" or _plain(answer) in _NOTHING


def yes_or_no(answer: str) -> str | None:
    return _YES_NO.get(_plain(answer))


@lru_cache(maxsize=1024)
def number_in(answer: str) -> str | None:
    """The number of “5 - Love it” or “3 stars”, or “2nd” for a place such as “2. Wahl”."""
    if len(answer) > 80:
        return None
    answer = " ".join(answer.split())
    if (
        asks_choice(answer)
        and not is_an_option(answer)
        and (place := place_in_order(answer))
        and len(place[1].split()) < 2
    ):
        return f"{place[0]}th"
    if match := re.fullmatch(r"第?(\d\d?)位", answer):
        return f"{int(match[1])}th"
    if answer.lower() in _PLACES:
        return f"{_PLACES.index(answer.lower()) + 1}th"
    if match := _LABELLED.fullmatch(answer):
        return match[1] or match[4]
    if (match := re.fullmatch(r"(\d\d?) (\D+)", answer)) and level(match[2]) is not None:
        return match[1]
    if set(answer) <= set("★⭐☆\ufe0f"):
        return str(answer.count("★") + answer.count("⭐"))
    return match[1] if (match := _COUNTED.fullmatch(answer)) else None


def is_labelled(answer: str) -> bool:
    """Whether it is a number with words, as “5 - Love it” is."""
    return len(answer) <= 80 and _LABELLED.fullmatch(answer) is not None


@lru_cache(maxsize=1024)
def level(answer: str) -> float | None:
    """How much liking the words express, from about 1 to about 5. None unless every word is known."""
    text = _plain(re.sub(r"[\d()]", " ", re.sub(r"\([aeo]\)|/[aeo]\b|^It.s\s", "", answer)))
    if found := [found for pattern, found in _UNSPACED_LEVELS.items() if pattern.fullmatch(text)]:
        return found[0]
    if _MIDDLE.match(text) and (len(text.split()) < 3 or text.startswith(("neither", "weder", "ni "))):
        return 3
    if _WORST.fullmatch(_FILLER.sub("", text).strip()):
        return 0.5
    pattern, (of_good, of_bad) = next((pair for pair in _DEGREES if pair[0].search(text)), (None, (4, 2)))
    word = " ".join(_FILLER.sub("", pattern.sub("", text) if pattern else text).split())
    if _GOOD.fullmatch(word) or (pattern and not word and of_good != 1.5):
        return of_good
    if _BAD.fullmatch(word):
        return of_bad
    return None if pattern else 5.5 if _BEST.fullmatch(word) else None


def usual_scores(words: Collection[str]) -> dict[str, str]:
    """The score of each word that is known. Levels that fall between 1 to 5 are numbered in order."""
    levels = {word: found for word in words if (found := level(word)) is not None}
    answers = {word: score for word in words if (score := yes_or_no(word))}
    if len(levels) > 1 and set(answers.values()) == {"1/2"}:  # “Maybe” in the middle of a longer scale
        levels |= dict.fromkeys(answers, 3)
    elif answers:
        return answers | {word: "1/2" for word, found in levels.items() if found == 3}
    # “Excellent” is beyond “Very good” only where both are offered.
    usual = {far: near for far, near in ((5.5, 5), (0.5, 1), (1.5, 2)) if near not in levels.values()}
    levels = {word: usual.get(found, found) for word, found in levels.items()}
    steps = sorted(set(levels.values()))
    is_usual = set(steps) <= {1, 2, 3, 4, 5}
    return {word: str(int(found) if is_usual else steps.index(found) + 1) for word, found in levels.items()}
