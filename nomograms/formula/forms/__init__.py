"""The kinds of chart that an equation can get, each in a module or folder of its own."""
