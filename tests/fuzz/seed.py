"""Fills a corpus folder from the examples and the recorded cases. Usage: seed.py TARGET FOLDER"""

import json
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ALIASES = {"sample": "xml", "import": "xml", "hs": "hamlet", "lcurry": "curry"}


def recorded(name: str) -> list[str]:
    lines = (ROOT / "tests/cases" / name).read_text(encoding="utf-8").split("\n")
    return [json.loads(line)["source"] for line in lines if line]


def seeds(target: str) -> list[str]:
    examples = (ROOT / "docs/examples").rglob(f"*.{ALIASES.get(target, target)}")
    texts = [path.read_text(encoding="utf-8") for path in examples]
    modules, hamlet = recorded("currypp.jsonl")[:150], recorded("hamlet.jsonl")
    bodies = [module.partition("\n")[2].replace("''", "") for module in modules]
    return {
        "curry": texts + modules,
        "lcurry": ["> " + text.replace("\n", "\n> ") for text in texts + modules],
        "hamlet": texts + hamlet,
        "hs": [f"page = [whamlet|\n{text}|]\n" for text in hamlet],
        "edits": [f"{text}\x01\x00\x09\x02<b>\n" for text in modules + hamlet],
        "toml": ['samples = ["*.xml"]\n[rules]\nstray-end-tag = "off"\n[limits]\nnesting = 9\n'],
        "yesodroutes": recorded("routes.jsonl"),
        "msg": ["# shop\nHello name@Text: Hello #{name}\nBye: #\\ later\n"],
        "xcerpt": texts,
        "clpflex": texts,
    }.get(target, texts + bodies)


for number, seed in enumerate(seeds(sys.argv[1])):
    Path(sys.argv[2], f"seed-{number}").write_bytes(seed.encode())
