"""An angle as the verifier reads it back from a sheet's notes."""


def as_read_back(angle_deg: float) -> float:
    """In degrees; but an angle under a minute is printed in seconds alone, and so is read as their number."""
    angle_arcsec = 3600 * angle_deg
    return angle_arcsec if round(abs(angle_arcsec)) < 60 else angle_deg
