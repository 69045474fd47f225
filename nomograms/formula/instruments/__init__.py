"""The instruments with which a page in a browser works the chart of an equation."""
