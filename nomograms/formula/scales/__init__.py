"""Scale laws, and the axes and families of curves that all forms share."""
