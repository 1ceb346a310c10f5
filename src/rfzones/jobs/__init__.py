"""What each command does, from files to files. The command line only passes its options on."""
