"""Runs the command from a checkout: python cli.py draw engel-1"""

from nomograms.cli import main

if __name__ == "__main__":
    main()
