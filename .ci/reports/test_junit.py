"""Reads the JUnit XML with a parser that shares no code with its writer."""

from pathlib import Path

import pytest
from conftest import CLOSING_TAGS, grader, submissions
from junitparser import JUnitXml


def junit(graded: Path, scratch: Path) -> Path:
    path = scratch / "junit.xml"
    xml = grader("report", graded, "--out", scratch, "--format", "junit")
    path.write_text(xml, encoding="utf-8")
    return path


@pytest.mark.parametrize("name", ["sample", "hostile", "thousand"])
def test_agrees_with_the_results(name: str, request: pytest.FixtureRequest, tmp_path: Path) -> None:
    graded = request.getfixturevalue(name)
    path = junit(graded, tmp_path)
    assert path.stat().st_size < 30_000_000, "GitLab refuses a larger file"

    for suite, one in zip(JUnitXml.fromfile(str(path)), submissions(graded), strict=True):
        expected = [(one["id"], c["name"], c["verdict"] == "pass") for c in one["cases"]]
        assert [(test.classname, test.name, test.is_passed) for test in suite] == expected
        assert len(set(expected)) == suite.tests, "GitLab drops a repeated name"
        assert suite.failures == sum(not passed for _, _, passed in expected)
        assert all(result.message and result.text for test in suite for result in test.result)
        named = {p.name: p.value for p in suite.properties()}  # type: ignore[no-untyped-call]
        assert float(named["score"]) == one["score"]


def test_a_students_text_comes_through_whole(hostile: Path, tmp_path: Path) -> None:
    suites = list(JUnitXml.fromfile(str(junit(hostile, tmp_path))))
    assert len(suites) == 2
    for suite in suites:
        assert any(CLOSING_TAGS in (r.text or "") for test in suite for r in test.result)
