"""One module a command, each with `declare(parser)` and `run(arguments)`."""
