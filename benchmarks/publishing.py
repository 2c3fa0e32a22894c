"""How long `mehga publish` takes for the whole course, and how large the site is.

python -m benchmarks.publishing

It fails past two minutes, 30 MB, or 500 KB for the front page. Builds of one version have one digest.
"""

import hashlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MOST_SECONDS, MOST_BYTES, MOST_FRONT_BYTES = 120, 30_000_000, 500_000


def publish() -> tuple[float, dict[str, bytes]]:
    with tempfile.TemporaryDirectory() as name:
        started = time.perf_counter()
        subprocess.run([sys.executable, "-m", "mehga", "publish", "--out", name], check=True)
        seconds, paths = time.perf_counter() - started, filter(Path.is_file, Path(name).rglob("*"))
        return seconds, {path.relative_to(name).as_posix(): path.read_bytes() for path in paths}


def main() -> int:
    seconds, files = publish()
    page = files["index.html"]
    front = len(page) + sum(len(files[path]) for path in files if "/" in path and path.encode() in page)
    size = sum(map(len, files.values()))
    print(f"{seconds:.0f} s, {len(files)} files, {size / 1e6:.1f} MB; front page {front / 1e3:.0f} KB.")
    print("Digest:", hashlib.sha256(files["mehga-site.json"]).hexdigest()[:16])
    return int(seconds > MOST_SECONDS or size > MOST_BYTES or front > MOST_FRONT_BYTES)


if __name__ == "__main__":
    sys.exit(main())
