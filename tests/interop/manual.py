"""Reads the examples on the manual's pages, and makes the clone in which a reader would try them."""

import re
import subprocess
from dataclasses import dataclass

from harness import REPOSITORY

FENCED = re.compile(r"^```(\w+) ?(.*)\n((?s:.*?))^```$", re.MULTILINE)
# What Markdown would also show as code: any other fence, or an indented paragraph.
OTHER_CODE = re.compile(r"^[ >]*(```|~~~).*|(?<=\n\n)( {4}|\t).*", re.MULTILINE)
COMMENTS_AFTER_PRINT = re.compile(r"(?:print|WriteLine|console\.log).*?((?:\n? +(?:#|//) .*)+)")


@dataclass
class Example:
    language: str
    marks: list  # The words after the language, on the opening fence.
    code: str
    output: str | None  # None if the page shows none.


def printed_in_comments(code):
    comments = COMMENTS_AFTER_PRINT.findall(code)
    return "".join(f"{line}\n" for comment in comments for line in re.findall(r"(?:#|//) (.*)", comment)) or None


def examples_in(markdown):
    """An example's output is the `text` block that comes next, or else the comments after its print statements."""
    stray = OTHER_CODE.search(FENCED.sub("", markdown))
    assert not stray, f"Code must be fenced from the margin, and name its language: {stray[0]}"
    examples = []
    for language, marks, body in FENCED.findall(markdown):
        if language == "text":
            assert examples and examples[-1].output is None, f"No example prints this:\n{body}"
            examples[-1].output = body
        else:
            examples.append(Example(language, marks.split(), body, printed_in_comments(body)))
    return examples


def examples_on(page):
    return examples_in((REPOSITORY / page).read_text())


def snapshot(folder):
    """A git repository of the checkout as it stands, whether that is committed or not."""
    def git(*arguments, cwd=folder):
        author = ["-c", "user.name=Check", "-c", "user.email=check@localhost"]
        subprocess.run(["git", f"--git-dir={folder / '.git'}", *author, *arguments], cwd=cwd, check=True)

    subprocess.run(["git", "init", "--quiet", "--initial-branch=main", folder], check=True)
    git("--work-tree=.", "add", "--all", cwd=REPOSITORY)
    git("commit", "--quiet", "--allow-empty", "--no-gpg-sign", "--message=Snapshot")
    git("checkout-index", "--all", "--force")
    git("clean", "--quiet", "--force", "-d")
    return folder
