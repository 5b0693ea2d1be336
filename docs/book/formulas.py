"""Browsers draw MathML by themselves, so the mathematics needs no script and no network."""

from latex2mathml.converter import convert


def mathml(latex: str, is_block: bool) -> str:
    latex = latex.replace(r"\begin{aligned}", r"\begin{array}{rlll}")  # it knows only arrays
    latex = latex.replace(r"\end{aligned}", r"\end{array}")
    markup = convert(latex, display="block" if is_block else "inline")
    return f'<div class="formula">{markup}</div>' if is_block else markup
