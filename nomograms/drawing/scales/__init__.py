"""Scales and nets: their laws, their round steps, and drawing them."""
