import pytest

from mehga.environment.resources import Resources, available

MB = 10**6


def machine(root, groups, files):
    for name, text in {
        "proc/self/cgroup": groups,
        **{f"sys/fs/cgroup/{k}": v for k, v in files.items()},
    }.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"{text}\n")
    return available(root)


@pytest.mark.parametrize(
    ("groups", "files"),
    [
        ("0::/", {"memory.max": 500 * MB, "cpu.max": "50000 100000"}),
        ("0::/a/b", {"a/b/memory.max": "max", "a/memory.max": 500 * MB, "a/b/cpu.max": "100000 100000"}),
        (
            "4:memory:/docker/1f\n3:cpu,cpuacct:/docker/1f",
            {
                "memory/memory.limit_in_bytes": 500 * MB,
                "cpu,cpuacct/cpu.cfs_quota_us": 100000,
                "cpu,cpuacct/cpu.cfs_period_us": 100000,
            },
        ),
    ],
)
def test_a_container_limits_memory_and_cores(tmp_path, groups, files):
    assert machine(tmp_path, groups, files) == Resources(500 * MB, 1)


def test_groups_without_limits_leave_the_whole_machine(tmp_path):
    unlimited = {
        "memory.max": "max",
        "cpu.max": "max 100000",
        "memory/memory.limit_in_bytes": 2**63 - 4096,
        "cpu/cpu.cfs_quota_us": -1,
        "cpu/cpu.cfs_period_us": 100000,
    }
    assert machine(tmp_path, "0::/\n1:memory:/\n2:cpu:/", unlimited) == available(tmp_path / "not-linux")


@pytest.mark.parametrize(
    ("memory", "cores", "visitors", "workers"),
    [(1_000, 2, 62, 1), (2_000, 2, 125, 1), (4_000, 2, 150, 2), (8_000, 2, 150, 3), (16_000, 8, 150, 4)],
)
def test_visitors_and_workers_fit_the_memory(memory, cores, visitors, workers):
    resources = Resources(memory * MB, cores)
    assert (resources.visitors, resources.workers) == (visitors, workers)
