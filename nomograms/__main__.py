from nomograms.cli import main

main(prog_name="nomograms")
