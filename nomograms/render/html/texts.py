"""The sentences of a page's script, in the sheet's language."""

from nomograms.language import say


def script_texts() -> dict[str, str]:
    """The script fills their gaps."""
    gaps = {name: f"{{{name}}}" for name in ("name", "low", "high", "choices", "step", "steps")}
    return {
        "empty": say("Enter a value for {name}.", **gaps),
        "noNumber": say("{name} cannot be read as a number. Write it like 12.5.", **gaps),
        "noAngle": say("{name} cannot be read as an angle. Write it like 79.48, 79:29:04 or 88.316 gon.", **gaps),
        "noChoice": say("{name} takes one of these: {choices}.", **gaps),
        "offChart": say("{name} is off the chart, which covers {low} to {high}.", **gaps),
        "tooLow": say("{name} must be at least {low}.", **gaps),
        "tooHigh": say("{name} must be at most {high}.", **gaps),
        "noResult": say("For these values {name} is off the chart. Check them and their units.", **gaps),
        "sought": say("to be found"),
        "count": say("Step {step} of {steps}", **gaps),
        "play": say("Play"),
        "pause": say("Pause"),
    }
