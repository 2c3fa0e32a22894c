"""The visitor's latest answer to each question of How far to trust it. The report takes them from here."""

from collections.abc import Hashable
from typing import NamedTuple

from mehga.model.nouns import nouns_of
from mehga.trust.study import Question, Study, Subject
from mehga.ui import session
from mehga.ui.shown import Shown


class Answered(NamedTuple):
    question: Question
    subject: Hashable
    study: Study


def answered() -> dict[str, Answered]:
    """By the question's title."""
    return session.kept("studies", dict)


def subject_of(shown: Shown) -> Subject:
    now, result = session.work().now, shown.answer.result or shown.result
    return Subject(shown.allocation, result.assignment, result.optimal, now.objective, bool(now.baseline))


def identity(subject: Subject) -> Hashable:
    """Equal for subjects with the same answers, in the same words. A drawing or a title makes no odds."""
    instance = subject.instance
    allocations = {"shown": subject.shown.held, "answer": subject.answer.held}
    return instance.fingerprint, nouns_of(instance), *(vars(subject) | allocations).values()


def studies_of(shown: Shown) -> dict[str, Study]:
    """Those that still hold for what is on screen."""
    now = identity(subject_of(shown))
    return {title: each.study for title, each in answered().items() if each.subject == now}
