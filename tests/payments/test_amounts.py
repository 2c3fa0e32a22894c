import itertools
import json
import random
import re
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog

import mehga
from mehga import InputError, Instance, NotApplicable
from mehga.cli import main
from mehga.explain import payments as explained
from mehga.model.allocation import Allocation
from mehga.payments.finding import find_payments
from mehga.payments.money import Money, read_total
from mehga.payments.outcomes import Circle


def small(seed, with_rules=False):
    dice = random.Random(seed)
    agents, houses = list("abcde"[: dice.randint(1, 5)]), list("WXYZ"[: dice.randint(1, 4)])
    counts = [1] * len(houses)
    while sum(counts) < len(agents) + seed % 2:
        counts[dice.randrange(len(houses))] += 1
    strengths = [(1, 1), (1, 1), (0, 3), (0.5, 0)]
    case = {
        "format": "mehga/2",
        "agents": agents,
        "houses": houses,
        "counts": counts,
        "edges": [
            [*pair, *dice.choice(strengths)]
            for pair in itertools.combinations(agents, 2)
            if dice.random() < 0.8
        ],
        "values": [[Fraction(dice.randint(-5, 20), 1 + seed % 3) for _ in houses] for _ in agents],
    }
    return Instance.from_dict(case | ({"pinned": {"a": "W"}} if with_rules else {}))


def flat(values, edges=None, **more):
    agents = list("abcdef"[: len(values)])
    ties = [list(pair) for pair in (itertools.combinations(agents, 2) if edges is None else edges)]
    houses = list("UVWXYZ"[: len(values[0])])
    return Instance.from_dict({"agents": agents, "houses": houses, "edges": ties, "values": values, **more})


def every_allocation(instance):
    places = [house for house, count in enumerate(instance.counts) for _ in range(count)]
    every = (
        Allocation(instance, held)
        for held in sorted(set(itertools.permutations(places, len(instance.agents))))
    )
    return [each for each in every if not each.broken_rules]


def looks(allocation):
    """Who looks at whom, and what that friend's house would add."""
    instance, held = allocation.instance, allocation.held
    ways = [
        (tie[s], tie[1 - s])
        for e, tie in enumerate(instance.edges)
        for s in (0, 1)
        if instance.strength(e, s)
    ]
    return [(u, v, instance.value(u, held[v]) - instance.value(u, held[u])) for u, v in ways]


@pytest.mark.parametrize("seed", range(30))
def test_subsidies_are_the_least_or_a_circle_gains(seed):
    instance = small(seed)
    unit = np.eye(len(instance.agents))
    allocations = every_allocation(instance)
    for allocation in (
        random.Random(seed).choice(allocations),
        max(allocations, key=lambda each: each.value),
    ):
        found, arcs = find_payments(allocation), looks(allocation)
        if isinstance(found, Circle):
            circle = found.agents
            assert set(zip(circle, circle[1:] + circle[:1], strict=True)) <= {arc[:2] for arc in arcs}
            assert found.after.value > allocation.value
            continue
        paid = list(found.amounts.values())
        assert all(paid[u] >= gain + paid[v] for u, v, gain in arcs) and min(paid) == 0 == found.envy
        rows = [(unit[v] - unit[u], float(-gain)) for u, v, gain in arcs] + [(0 * unit[0], 0)]
        assert float(sum(paid)) == pytest.approx(linprog(unit.sum(0), *zip(*rows, strict=True)).fun)
        assert sum(found.cents) == round(100 * sum(paid))


@pytest.mark.parametrize("seed", range(40))
def test_rents_are_best_for_the_worst_off_or_a_rule_is_in_the_way(seed):
    instance, total = small(seed, with_rules=seed % 4 == 0), Fraction(1000 * seed - 3001, 100)
    try:
        split = mehga.rents(instance, total)
    except NotApplicable as refusal:
        assert (
            re.search(r"“a”.* gain by trading.*A rule forbids that trade", str(refusal)) and instance.pinned
        )
        return
    pays, held = list(split.amounts.values()), split.held
    assert split.value == max(each.value for each in every_allocation(instance)) and not split.broken_rules
    assert sum(pays) == total and len(set(zip(held, pays, strict=True))) == len(set(held))
    assert all(pays[v] - pays[u] >= gain for u, v, gain in looks(split)) and split.envy == 0
    assert sum(split.cents) == 100 * total
    assert all(abs(cents - 100 * amount) < 1 for cents, amount in zip(split.cents, pays, strict=True))
    *price, level = np.eye(len(instance.houses) + 1)
    rows = [(price[held[u]] - price[held[v]], float(-gain)) for u, v, gain in looks(split)]
    rows += [(price[house] + level, float(instance.value(u, house))) for u, house in enumerate(held)]
    adding_up = [sum(price[house] for house in held)], [float(total)]
    best = linprog(-level, *zip(*rows, strict=True), *adding_up, bounds=(None, None))
    assert float(min(instance.value(u, held[u]) - pays[u] for u in range(len(held)))) == pytest.approx(
        -best.fun
    )


def test_amounts_stay_exact_beyond_floating_point():
    big = 2**55
    assert mehga.subsidies(flat([[big + 2, 0], [big + 1, 0]]), {"a": "U", "b": "V"}).amounts["b"] == big + 1
    assert mehga.rents(flat([[big + 1, 0], [big + 2, 0]]), 0).allocation == {"a": "V", "b": "U"}


def test_a_refusal_names_the_circle_and_prefers_one_in_which_all_gain():
    ring = flat([[0, 5, 0, 0], [0, 0, 1, 0], [1, 0, 0, 0], [0, 0, 0, 9]], ["ab", "bc", "ca", "ad"])
    with pytest.raises(
        NotApplicable, match=r"“a”, “b” and “c” would all gain by trading in a circle\. It adds 7"
    ):
        mehga.subsidies(ring, dict(zip("abcd", "UVWX", strict=True)))
    with pytest.raises(
        NotApplicable, match="“a” and “b” would both gain by trading, if they shared the gain"
    ):
        mehga.subsidies(flat([[0, 5], [0, 1]]), {"a": "U", "b": "V"})


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
@pytest.mark.parametrize("total", [99, 100])
def test_the_odd_cents_make_nobody_envious_where_that_can_be(order, total):
    chain = [[50, 0, 0], [60, 40, 0], [0, 45, 30]]
    split = mehga.rents(flat([chain[at] for at in order]), total)
    assert split.has_decimals and not any(each.is_rounded for each in explained.statements(split, range(3)))


def test_a_statement_lists_each_house_in_sight_once_and_owns_up_to_rounding():
    shared = flat([[30, 0], [30, 0], [30, 0]], counts=[1, 2])
    split = mehga.rents(shared, "£100")
    every = explained.statements(split, range(3))
    assert [len(each.offers) for each in every] == [2, 2, 2] and any(each.is_rounded for each in every)
    assert sorted(split.prices) == ["£23.33", "£23.33", "£53.34"]
    assert "pay more than their house is worth" in explained.warnings(split)[0]
    assert explained.warnings(mehga.rents(shared, 0)) == [
        "The rent of V is negative: whoever lives there is paid to."
    ]


@pytest.mark.parametrize(
    ("typed", "amount", "currency"),
    [
        (" 3200 ", "3200", ""),
        ("3,200", "3200", ""),
        ("£3,200", "3200", "£"),
        ("€3.200", "3200", "€"),
        ("3.200,50", "3200.5", ""),
        ("3 200,50 zł", "3200.5", "zł"),
        ("CHF 3’200.–", "3200", "CHF"),
        ("₹1,20,000", "120000", "₹"),
        ("-$5.5", "-5.5", "$"),
        ("1200 kr.", "1200", "kr."),
        ("-3000", "-3000", ""),
        ("1/3", "1/3", ""),
        (3.125, "3.125", ""),
        (0, "0", ""),
    ],
)
def test_a_total_is_read_as_people_type_it_and_stored_whole(typed, amount, currency):
    total = read_total(typed)
    assert total == Money(Fraction(amount), currency) == read_total(total.typed)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (" ", "is blank"),
        (None, "is blank"),
        ("3.200", "could be 3.2 or 3200"),
        ("1e99", "too large"),
        *(
            (text, "not an amount of money")
            for text in ("lots", "3200 a month", "yes", "50%", "1st", "3,2,0")
        ),
        *((thing, "not a number") for thing in (float("nan"), True, [3200])),
    ],
)
def test_any_other_total_is_refused_with_its_cause(typed, cause):
    with pytest.raises(InputError, match=cause):
        mehga.rents(flat([[1]]), typed)


def test_the_command_line(tmp_path, capsys):
    def run(instance, *flags):
        (file := tmp_path / "flat.json").write_text(json.dumps(instance.to_dict()))
        return main(["solve", str(file), *flags]), "".join(capsys.readouterr())

    pair = flat([[700, 300], [550, 450]])
    status, said = run(pair, "--rent", "£1,000.01")
    assert status == 0 and re.search(r"a +U +£625.01\nb +V +£375.00\nTotal +£1,000.01", said)
    assert json.loads(run(pair, "--rent", "0", "--json")[1])["amounts"] == {"a": 125, "b": -125}
    found = json.loads(run(pair, "--subsidies", "--json")[1])
    assert (found["amounts_exact"], found["envy"], found["optimal"]) == ({"a": "0", "b": "100"}, 100, True)
    pinned = flat([[700, 300], [550, 450]], format="mehga/2", pinned={"a": "V"})
    for instance, flags, cause in (
        (pair, ["--rent", ""], "is blank"),
        (pair, ["--rent", "1", "--algorithm", "tree"], "no --algorithm"),
        (pair, ["--rent", "1", "--time-limit", "-1"], "time limit"),
        (pinned, ["--rent", "1"], "“a” and “b” would both gain"),
        (pinned, ["--subsidies"], "“a” and “b” would both gain"),
    ):
        status, said = run(instance, *flags)
        assert status == 2 and cause in said
