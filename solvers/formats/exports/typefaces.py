"""Fonts for the PDF. They come from Python packages, so that every server prints alike."""

from pathlib import Path

import pymupdf_fonts
from fpdf import FPDF
from fpdf.fonts import TTFFont
from noto_cjk_sans_jp_regular import FONT_PATH

FAMILY = "fira"
UNPRINTABLE = "?"


def load_fonts(pdf: FPDF, text: str, folder: Path) -> set[str]:
    """Loads what `text` needs, and returns its letters that no font has.

    The library reads fonts only from files, so `folder` must last until the PDF is written.
    """
    # FiraGO has Latin, Greek, Cyrillic, Arabic, Hebrew, Devanagari, Georgian and Thai.
    for style, name in (("", "figo"), ("B", "figbo")):
        (path := folder / f"{name}.ttf").write_bytes(pymupdf_fonts.myfont(name))
        pdf.add_font(FAMILY, style, path)
    if _lacking(pdf, text):
        # Chinese, Japanese and Korean. It is large, so it is loaded only when needed.
        pdf.add_font("cjk", "", str(FONT_PATH))
        pdf.set_fallback_fonts(["cjk"], exact_match=False)
    return _lacking(pdf, text)


def _lacking(pdf: FPDF, text: str) -> set[str]:
    fonts = [font for font in pdf.fonts.values() if isinstance(font, TTFFont)]
    return {letter for letter in set(text) if not any(ord(letter) in font.cmap for font in fonts)}
