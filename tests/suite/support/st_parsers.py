"""Have an independent parser read files of Structured Text.

Usage: st_parsers.py blark|tree-sitter FILE.st...

Prints a JSON list with the parser's complaint against each file, which is empty if it has none.
"""

import json
import sys
from importlib import import_module
from pathlib import Path


def blark(text: str) -> str:
    """Return what blark says against the text."""
    error = import_module("blark.parse").parse_source_code(text).exception
    return "" if error is None else repr(error) + str(error)


def tree_sitter(text: str) -> str:
    """Return the innermost place where tree-sitter had to recover from an error."""
    library = import_module("tree_sitter")
    language = library.Language(import_module("tree_sitter_iec61131_3_st").language())
    node = library.Parser(language).parse(text.encode()).root_node
    if not node.has_error:
        return ""
    while faulty := [child for child in node.children if child.has_error]:
        node = faulty[0]
    line = node.start_point[0]
    return f"line {line + 1}: " + text.split("\n")[line]


def main(parser: str, *files: str) -> None:
    """Print the complaints, in the order of the files."""
    complaint = {"blark": blark, "tree-sitter": tree_sitter}[parser]
    print(json.dumps([complaint(Path(file).read_text("utf-8")) for file in files]))


if __name__ == "__main__":
    main(*sys.argv[1:])
