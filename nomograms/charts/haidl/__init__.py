"""H. Haidl, "Zur trigonometrischen Höhenmessung" (1924): curvature and refraction as an angle."""
