"""Which of an element's properties are honoured, which do not matter, and which leave it in doubt."""

from collections.abc import Iterator, Mapping

from nomograms.errors import shortened

INHERITED = frozenset(
    """color dominant-baseline fill fill-opacity font-family font-size font-weight letter-spacing stroke
    stroke-dasharray stroke-dashoffset stroke-linecap stroke-opacity stroke-width text-anchor visibility white-space
    word-spacing""".split()  # noqa: SIM905
)
_OWN = frozenset("alignment-baseline baseline-shift clip-path display font opacity overflow".split())  # noqa: SIM905

# These change nothing, or nothing by more than the width of a line.
_HARMLESS = frozenset(
    """clip-rule color-interpolation color-interpolation-filters color-rendering cursor enable-background fill-rule
    image-rendering inline-size isolation line-height margin padding paint-order
    pointer-events shape-margin shape-padding shape-rendering
    solid-color solid-opacity stop-color stop-opacity stroke-linejoin stroke-miterlimit text-align text-decoration-color
    text-decoration-style text-indent text-orientation text-rendering user-select""".split()  # noqa: SIM905
)
_HARMLESS_FAMILIES = ("font-", "-inkscape-", "--", "flood-", "lighting-")

# As attributes too, these alter the drawing in ways that are not followed. A viewer ignores attributes that it lacks.
_UNJUDGED_ATTRIBUTES = frozenset(
    """clip direction filter marker-end marker-mid marker-start mask onload requiredExtensions rotate systemLanguage
    text-decoration transform-origin unicode-bidi vector-effect writing-mode""".split()  # noqa: SIM905
)
_WITHOUT_EFFECT = frozenset(
    ["", "none", "normal", "auto", "inherit", "initial", "ltr", "lr", "lr-tb", "horizontal-tb", "transparent"]
)


def not_understood(attributes: Mapping[str, str], declarations: Mapping[str, str]) -> Iterator[str]:
    """Each as a phrase for a message."""
    for name in sorted(attributes.keys() & _UNJUDGED_ATTRIBUTES - declarations.keys()):
        if attributes[name].strip() not in _WITHOUT_EFFECT | {"0"}:
            yield f"the attribute {name}"
    for name, value in declarations.items():
        is_known = name in INHERITED or name in _OWN or name in _HARMLESS or name.startswith(_HARMLESS_FAMILIES)
        # In a style, any value of these overrides the attribute of the same name.
        has_effect = value not in _WITHOUT_EFFECT or name in attributes or name == "all"
        is_disguised = "\\" in value or "var(" in value.lower()
        if is_disguised or (has_effect and not is_known):
            yield f"the style property {shortened(name)}"
