"""What the heading of a word list's column says about it."""

import re
from enum import IntEnum


class Role(IntEnum):
    """In the order in which columns are preferred as the words' names."""

    WORD = 0
    LIKELY_WORD = 1
    TEXT = 2
    """A transcription or a language, and any heading that is not known."""
    GLOSS = 3
    OTHER = 4


_HEADINGS = {
    Role.WORD: "word words label wort wörter mot mots palabra palabras parola palavra woord ord sana szó "
    "słowo slovo kelime kata слово λέξη كلمة الكلمة מילה शब्द 词 词语 单词 詞 單詞 単語 단어",
    Role.LIKELY_WORD: "orthography orthographic spelling target zielwort cible stimulus stimuli estímulo "
    "text item name prompt lemma lexeme headword form utterance token vernacular стимул 汉字 漢字 hanzi",
    Role.TEXT: "ipa api afi мфа sampa x-sampa transcription transkription transcripción transcrição "
    "trascrizione транскрипция phonetic phonemic pronunciation aussprache prononciation pronunciación "
    "pinyin 拼音 romaji romanization transliteration 読み english",
    Role.GLOSS: "gloss glosse glose glosa meaning translation definition bedeutung übersetzung traduction "
    "signification significado traducción tradução traduzione betekenis vertaling перевод значение "
    "意思 释义 意味 뜻",
    Role.OTHER: "# id nr no. num number nummer numéro número numero n° № номер 编号 序号 番号 번호 "
    "index code trial block condition bedingung condición category kategorie type class pos freq "
    "frequency speaker repetition notes comment comments remarks",
}
_ROLES = {heading: role for role, headings in _HEADINGS.items() for heading in headings.split()}


def known_role(heading: str) -> Role | None:
    """Of a cell that is a usual heading, such as "Word:" or "Gloss (French)"."""
    return _ROLES.get(re.sub(r"\s*(\(.*\)|:)$", "", heading.casefold()))


def role(heading: str) -> Role:
    """Of a cell that is a heading for certain. "Target word" names words, and "word class" does not."""
    if (known := known_role(heading)) is not None:
        return known
    parts = [_ROLES[part] for part in re.split(r"[\W_]+", heading.casefold()) if part in _ROLES]
    return max(*parts, Role.LIKELY_WORD) if parts else Role.TEXT
