"""What a chart claims about its marks, and the measured marks that its procedures work on."""
