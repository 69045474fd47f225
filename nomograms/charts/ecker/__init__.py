"""H. Ecker, "Über die günstigste Gewichtsverteilung bei Punkteinschaltungen" (1924): observation plans."""
