"""The functions that `nomograms` exports. They join builders, renderers and the verifier."""
