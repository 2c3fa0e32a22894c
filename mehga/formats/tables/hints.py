"""What a survey's headings hint at, in several languages. The cells speak first; these break ties.

Each pattern lists the starts of words, in lower case and without accents.
"""

import re
from collections.abc import Callable

from mehga.formats import headings
from mehga.formats.names import unaccented

_UNSPACED = re.compile(r"[\u3040-\u30ff\u4e00-\u9fff\uac00-\ud7af]")


def _starts(words: str) -> str:
    """“_” is a space, “$” ends the word, and “*” lets it be the end of a compound."""

    def pattern(word: str) -> str:
        start = "" if word[0] == "*" or _UNSPACED.match(word) else r"(?<![^\W\d_])"
        return start + word.lstrip("*").replace("_", " ").replace("$", r"(?![^\W\d_])")

    return "|".join(map(pattern, unaccented(words).split()))


def _plain(heading: str) -> str:
    return " ".join(headings.words(unaccented(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:200]))))


def _hint(words: str) -> Callable[[str], bool]:
    pattern = re.compile(_starts(words))
    return lambda heading: pattern.search(_plain(heading)) is not None


asks_name = _hint(
    "*name$ names$ nom$ prenom nombre nome$ *naam *namn *navn nimi$ nimesi imie nazwisko jmeno nev$ neve "
    "isim$ adiniz имя фио фамилия όνομα 名前 氏名 姓名 이름 heisst llamas appelle chiami who_are_you call_you"
)
asks_given_name = _hint(
    "first_?name given_name forename vorname prenom voornaam fornamn fornavn etunimi imie$ имя$ primeiro_nome"
)
asks_family_name = _hint(
    "last_?name family_name surname nachname familienname nom_de_famille apellido cognome achternaam "
    "sobrenome apelido efternamn etternavn efternavn sukunimi nazwisko prijmeni фамилия"
)
_names_friends = _hint(
    "*friend buddy buddies *freund amie?s?$ copain copine amig amic[oiah] vriend vanner vann?$ venner kompis "
    "ystav kaveri przyjaci kamarad pratel barat arkadas друз друг подруг φίλ 友 친구"
)
_SHARERS = "mates?$ roommate flatmate housemate teammate partner mitbewohn coloc coinquilin *genoot *genoten"
_names_sharers = _hint(_SHARERS)
_names_peers = _hint(
    f"{_SHARERS} classmate neighbo colleague nachbar kolleg camarade voisin companer compagn colega "
    "znajom сосед"
)
_WISHES = (
    "want wish like$ love$ prefer happy enjoy hope choose mocht gern willst wunsch souhait aimer voudr veux$ "
    "voulez quier gusta vorre vuoi piace gosta quer$ queres graag wil$ vill$ vil$ halua chc[ei] szeretn "
    "ister хо[тч] θελ たい 想 希望 싶"
)
_asks_a_wish = _hint(_WISHES)
_WITH = (
    "with$ together shar in_(?:your|the_same) mit$ zusammen avec$ con$ junto com$ met$ samen med$ kanssa "
    "[zs]_k[iy]m kivel kiminle с_кем με$ 一緒 同じ 一起 같이 함께"
)
_says_with = _hint(_WITH)
_says_together = _hint(
    f"{_WITH} near next_to close beside neben nahe pres$ cote$ cerca$ vicin perto naast рядом 近く"
)
_says_close = _hint("hang_out get_(?:on|along) close(?:st)?_to spend.{0,15}_time 仲の?[良よ]")
asks_liking = _hint(
    f"{_WISHES} interes good$ nice keen appeal attracti satisf suit desir feel think opinion worth excit "
    "pleased accept ok fine$ pay bid gut$ gefall findest zufrieden zahl plai[rst] apprec nota$ pagar leuk "
    "vind gillar lubi podoba нрав 好 満足 满意 喜欢 만족"
)
_is_negative = _hint(
    "not$ never dont$ [a-z]+n_t$ cannot avoid dislike least$ apart$ away$ separat "
    "enem conflict exclu worst hate veto nicht$ kein *meiden ungern wenigsten feind konflikt getrennt "
    "pas$ jamais evit ennemi conflit loin$ no_(?:te|quier|quisier|dese|gust|querr|estar|compart|viv|trabaj) "
    "prefer[a-z]*_no$ prefieres_no$ lejos non$ lontan nao$ longe$ niet$ geen$ vermijd inte$ undvik ikke$ "
    "unnga undga nie$ unik nechce et_halua valtt istem не$ избега δεν$ ない 不想 不愿 싫 "
    "without$ ohne$ sans$ sin$ senza$ zonder$ incompat streit problem trouble refus annoy impossib unmoglich "
    "difficult (?<!good_or_)bad$ no_go rule_out far_from nothing$ rid$ schwierig et_.{0,25}halua nem$ "
    "(?:que|quien|quienes|cual|cuales)_no$ 避け 苦手 嫌 たくな"
)
asks_choice = _hint(
    "choice preferen pref$ prefer pick rank wish option priorit favou?rit *wahl *wunsch praferenz choix "
    "voeu vœu opcion eleccion scelta opzione opcao escolha *keuze *voorkeur *val$ *valg onske toive valinta "
    "wybor volba tercih выбор приоритет 希望 志望 志愿 选择 지망"
)
_is_option = _hint("option opcion opzione opcao")
asks_order = _hint(
    "*rank order$ ordered top$ priorit first$ *rang$ rangfolge rangord rangschik reihenfolge ordne sortier "
    "class(?:ez|e|er|ement)$ ordre orden ordin ordem clasific volgorde kolejno uszereguj jarjest poradi "
    "sirala порядк ранж 順位 順番 順に 排序 순위"
)
asks_rating = _hint(
    "rate$ rating score points stars how_much bewert benot punkte sterne note[zr]?$ evalu valor[ae] puntu "
    "calific valut vota avali beoordeel waardeer cijfer betyg vurder arvio arvosana ocen "
    "puan оцен 評価 评分 打分 평가"
)
asks_ticks = _hint(
    "tick check all_that all_the any_of accept kreuz ankreuz coche marca marque spunt seleccion selezion "
    "vink kryss zaznacz отмет 複数 選んで"
)
asks_capacity = _hint(
    "capac capaci kapa[zcs] beds?$ seats?$ places?$ spaces?$ spots?$ slots?$ sleeps$ occupan max$ maximum "
    "*platze *betten anzahl lits?$ plazas camas cupos? posti letti vagas lugares *plaatsen plekken bedden "
    "aantal platser plasser pladser antal paikk miejsc pojemnosc kontenjan мест вместим 定員 容量 정원"
)
describes_house = _hint(
    "floor level$ storey rent price cost fee$ area$ sq m_2$ number$ no$ id$ etage stock$ stockwerk miete "
    "preis flache loyer prix surface piso$ planta precio alquiler piano$ prezzo verdieping huur prijs andar$ "
    "kerros vaning pietro этаж *nummer$ numero$ 階 家賃 番号"
)
is_about_the_person = _hint(
    "age$ how_old year_of birth semester$ alter$ wie_alt jahrgang studienjahr geburt edad$ cuantos_anos "
    "eta$ quanti_anni idade leeftijd hoe_oud alder$ wiek$ возраст 年齢 年龄 "
    "last_?page seed$ latitude longitude location_accuracy matrikel"
)
may_describe_a_person = _hint(
    "your?$ ^i_ my$ how$ importan years?$ grade$ ^class(?!.) cohort sibling children height smok tidi gpa$ "
    "preferred wie$ bist$ ich$ dein wichtig *jahre?$ *klasse$ *stufe$ geschwister gro(?:ss|ß)e$ raucher "
    "vous$ votre$ tu$ je$ annee ^classe(?!.) niveau$ promo taille fumeur cuant anos?$ curso$ grado$ nivel$ "
    "hermanos altura fumador anno$ *jaar$ klas$ あなた ください 学年 身長 年级 학년"
)
may_be_an_area = _hint("size gro(?:ss|ß)e$ taille tamano superfici dimension grootte 広さ 面積")
is_other = _hint("others?$ comment sonstig andere autres?$ otr[oa]s?$ altro$ outr[oa] anders$ その他")
_counts_against = _hint(
    "(?<!like_or_)dislike unhappy hate avoid you_mind$ how_bad bother problem ungern storen derang molest 嫌 "
    "schulnote benot zensur (?:eine|als|welche|deine|ihre)_note$"
)
_is_low = _hint(
    "worst low least poor bad hate dislike not$ no$ never terribl awful strongly_dis "
    "very_(?:bad|poor|un|dis) "
    "schlecht sehr_schlecht gar$ nicht niedrig uberhaupt pas$ mauvais tres_mauvais pire nul nada mal "
    "muy_mal peor poco pessim per_niente peggi slecht helemaal_niet ruim pior dalig moins$ menos$ "
    "less$ wenigst unbeliebt meno$ 最低 最悪 ない"
)
_is_high = _hint(
    "best high most love great excel very_good favou?rit sehr_gut super perfe ideal mejor meilleur preferee "
    "ottim 最高"
)
_less_is_more = _hint("(?:low|small|niedrig|klein|petit|menor|bajo).{0,25}(?:better|best|besser|mieux|mejor)")

_ORDINALS = [
    re.compile(_starts(words))
    for words in (
        "first$ top$ erst premi(?:er|ere)$ primer[ao]?$ prim[ao]$ primeir eerste forst[ae] ensimm pierwsz "
        "prvni перв",
        "second[aeo]?$ zweit deuxieme segund tweede andr[ae]$ anden$ toinen drugi druh втор",
        "third$ dritt troisieme tercer terz[ao] terceir derde tredje kolmas trzeci treti трет",
        "fourth$ viert quatrieme cuart[ao]$ quart[ao]$ vierde fjarde fjerde neljas czwart четверт",
        "fifth$ funft cinquieme quint[ao]$ vijfde femte viides пят",
        "sixth$ sechst sixieme sext[ao]$ sest[ao]$ zesde",
        "seventh$",
        "eighth$",
        "ninth$",
        "tenth$",
    )
]
_NUMBERED = re.compile(r"(\d{1,4})(?: (?:st|nd|rd|th|ere?|re|eme|nde?|e|de|ste|te|r[ao]|d[ao]|[ao])\b)?")
_CODE = re.compile("(?:[qvx]|g q|question|col|column|var|field|frage|spalte|pregunta|質問|設問|問)(?: sq)?")
# Any short word may join the ends of a range, as “to”, “bis” and “から” do.
_RANGE = re.compile(r"(?<!\d)[01] ?(?:[-–~〜…]|\.\.+|[^\W\d]{1,3}|till|through|hasta) ?(?:10+|[2-9]0?)(?!\d)")
_WORDS_THEN_NUMBER = re.compile(r"([^\d,;(]{3,25})(?:\(|= ?)(\d\d?)\b(?! ?[(=])")
_NUMBER_THEN_WORDS = re.compile(r"(?<![\dA-Za-z._])(\d\d?)(?!\d)([^\d,;、，)]{2,30})")
_BARE_QUESTION = headings.HOUSE | headings.VALUE | {"which"}
_EASTERN = re.compile("(?<=第)[一二三四五六七八九]")


def place_in_order(heading: str) -> tuple[int, str] | None:
    """The number in “2nd choice” or “Wunsch 2”, and the words that are left without it."""
    text = _plain(re.sub(r"\(.*\d.*\d.*\)", "", heading))
    text = _EASTERN.sub(lambda match: f" {'一二三四五六七八九'.index(match[0]) + 1} ", text)
    if numbers := list(_NUMBERED.finditer(text)):
        return int(numbers[-1][1]), " ".join(_NUMBERED.sub("", text).split())
    for place, ordinal in reversed(list(enumerate(_ORDINALS, 1))):
        if match := ordinal.search(text):
            return place, " ".join((text[: match.start()] + re.sub(r"^\w*", "", text[match.end() :])).split())
    return None


def is_an_option(text: str) -> bool:
    """“Option 2” is the name of a house, where “2nd option” is a place in someone's order."""
    return _is_option(text.split()[0]) if text.strip() else False


def asks_the_opposite(heading: str) -> bool:
    """Whether it says “not” or “avoid”. Advice, in a long bracket or a later statement, does not count."""
    first, *later = re.split(r"(?<=\w\w\w[?.]) ", re.sub(r"\([^()]* [^()]* [^()]*\)", "", heading[:400]))
    questions = " ".join([first, *(sentence for sentence in later if sentence.endswith("?"))])
    return _is_negative(questions.replace("at least", ""))


def asks_favourite(heading: str) -> bool:
    return asks_choice(heading) or (_asks_a_wish(heading) and _is_high(heading))


def asks_friends(heading: str) -> bool:
    return _names_friends(heading) or _names_peers(heading)


def asks_for_company(heading: str) -> bool:
    """Whether people named here are wanted. A wish may be for distance, and a classmate may be a nuisance."""
    is_plain = sum(len(word) > 3 for word in _plain(re.sub(r"\(.*?\)", "", heading[:400])).split()) < 3
    is_wished = _asks_a_wish(heading) or asks_choice(heading)
    if _names_peers(heading) or headings.mentions(heading, headings.FRIENDS):
        return is_plain or is_wished or _names_friends(heading)
    is_together = _says_together(heading) and (is_wished or len(headings.words(heading)) == 1)
    return is_together or _names_friends(heading) or _says_close(heading)


def asks_to_share(heading: str) -> bool:
    """Whether the company that it asks for is in one house, and not next door or as mere friends."""
    is_wished = _asks_a_wish(heading) or asks_choice(heading) or len(headings.words(heading)) < 3
    return _names_sharers(heading) or (is_wished and _says_with(heading))


def may_ask_something_else(question: str) -> bool:
    """Whether a question about houses has words of its own, and none that is known to ask for liking."""
    is_bare = not headings.words(question) or headings.means(question, _BARE_QUESTION)
    return not (is_bare or _is_code(question) or asks_rating(question) or asks_liking(question))


def _is_code(heading: str) -> bool:
    return numbers_a_question(" ".join(filter(str.isalpha, _plain(heading).split())))


def is_question(heading: str) -> bool:
    """Whether it reads as a question to a person, and not as the name of a house."""
    return re.search(r"[?？¿]", heading) is not None or len(heading.split()) > 7


def numbers_a_question(wording: str) -> bool:
    """Whether the words beside a number, as in “Q2” and “Column 2”, say only that it is the second."""
    return _CODE.fullmatch(wording) is not None


def may_start_with_the_worst(heading: str) -> bool:
    """As in “from worst to best” and “least liked first”."""
    match = re.search(
        r"\b(?:from|vo[nm]|du|de(?: la|l)?|dal) (.{3,40}?) (?:to|bis|zu[mr]?|au|al?|à) "
        r"|(?:starting|beginning) with (.{3,20})|((?:\w+ ){1,2})(?:first|zuerst|(?:at the|on) top)\b",
        heading[:400],
        re.I,
    )
    return match is not None and _is_low(match[1] or match[2] or match[3])


def extreme_in(text: str) -> int:
    """1 if the words name the good end of a scale, -1 the bad end, and 0 if that is not known."""
    return -1 if _is_low(text) else int(_is_high(text))


def may_ask_marks(wording: str) -> bool:
    """A bare “Note” is German, where 1 is best, or French, where it is worst."""
    return re.fullmatch(r"noten?(?: (?:fur|zu[mr]?|de[rs])\b.*)?", _plain(wording)) is not None


def may_put_one_first(heading: str) -> bool:
    """Whether it asks for dislike or for school marks, or says that less is more."""
    question = re.split(r"[\d(]|\bfrom ", heading.lstrip("Q0123456789"))[0]
    return _counts_against(question) or _less_is_more(heading)


def gives_range(heading: str) -> bool:
    return _RANGE.search(heading[:400]) is not None


def explained_ends(heading: str, highest: int, houses: int) -> set[int]:
    """What it says of the scale's ends: 1 for higher is better, -1 for the reverse, 0 in unknown words."""
    said = set()
    for number, words in _explained_numbers(heading):
        meaning = extreme_in(words)
        counts_something = re.match(r" \w", words) and (number == houses or asks_rating(words))  # “5 rooms”
        if number < 2:
            said.add(-meaning)
        elif number >= highest and (meaning or not counts_something):
            said.add(-1 if _is_negative(words) else meaning)
    return said


def _explained_numbers(heading: str) -> list[tuple[int, str]]:
    """Each number with the words that go with it, as in “best (1)” or “1 = best”."""
    text = _RANGE.sub(";", re.sub(r"^\w?\d+[.):] ", "", heading[:400]))
    text = re.sub(r"\bone(?= ?[(=]| is | being )", "1", text)
    before = [(int(n), " ".join(words.split()[-3:])) for words, n in _WORDS_THEN_NUMBER.findall(text)]
    after = [(int(n), words) for n, words in _NUMBER_THEN_WORDS.findall(text) if _plain(words)]
    return before if len(before) > 1 else after or before
