"""Typesetting mathematics: linear notation → layout tree → boxes → lines of a drawing."""
