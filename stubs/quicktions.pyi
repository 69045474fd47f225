# quicktions is the standard library's Fraction, compiled. It brings no types of its own.
from fractions import Fraction as Fraction
