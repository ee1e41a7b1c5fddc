"""Which of a file's labels are words: the tier, and the intervals that are not pauses."""

import re

from workbench.formats.guesses import NO_CHOICES, NONE, Guess, ImportChoices, report
from workbench.formats.labels.model import Interval, Labels, Tier
from workbench.formats.text import choice_values, find_named, quoted

WORD_TIER = re.compile(
    r"(?<![a-z])(words?|wrd|wort|wörter|woord(en)?|mots?|palabras?|palavras?|parol[ae]|ort)(?![a-z])"
    r"|слов[оа]|单词|単語|단어|词|詞",
    re.IGNORECASE,
)
PHONE_TIER = re.compile(
    r"(?<![a-z])(phon(e|em|eme|ème)?s?|phn|mau|fon(o|ema)s?|laute?)(?![a-z])|фонем|音素", re.IGNORECASE
)
_OTHER_TIER = re.compile(r"phon|segment|syll|sentence|utterance|phrase|gloss|translat|comment|note", re.I)
_PAUSE = re.compile(
    r"[<\[{(!_+*]+(si?l|sp|silence|pause?|\.+|eps|p:?|/?s|sil[be]|nib)[>\]})_+*]*"
    r"|h#|#|!(enter|exit)|sent-(start|end)|sil[be]|sil|sp",
    re.IGNORECASE,
)
# Aligners and Praat's silence detector write these, and word lists hold them too.
_PAUSE_OR_WORD = re.compile(r"pau|pause|silence|silent|_+|\.\.\.|…", re.IGNORECASE)
_PAUSE_CHOICES = {"gaps": "Gaps between words", "words": "Words like any other"}
_TOUCHING = 1e-3  # s


def phone_tier(labels: Labels) -> Tier | None:
    tiers = [tier for tier in labels.tiers if not tier.points]
    return next((t for t in tiers if _holds_phones(t) or "phon" in t.name.lower()), None)


def word_tier(labels: Labels) -> Tier | None:
    """The interval tier most likely to hold words: one that has labels, and among those by its name."""
    return min((tier for tier in labels.tiers if not tier.points), key=_rank, default=None)


def _holds_phones(tier: Tier) -> bool:
    return bool(PHONE_TIER.search(tier.name)) and not WORD_TIER.search(tier.name)


def _rank(tier: Tier) -> tuple[bool, ...]:
    empty = not any(item.label.strip() and not is_pause(item.label) for item in tier.intervals)
    named = bool(WORD_TIER.search(tier.name))
    return _holds_phones(tier), empty, not named, bool(_OTHER_TIER.search(tier.name))


def choose_word_tier(labels: Labels, choices: ImportChoices = NO_CHOICES) -> Tier | None:
    """The tier that the user chose, or else a guess, which is reported. None leaves words to the detector.

    Raises `TextError` if the chosen tier is missing.
    """
    names = [tier.name for tier in labels.tiers]
    if choices.word_tier is None:
        tier = word_tier(labels)
        if tier is not None and _holds_phones(tier):
            tier = None
    elif choices.word_tier == NONE:
        tier = None
    else:
        tier = labels.tiers[find_named(choices.word_tier, names, "tier")]
    offered = {
        value: other
        for value, other in zip(choice_values(names), labels.tiers, strict=True)
        if other is tier or (other.intervals and not other.points)
    }
    if offered:
        chosen = next((value for value, other in offered.items() if other is tier), NONE)
        described = {value: _described(other) for value, other in offered.items()}
        remark = "" if choices.word_tier else _tier_doubt(labels, tier)
        described[NONE] = "None: find the words by their sound"
        report(Guess("word_tier", chosen, described, remark, sure=not remark))
    return tier


def _described(tier: Tier) -> str:
    return f"{tier.name}: {', '.join(item.label for item in tier.labelled[:4])[:40]}".removesuffix(": ")


def _tier_doubt(labels: Labels, tier: Tier | None) -> str:
    """Why another tier may be the one that the user wants; empty if none is."""
    others = [other for other in labels.tiers if other is not tier and not other.points]
    if tier is None or not tier.intervals:
        unused = [other for other in others if other.labelled]
        return f"the words are left to the detector, as {_listed(unused)} holds phones" if unused else ""
    rivals = [other for other in others if other.labelled and _rank(other)[:3] == _rank(tier)[:3]]
    if not WORD_TIER.search(tier.name):
        rivals = [other for other in rivals if _rank(other) == _rank(tier)]
    taken = f"the words were taken from the tier {quoted(tier.name)}"
    if rivals:
        return f"{taken}, and {_listed(rivals)} left out"
    if _rank(tier)[2] and (empty := [other for other in others if WORD_TIER.search(other.name)]):
        return f"{taken}, as {_listed(empty)} is empty"
    return ""


def _listed(tiers: list[Tier]) -> str:
    return ", ".join(quoted(tier.name) for tier in tiers[:3]) + (" and others" if len(tiers) > 3 else "")


def is_pause(label: str) -> bool:
    """Whether a label marks a pause wherever it stands, as "sil", "sp" and "<p:>" do."""
    return bool(_PAUSE.fullmatch(label.strip()))


def word_intervals(tier: Tier, choices: ImportChoices = NO_CHOICES) -> list[Interval]:
    """The tier's intervals without points, doubled rows, spaces and pauses. A doubt is reported."""
    items = list(
        dict.fromkeys(item for item in tier.intervals if item.end > item.start and not item.label.isspace())
    )
    # A program that labels pauses leaves no time unlabelled; a word in a list has a gap on either side.
    touching: dict[str, bool] = {}
    for index, item in enumerate(items):
        if is_pause(item.label) or _PAUSE_OR_WORD.fullmatch(item.label.strip()):
            before = index > 0 and item.start - items[index - 1].end < _TOUCHING
            after = index + 1 < len(items) and items[index + 1].start - item.end < _TOUCHING
            touching[item.label] = touching.get(item.label, True) and (before or after)
    if not touching:
        return items
    has_marks = any(map(is_pause, touching))
    likely = {label for label in touching if is_pause(label) or (touching[label] and not has_marks)}
    pauses = {"gaps": likely or set(touching), "words": set()}.get(choices.pauses or "", likely)
    named = ", ".join(map(quoted, sorted(pauses or touching)))
    sure = choices.pauses is not None or (
        bool(likely) and all(is_pause(label) and (touching[label] or not label.isalpha()) for label in likely)
    )
    remark = f"{named} taken for " + ("pauses, not words" if pauses else "words, not pauses")
    report(Guess("pauses", "gaps" if pauses else "words", _PAUSE_CHOICES, remark, sure))
    return [item for item in items if item.label not in pauses]
