"""Answers the SMT-LIB script named on the command line with Bitwuzla's Python package."""

import sys

from bitwuzla import Options, Parser, TermManager


def main(script: str) -> None:
    terms = TermManager()
    parser = Parser(terms, Options())
    parser.parse(script)


if __name__ == "__main__":
    main(*sys.argv[1:])
