"""The accuracy report of a verification or an audit. It is the only part of the package that loads matplotlib."""
