"""Recognising letters that a tool has turned into filled outlines."""
