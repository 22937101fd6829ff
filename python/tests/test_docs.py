import re
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    "page", ["README.md", "python/README.md", "docs/python.md", "docs/classic.md", "docs/images.md", "docs/weights.md"]
)
def test_the_examples_in_the_docs_run(page, tmp_path, monkeypatch):
    blocks = re.findall(r"```python\n(.*?)```", (Path(__file__).parents[2] / page).read_text("utf-8"), re.DOTALL)
    assert blocks
    monkeypatch.chdir(tmp_path)
    exec("".join(blocks), {})  # noqa: S102
