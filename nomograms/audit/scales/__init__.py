"""From a numbered row to a measured scale: its law, the value and error of each tick, and its faults."""
