"""corral verify."""

import re


def test_every_check_passes_and_the_report_has_the_speeds(corral):
    printed = corral("verify", "--nodes", "2000", "--output", "checked").stdout
    report = (corral.folder / "checked" / "report.txt").read_text()
    assert report.startswith(corral("info").stdout)
    assert report.count(" passed\n") == printed.count(" passed\n") == 8
    assert "skipped" not in report
    speeds = re.findall(r"^(?:Euler|Navier-Stokes), \dD.* \d+ +([\d.e+]+)$", report, re.MULTILINE)
    assert len(speeds) == report.count("of roof") == 4
    assert all(float(speed) > 0 for speed in speeds)


def test_a_bad_size_is_refused(corral):
    assert "--nodes" in corral("verify", "--nodes", "0", code=2).stderr
