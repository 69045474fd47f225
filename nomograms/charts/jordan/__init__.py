"""Aids for direction coefficients, reconstructed from W. Jordan, Handbuch der Vermessungskunde (1895), § 90."""
