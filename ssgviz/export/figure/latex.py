"""Any text or formula for pdflatex, in ASCII, in the document's font, and with no package but TikZ."""

from __future__ import annotations

import re
import unicodedata

from ssgviz.export.figure.marks import printable
from ssgviz.story.maths.notation import ACCENTS, THIN_SPACE, WIDE_SPACE, Math, Prose


def _commands(table: str, form: str) -> dict[str, str]:
    return {entry[0]: form % entry[1:] for entry in table.split()}


_IN_T1 = r"{\usefont{T1}{ptm}{m}{n}%s}"
SPELLINGS = {
    **{char: "\\" + char for char in "#$%&_{}"},
    **_commands(
        r"""\textbackslash ~textasciitilde ^textasciicircum <textless >textgreater |textbar `textasciigrave
        …dots –textendash —textemdash ‘textquoteleft ’textquoteright “textquotedblleft ”textquotedblright
        ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi §S ¶P £pounds €texteuro ¥textyen ©textcopyright
        ®textregistered °textdegree ¡textexclamdown ¿textquestiondown †dag""",
        "\\%s{}",
    ),
    # LaTeX's default encoding lacks these.
    **_commands(
        """"textquotedbl „quotedblbase «guillemotleft »guillemotright đdj ĐDJ ðdh ÐDH þth ÞTH""",
        _IN_T1 % "\\%s",
    ),
    **_commands(
        """→rightarrow ←leftarrow ↔leftrightarrow ↑uparrow ↓downarrow ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow
        ↦mapsto ≤leq ≥geq ≠neq ≈approx ≡equiv ×times ÷div ±pm ·cdot ⋅cdot ∗ast ∞infty ∈in ∉notin ∋ni ⊂subset
        ⊆subseteq ⊃supset ⊇supseteq ∪cup ∩cap ∖setminus ∅emptyset ∀forall ∃exists ¬neg ∧wedge ∨vee ⊕oplus
        ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil ⟨langle ⟩rangle ∑Sigma ∏Pi √surd ℓell ⊤top ⊥bot ∣mid ⋯cdots
        αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi
        ρrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi
        ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega •bullet ∘circ ⋆star ⊗otimes ⊙odot ∓mp ∼sim ≃simeq ≅cong ∝propto ≪ll
        ≫gg ≺prec ≻succ ⪯preceq ⪰succeq ⊢vdash ⊨models ⟂perp ∥parallel ‖Vert ∂partial ∇nabla ℵaleph ∫int
        ⋃bigcup ⋂bigcap ⋁bigvee ⋀bigwedge ⨁bigoplus ⊎uplus ⊔sqcup ⊓sqcap ⟶longrightarrow ⟵longleftarrow
        ⟼longmapsto ↪hookrightarrow ⋮vdots ⋱ddots △triangle ⋄diamond ϑvartheta ϱvarrho ∠angle""",
        "$\\%s$",
    ),
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο⁄", "ABEZHIKMNOPTXo/", strict=True)),
    "✓": r"{\usefont{U}{pzd}{m}{n}\char51}",
    "★": r"{\usefont{U}{pzd}{m}{n}\char72}",
    "✗": r"{\usefont{U}{pzd}{m}{n}\char55}",
    "−": "$-$",
    "′": "$'$",
}
_ABOVE = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c", "`'^~=u.\"rHv", strict=True)
)
_BELOW = {"\u0323": "d", "\u0327": "c", "\u0328": "k"}
_SCRIPTS = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}

_IN_MATH = {
    **{char: rf"\{char}" for char in "#$%&_{}"},
    **_commands("·cdot ∑sum ∏prod …dots ′prime", "\\%s "),
    "′′": r"\prime\prime ",
    "−": "-",
    ",": r",\ ",
    THIN_SPACE.text: r"\,",
    WIDE_SPACE.text: r"\quad ",
}
_FORMS = {
    "mfrac": r"\frac{{{0}}}{{{1}}}",
    "msub": "{0}_{{{1}}}",
    "msup": "{0}^{{{1}}}",
    "msqrt": r"\sqrt{{{0}}}",
    "mroot": r"\sqrt[{{{1}}}]{{{0}}}",
    "mover": r"\stackrel{{{1}}}{{{0}}}",
}
_ALPHABETS = {"DOUBLE-STRUCK": "mathbb", "SCRIPT": "mathcal", "BOLD": "mathbf"}
_FENCES = ("(", ")", "[", "]", r"\{", r"\}", "|")


def latex(text: str) -> str:
    r"""Return the text's LaTeX. A character that pdflatex has no letter for becomes a box with its code.

    >>> print(latex("50% of é_x ≤ R⁺"))
    50\% of \'{e}\_x $\leq$ R\textsuperscript{+}
    """
    spelled = "".join(map(_spelled, unicodedata.normalize("NFC", printable(text))))
    return re.sub(r"([-,'])(?=\1)", r"\1{}", spelled)  # a pair of these would become one sign


def _spelled(char: str) -> str:
    if char in SPELLINGS or char.isascii():
        return SPELLINGS.get(char, char)
    if unicodedata.category(char) in ("Mn", "Me", "Cf"):
        return ""
    base, *accents = list(unicodedata.normalize("NFD", char))
    if accents and base.isascii() and base.isalpha():
        for commands in (_ABOVE, _BELOW):  # TeX can set one of each, in this order
            if accent := next(filter(commands.__contains__, accents), ""):
                base = f"\\{commands[accent]}{{{base}}}"
        return _IN_T1 % base if "\\k{" in base else base
    if (simpler := unicodedata.normalize("NFKC", char)) != char:
        script = _SCRIPTS.get(unicodedata.decomposition(char).partition(" ")[0])
        return f"{script}{{{latex(simpler)}}}" if script else latex(simpler)
    code = f"{ord(char):04X}"
    width = "1em" if unicodedata.east_asian_width(char) in "WF" else ".62em"
    return rf"\resizebox{{{width}}}{{.8em}}{{\fbox{{\shortstack{{{code[:-2]}\\{code[-2:]}}}}}}}"


def prose_latex(words: Prose) -> str:
    return "".join(
        latex(piece) if isinstance(piece, str) else f"${math_latex(piece) or '{}'}$" for piece in words
    )


def math_latex(math: Math) -> str:
    r"""Return a formula for TeX's math mode. Only `\mathbb` needs a package.

    >>> from ssgviz.story.maths.notation import parse
    >>> print(math_latex(parse(r"w(S) ≥ \frac{Δ}{k+1} · \sqrt[3]{p^2} \log n")))
    w(S)\geq \frac{\Delta }{k+1}\cdot \sqrt[{3}]{p^{2}}\,\mathrm{log}\,n
    """
    kind, text, parts = math
    inner = [math_latex(part) for part in parts]
    if kind in ("msub", "msup") and parts[0].kind not in ("mi", "mn", "mo", "msub" if kind == "msup" else ""):
        inner[0] = f"{{{inner[0]}}}"
    if kind == "mover" and parts[1].text in ACCENTS:
        return rf"\{ACCENTS[parts[1].text][1]}{{{inner[0]}}}"
    if kind in _FORMS:
        return _FORMS[kind].format(*inner)
    if kind == "mtable":
        columns = "c" * max([1, *(len(row.parts) for row in parts)])
        return rf"\begin{{array}}{{@{{}}{columns}@{{}}}}" + r"\\\relax ".join(inner) + r"\end{array}"
    if kind in ("mrow", "mtr", "mtd"):
        return ("&" if kind == "mtr" else "").join(_fenced(parts, inner) if kind == "mrow" else inner)
    return _leaf_latex(kind, text)


def _fenced(parts: tuple[Math, ...], inner: list[str]) -> list[str]:
    """Let the brackets beside a table grow with it."""
    for i in (i for i, part in enumerate(parts) if part.kind == "mtable"):
        ends = [inner[j] if 0 <= j < len(inner) and inner[j] in _FENCES else "" for j in (i - 1, i + 1)]
        inner[i] = rf"\left{ends[0] or '.'}{inner[i]}\right{ends[1] or '.'}"
        for j in (j for j, end in zip((i - 1, i + 1), ends, strict=True) if end):
            inner[j] = ""
    return inner


def _leaf_latex(kind: str, text: str) -> str:
    if text in _IN_MATH:
        return _IN_MATH[text]
    if kind != "mtext" and re.fullmatch(r"[a-zA-Z0-9.;:!?()\[\]+=<>/|]+", text):
        return rf"\mathrm{{{text}}}" if kind == "mi" and len(text) > 1 else text
    name, letter = unicodedata.name(text, "") if len(text) == 1 else "", unicodedata.normalize("NFKC", text)
    for style, command in _ALPHABETS.items():
        if style in name.split() and letter.isascii() and (letter.isupper() or style == "BOLD"):
            return rf"\{command}{{{letter}}}"
    sign = re.fullmatch(r"\$(\\\w+)\$", latex(text))
    return f"{sign[1]} " if sign else rf"\mbox{{{latex(text)}}}"
