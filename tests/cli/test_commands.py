import json
import os
import signal
import socket
import subprocess
import sys

import pytest

from mehga.cli import main
from mehga.cli.app import announcement
from mehga.instances.examples import DEFAULT, example
from mehga.instances.generator import generate


@pytest.fixture
def mehga(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ties.csv").write_text("source,target\nAna,Ben\nBen,Cleo\n")
    (tmp_path / "values.csv").write_text("name,Loft,Studio\nAna,5,3\nBen,4.5,4\nCleo,3,2\nDev,1,1\n")

    def call(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return call


def test_solve_two_files_with_copies(mehga):
    status, out, _ = mehga("solve --graph ties.csv --values values.csv --copies 2 --json --time-limit 60")
    answer = json.loads(out)
    assert (status, answer["envy_exact"], answer["optimal"]) == (0, "1/2", True)
    assert (answer["allocation"]["Ben"], answer["allocation"]["Dev"]) == ("Studio", "Loft")
    assert "Dev" in answer["notes"][0]


def test_solve_an_example_in_words_and_write_a_report(mehga, tmp_path):
    status, out, _ = mehga(f"solve {DEFAULT} --algorithm brute-force --report answer.html")
    assert status == 0
    assert out.startswith(
        f"Total envy: {example(DEFAULT).extra['optimum']}. Proven optimal.\n"
        "Total value: 45. No equally fair allocation is worth more.\nAlgorithm: brute-force"
    )
    assert "Total envy" in (tmp_path / "answer.html").read_text(encoding="utf-8")


def test_solve_for_another_objective_from_the_current_allocation(mehga, tmp_path):
    (tmp_path / "now.csv").write_text("name,room\nAna,Studio\nBen,Studio\nCleo,Studio\nZed,Loft\n")
    line = "solve --graph ties.csv --values values.csv --copies 4 --current now.csv --time-limit 60"
    kept = json.loads(mehga(f"{line} --objective envious-agents --prefer fewest-moves --json")[1])
    assert [kept["allocation"][name] for name in ("Ana", "Ben", "Cleo")] == ["Studio"] * 3
    assert (kept["objective"], kept["objective_value"], kept["optimal"]) == ("envious-agents", 0, True)
    assert "“Zed”" in " ".join(kept["notes"])
    status, out, _ = mehga(line)
    assert status == 0
    assert "Total value: 13.5." in out and "Moves from the current allocation: 3 agents." in out


def test_names_cannot_steer_the_terminal(mehga, tmp_path):
    (tmp_path / "odd.json").write_text(
        json.dumps({"agents": ["\x1b[2Ja"], "houses": ["h"], "edges": [], "values": [[1]]})
    )
    out = mehga("solve odd.json")[1]
    assert "\x1b" not in out
    assert "\\x1b[2Ja" in out


def test_values_need_no_graph_if_all_are_friends(mehga):
    found = json.loads(mehga("solve --values values.csv --all-friends --copies 2 --json")[1])
    assert len(found["edges"]) == 6


def test_inspect_each_kind_of_input(mehga):
    graph = json.loads(mehga("inspect --graph ties.csv --json")[1])
    assert (graph["agents"], graph["edges"], graph["treewidth"], graph["vertex_cover"]) == (3, 2, 1, 1)
    assert "path" in graph["classes"]
    values = json.loads(mehga("inspect --values values.csv --json")[1])
    assert (values["agents"], values["houses"]) == (4, 2)
    whole = json.loads(mehga(f"inspect {DEFAULT} --json")[1])
    verdicts = {row["name"]: row for row in whole["algorithms"]}
    assert verdicts[whole["auto"]]["applies"]
    assert "cycle" in verdicts["tree"]["reason"]
    assert whole["plan"][0]["algorithm"] == whole["auto"]
    text = mehga(f"inspect {DEFAULT}")[1]
    assert "Theorem 4.2" in text and whole["plan"][0]["engine"] in text.partition("The plan for 10 s")[2]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve missing.json", "missing.json"),
        ("solve", "Give an instance file"),
        ("solve --graph ties.csv", "both --graph"),
        ("solve x.json --graph ties.csv", "not both"),
        ("solve --graph ties.csv --values values.csv", "too few houses"),
        (f"solve {DEFAULT} --algorithm best", "no algorithm “best”"),
        (f"solve {DEFAULT} --algorithm tree", "needs a forest"),
        (f"solve {DEFAULT} --time-limit -1", "time limit"),
        (f"solve {DEFAULT} --time-limit soon", "--time-limit"),
        ("inspect", "Give an instance file"),
        ("app --port 70000", "between 1 and 65535"),
    ],
)
def test_bad_input_is_one_message_and_status_2(mehga, line, cause):
    status, out, error = mehga(line)
    assert (status, out, error.count("\n")) == (2, "", 1)
    assert cause in error


def test_a_busy_port_is_named(mehga):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        status, _, error = mehga(f"app --port {busy.getsockname()[1]}")
    assert status == 2
    assert "cannot listen" in error


def test_serving_a_room_says_who_can_use_it():
    assert "Anyone on this network can use it" in announcement("0.0.0.0", 8501)
    assert "Anyone" not in announcement("127.0.0.1", 8501)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_prints_the_best_so_far(tmp_path):
    path = tmp_path / "hard.json"
    path.write_text(json.dumps(generate("random", 80, 80, "mostly-agreeing", seed=1).to_dict()))
    terminal, screen = os.openpty()
    command = [sys.executable, "-m", "mehga", "solve", path, "--time-limit", "600", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=screen) as process:
        os.close(screen)
        shown = b""
        while b"Ctrl-C stops" not in shown:
            shown += os.read(terminal, 1000)
        process.send_signal(signal.SIGINT)
        answer = json.load(process.stdout)
    os.close(terminal)
    assert (process.returncode, len(answer["allocation"]), answer["optimal"]) == (130, 80, False)
