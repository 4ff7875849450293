"""Users' text on a page. Streamlit reads labels and messages as Markdown."""

import re
from collections.abc import Sequence

import streamlit as st

_MOST_LISTED = 30


def plain(text: object) -> str:
    """Markdown that shows the text as it is. A word joiner stops :emoji: codes, links and arrows being replaced."""
    joined = re.sub(r"(:(?=[\w/+-])|(?<=www)(?=\.)|@|[-<>~](?=[->=]))", "\\1\u2060", str(text))
    escaped = re.sub(r"[!#$&*+\-:<=>@\[-`{-~]", r"\\\g<0>", re.sub(r"[\r\n]", " ", joined).strip())
    return re.sub(r"^(\d+)([.)])", r"\1\\\2", escaped)


def problems(sentences: Sequence[str], heading: str = "") -> None:
    """One sentence, or a list of them, as an error."""
    listed = [plain(sentence) for sentence in sentences[:_MOST_LISTED]]
    if len(sentences) > _MOST_LISTED:
        listed.append(f"… and {len(sentences) - _MOST_LISTED} more.")
    body = listed[0] if len(listed) == 1 else "\n".join(f"- {sentence}" for sentence in listed)
    st.error(f"{heading}\n\n{body}".strip(), icon=":material/error:")
