"""meson install, into a scratch folder."""

import subprocess

from harness import HUSHPICK, Daemon
from terminal import MAIN_JOB, stocked


def install(folder):
    subprocess.run(
        ["meson", "install", "-C", HUSHPICK.parents[1], "--no-rebuild", "--destdir", folder], check=True
    )
    return {path.name: path for path in folder.rglob("*") if path.is_file() and path.parent.name == "bin"}


def test_the_installed_programs_run_a_job_and_an_upgrade_keeps_the_configuration(tmp_path):
    root = tmp_path / "root"
    programs = install(root)
    assert programs.keys() == {"hushpick", "hushpickd"}
    for pattern in ("man1/hushpick.1", "man5/hushpickd.conf.5", "man8/hushpickd.8", "completions/hushpick"):
        assert any(root.rglob(pattern)), pattern

    (unit,) = root.rglob("hushpickd.service")
    (config,) = root.rglob("etc/hushpick/hushpickd.conf")
    start = f"ExecStart=/{programs['hushpickd'].relative_to(root)} --config /{config.relative_to(root)}\n"
    assert start in unit.read_text()

    with Daemon(tmp_path / "daemon", program=[programs["hushpickd"]]) as daemon:
        command = [programs["hushpick"], "run", *MAIN_JOB.split(), "--epsilon", "1"]
        assert b"chose 3 items" in subprocess.check_output(command, env=stocked(daemon, tmp_path).env)

    config.write_text("# mine\n")
    install(root)
    assert config.read_text() == "# mine\n"
